package org.mssr.runtime.grpc.internal;

/** Carries frames to one peer, in order. Except for {@link #awaitFlushed}, it never blocks and is used by one thread at a time. */
interface Line {
    void send(Wire.Frame frame);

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
}
