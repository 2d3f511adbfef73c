package org.mssr.runtime.internal;

/**
 * A stretch of a {@link Pipe}. Each cache line of it has to travel to the receiver's core, so an array is made only
 * once a message needs it. A stream of ints under one label then costs eight bytes for each.
 */
final class Chunk {
    private static final int WORDS_IN_A_LINE = 8;

    /** The numbers of its first message, and of the next chunk's. */
    final long start;

    final long end;
    Chunk next;

    /** That of each message for which {@code routes} has none. */
    private final Route route;

    private Route[] routes;
    private long[] words;
    private Object[][] payloads;

    Chunk(long start, int size, Route route) {
        this.start = start;
        this.end = start + size;
        this.route = route;
    }

    int size() {
        return (int) (end - start);
    }

    /** Without a payload array, the payload is the int {@code word}. */
    void put(long number, Route its, long word, Object[] payload) {
        int slot = (int) (number - start);
        if (its != route) {
            if (routes == null) {
                routes = new Route[size()];
            }
            routes[slot] = its;
        }
        if (payload == null) {
            if (words == null) {
                words = new long[size()];
            }
            words[slot] = word;
        } else {
            if (payloads == null) {
                payloads = new Object[size()][];
            }
            payloads[slot] = payload;
        }
    }

    Route route(long number) {
        Route[] all = routes;
        Route its = all == null ? null : all[(int) (number - start)];
        return its == null ? route : its;
    }

    long word(long number) {
        long[] all = words;
        return all == null ? 0 : all[(int) (number - start)];
    }

    /** Null for an int. The chunk forgets it. */
    Object[] removePayload(long number) {
        Object[][] all = payloads;
        Object[] payload = all == null ? null : all[(int) (number - start)];
        if (payload != null) {
            all[(int) (number - start)] = null;
        }
        return payload;
    }

    /** Reads a word of each line up to the message {@code until}, so that they come side by side and not one by one. */
    long prefetch(long from, long until) {
        long[] all = words;
        long sum = 0;
        for (long number = from; all != null && number < Math.min(until, end); number += WORDS_IN_A_LINE) {
            sum += all[(int) (number - start)];
        }
        return sum;
    }
}
