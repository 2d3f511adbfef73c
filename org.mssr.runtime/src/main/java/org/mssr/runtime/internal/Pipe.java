package org.mssr.runtime.internal;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The messages that one role has queued for another. It exists only while there are some, or while its receiver looks
 * for more in it.
 *
 * <p>Each end may take its step without the session's lock. The step is one compare-and-set of that end's count, and
 * has not happened at all if that fails. So whoever holds the lock can <em>divert</em> an end to the lock, by setting
 * the sign bit of its count, and then knows exactly how far it has got.
 */
final class Pipe {
    private static final long DIVERTED = Long.MIN_VALUE;

    private static final int LEAST_CHUNK = 4;
    private static final int MOST_CHUNK = 256;

    /** An endpoint in the message with this number. */
    record Delegated(long number, Ticket endpoint) {}

    final Port sender;
    final Port receiver;
    final int capacity;

    // The lock guards these six.
    /** Stands for the first message in an inbox, or is null while the receiver has the pipe on loan. */
    Offer offer;

    /** The send that waits for room, and the flush that waits for the pipe to be empty. */
    Wait blocked;

    Wait flush;

    /** The sender's {@code gone}, which comes after its messages. */
    Route gone;

    /** Whether the last message was part of a concurrent exchange. */
    boolean isFromFork;

    final Deque<Delegated> delegated = new ArrayDeque<>(0);

    /** The note of the first is the count up to which the sender need not look at the second. */
    private final Count sends = new Count();

    private final Count takes = new Count();

    /** The sender's end. */
    private Chunk last;

    /** The receiver's end. */
    private Chunk first;

    Pipe(Port sender, Port receiver, int capacity) {
        this.sender = sender;
        this.receiver = receiver;
        this.capacity = capacity;
        sends.note = capacity;
        this.last = new Chunk(0, 0, null);
        this.first = last;
    }

    long sent() {
        return sends.get() & ~DIVERTED;
    }

    long taken() {
        return takes.get() & ~DIVERTED;
    }

    long size() {
        long taken = taken();
        return sent() - taken;
    }

    /** For the sender. Once there is room, only its own messages can use it up. */
    boolean hasRoom() {
        long sent = sent();
        if (sent == sends.note) {
            sends.note = taken() + capacity;
        }
        return sent < sends.note;
    }

    /** There has to be room. False if the sender has been diverted, which is for good. */
    boolean append(Route route, long word, Object[] payload) {
        long sent = sends.get();
        if (sent < 0) {
            return false;
        }
        Chunk chunk = last;
        if (sent == chunk.end) {
            // Growing by steps keeps a short queue small.
            int size = Math.max(LEAST_CHUNK, Math.min(2 * chunk.size(), Math.min(capacity, MOST_CHUNK)));
            chunk.next = new Chunk(sent, size, route);
            chunk = chunk.next;
            last = chunk;
        }
        chunk.put(sent, route, word, payload);
        return sends.compareAndSet(sent, sent + 1);
    }

    void divertSender() {
        sends.setBits(DIVERTED);
    }

    /** While the receiver does not have it on loan. If this is true, nothing can be appended any more. */
    boolean closeIfEmpty() {
        long taken = taken();
        return sends.compareAndSet(taken, taken | DIVERTED) || sends.get() == (taken | DIVERTED);
    }

    /** The route of the first message, which has this number and has been sent. Call it before the three below. */
    Route peek(long number) {
        Chunk chunk = first;
        if (number == chunk.end) {
            first = chunk.next;
            // A dead chunk in the old generation would otherwise drag all later ones there.
            chunk.next = null;
            chunk = first;
            prefetch(number, sent());
        }
        return chunk.route(number);
    }

    long word(long number) {
        return first.word(number);
    }

    /** For the receiver, who knows that the messages before {@code until} have been sent. */
    void prefetch(long from, long until) {
        takes.note = first.prefetch(from, until);
    }

    /** Null for a single int. The pipe forgets it. */
    Object[] removePayload(long number) {
        return first.removePayload(number);
    }

    /** Without the lock. False if the receiver has been diverted. */
    boolean tryTake(long number) {
        return takes.compareAndSet(number, number + 1);
    }

    /** Under the lock, which ends a diversion. */
    Object[] take() {
        long number = taken();
        Object[] payload = removePayload(number);
        takes.publish(number + 1);
        return payload == null ? new Object[] {word(number)} : payload;
    }

    void divertReceiver() {
        takes.setBits(DIVERTED);
    }
}
