package org.mssr.runtime.grpc.internal;

import java.util.List;
import java.util.concurrent.TimeUnit;

/** Carries frames to one peer, in order. Except for {@link #awaitFlushed}, it never blocks and is used by one thread at a time. */
interface Line {
    void send(Wire.Frame frame);

    /** Lets it hold frames back while it is busy, and send them as batches. */
    default void batchIn(Outbox outbox) {
        // Only a network gains by that.
    }

    /** Ends the line after what has been sent. */
    void finish();

    /** Ends it at once, and tells the peer why if it can. */
    void abort(String reason);

    /** Whether the peer has long stopped reading. */
    boolean isClogged();

    /** Whether all that was sent has left this process, or never will. */
    boolean isFlushed();

    /** Returns once it is flushed, or at the deadline on {@link System#nanoTime}. */
    void awaitFlushed(long deadline) throws InterruptedException;

    Pulse pulse();

    /** After a step that has happened, so an interrupt only ends the wait, and stays pending. */
    static void awaitFlushed(List<Line> lines, long millis) {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        try {
            for (Line line : lines) {
                line.awaitFlushed(deadline);
            }
        } catch (InterruptedException afterTheStep) {
            Thread.currentThread().interrupt();
        }
    }
}
