package org.mssr.runtime.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicLongArray;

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

    /** The two counts have a cache line each. */
    private static final int SENT = 6;

    private static final int TAKEN = 14;
    private static final int PADDED = 22;
    private static final int LEAST_CHUNK = 4;
    private static final int MOST_CHUNK = 64;

    /** The messages from number {@code start} on. One without a payload array is a single int, in {@code words}. */
    private static final class Chunk {
        final long start;
        final Route[] routes;
        final long[] words;
        final Object[][] payloads;
        Chunk next;

        Chunk(long start, int size) {
            this.start = start;
            this.routes = new Route[size];
            this.words = new long[size];
            this.payloads = new Object[size][];
        }
    }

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

    private final AtomicLongArray counts = new AtomicLongArray(PADDED);

    /** The sender's end. Up to {@code room} it need not look at the other. */
    private Chunk last;

    private long room;

    /** The receiver's end. */
    private Chunk first;

    Pipe(Port sender, Port receiver, int capacity) {
        this.sender = sender;
        this.receiver = receiver;
        this.capacity = capacity;
        this.room = capacity;
        this.last = new Chunk(0, Math.min(capacity, LEAST_CHUNK));
        this.first = last;
    }

    long sent() {
        return counts.get(SENT) & ~DIVERTED;
    }

    long taken() {
        return counts.get(TAKEN) & ~DIVERTED;
    }

    long size() {
        long taken = taken();
        return sent() - taken;
    }

    /** For the sender. Once there is room, only its own messages can use it up. */
    boolean hasRoom() {
        long sent = sent();
        if (sent == room) {
            room = taken() + capacity;
        }
        return sent < room;
    }

    /** There has to be room. False if the sender has been diverted, which is for good. */
    boolean append(Route route, long word, Object[] payload) {
        long sent = counts.get(SENT);
        if (sent < 0) {
            return false;
        }
        Chunk chunk = last;
        if (sent - chunk.start == chunk.routes.length) {
            chunk.next = new Chunk(sent, Math.min(2 * chunk.routes.length, MOST_CHUNK));
            chunk = chunk.next;
            last = chunk;
        }
        int slot = (int) (sent - chunk.start);
        chunk.routes[slot] = route;
        if (payload == null) {
            chunk.words[slot] = word;
        } else {
            chunk.payloads[slot] = payload;
        }
        return counts.compareAndSet(SENT, sent, sent + 1);
    }

    void divertSender() {
        counts.getAndUpdate(SENT, count -> count | DIVERTED);
    }

    /** While the receiver does not have it on loan. If this is true, nothing can be appended any more. */
    boolean closeIfEmpty() {
        long taken = taken();
        return counts.compareAndSet(SENT, taken, taken | DIVERTED) || counts.get(SENT) == (taken | DIVERTED);
    }

    /** The route of the first message, which has this number and has been sent. Call it before the three below. */
    Route peek(long number) {
        Chunk chunk = first;
        if (number - chunk.start == chunk.routes.length) {
            first = chunk.next;
            // A dead chunk in the old generation would otherwise drag all later ones there.
            chunk.next = null;
            chunk = first;
        }
        return chunk.routes[(int) (number - chunk.start)];
    }

    long word(long number) {
        return first.words[(int) (number - first.start)];
    }

    /** Null for a single int. The pipe forgets it. */
    Object[] removePayload(long number) {
        int slot = (int) (number - first.start);
        Object[] payload = first.payloads[slot];
        if (payload != null) {
            first.payloads[slot] = null;
        }
        return payload;
    }

    /** Without the lock. False if the receiver has been diverted. */
    boolean tryTake(long number) {
        return counts.compareAndSet(TAKEN, number, number + 1);
    }

    /** Under the lock, which ends a diversion. */
    Object[] take() {
        long number = taken();
        Object[] payload = removePayload(number);
        counts.set(TAKEN, number + 1);
        return payload == null ? new Object[] {word(number)} : payload;
    }

    void divertReceiver() {
        counts.getAndUpdate(TAKEN, count -> count | DIVERTED);
    }
}
