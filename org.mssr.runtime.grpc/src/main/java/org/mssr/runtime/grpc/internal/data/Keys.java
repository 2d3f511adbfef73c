package org.mssr.runtime.grpc.internal.data;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;

/** What sets and maps ask of their keys. */
final class Keys {
    private static final int MOST_WITH_ONE_HASH = 256;

    private Keys() {}

    static void requireComparable(JavaType sorted) {
        if (!Comparable.class.isAssignableFrom(sorted.argument(0).raw())) {
            throw new Unsendable("the order of a " + sorted + " cannot travel; make " + sorted.argument(0)
                    + " Comparable, or declare a List, a Set or a Map, which keep their order");
        }
    }

    static void requireNaturalOrder(Comparator<?> order) {
        if (order != null && order != Comparator.naturalOrder()) {
            throw new IllegalArgumentException(
                    "a comparator cannot travel; declare a List, a Set or a Map, which keep their order");
        }
    }

    /** A hash table takes quadratic time over keys with one hash, unless it can compare them. */
    static void requireSpread(List<Object> keys) {
        if (keys.size() > MOST_WITH_ONE_HASH) {
            Map<Integer, Integer> counts = new HashMap<>();
            for (Object key : keys) {
                if (!(key instanceof String || key instanceof Number || key instanceof UUID)
                        && counts.merge(Objects.hashCode(key), 1, Integer::sum) > MOST_WITH_ONE_HASH) {
                    throw new IllegalArgumentException("over " + MOST_WITH_ONE_HASH + " keys have the same hashCode");
                }
            }
        }
    }
}
