package org.mssr.runtime.grpc.internal;

import java.util.HashMap;
import java.util.Map;

/** How many messages of one role each receiver has yet to take. A receiver without any costs nothing. */
final class Tally {
    private final Map<Party, int[]> counts = new HashMap<>(2);

    int of(Party receiver) {
        int[] count = counts.get(receiver);
        return count == null ? 0 : count[0];
    }

    /** Returns the new count. */
    int add(Party receiver, int more) {
        int[] count = counts.computeIfAbsent(receiver, key -> new int[1]);
        count[0] += more;
        if (count[0] == 0) {
            counts.remove(receiver);
        }
        return count[0];
    }

    boolean isEmpty() {
        return counts.isEmpty();
    }

    long total() {
        return counts.values().stream().mapToLong(count -> count[0]).sum();
    }

    void clear() {
        counts.clear();
    }
}
