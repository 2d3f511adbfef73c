package org.mssr.dsl.internal.values;

import java.util.List;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.protocol.Conformance;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.TypeName;

/**
 * Data is a Long, Boolean, Double, String, {@link IntSet}, {@link Queue} or a protocol's {@link TypeName}. Where a check
 * leaves the data open, its {@link Sort} stands in for it.
 */
public final class Values {
    /** A queue of data, oldest first. */
    public record Queue(List<Object> elements) {
        @Override
        public String toString() {
            return elements.stream().map(Values::quote).collect(Collectors.joining(", ", "[", "]"));
        }
    }

    /** Data of a sort that is not known. Unlike what has the unknown sort, it is certainly no endpoint. */
    public enum Unsorted {
        DATA;

        @Override
        public String toString() {
            return "data";
        }
    }

    private Values() {}

    public static boolean isOpen(Object value) {
        return value instanceof Sort || value == Unsorted.DATA;
    }

    /** What stands in for data whose value is left open. */
    public static Object leftOpen(Object value) {
        return value == Unsorted.DATA ? value : sortOf(value);
    }

    public static Sort sortOf(Object value) {
        if (value instanceof Sort sort) {
            return sort;
        } else if (value == Unsorted.DATA) {
            return Sort.Basic.UNKNOWN;
        } else if (value instanceof Long) {
            return Sort.Basic.INT;
        } else if (value instanceof Boolean) {
            return Sort.Basic.BOOL;
        } else if (value instanceof Double) {
            return Sort.Basic.REAL;
        } else if (value instanceof String) {
            return Sort.Basic.STRING;
        } else if (value instanceof Queue queue) {
            return new Sort.Sequence(queue.elements.isEmpty() ? Sort.Basic.UNKNOWN : sortOf(queue.elements.get(0)));
        }
        return value instanceof TypeName protocol ? new Sort.Shared(protocol.resolved()) : Sort.Basic.SET;
    }

    /** Whether a value can be used where {@code expected} is asked for. An int can be used as a real. */
    public static boolean fits(Object value, Sort expected) {
        Sort actual = sortOf(value);
        return actual == Sort.Basic.INT && expected == Sort.Basic.REAL
                || Conformance.same(List.of(actual), List.of(expected));
    }

    /** A value that {@link #fits}, as one of that sort. */
    public static Object convert(Object value, Sort expected) {
        if (isOpen(value)) {
            return expected instanceof Sort.Shared shared ? sortOf(shared.protocol()) : expected;
        }
        return value instanceof Long number && expected == Sort.Basic.REAL ? (Object) number.doubleValue() : value;
    }

    /** Roughly how much room a value takes that can grow. */
    public static long bytes(Object value) {
        if (value instanceof Queue queue) {
            return queue.elements.stream()
                    .mapToLong(element -> 8 + bytes(element))
                    .sum();
        } else if (value instanceof IntSet set) {
            return 64L * set.ranges().asRanges().size();
        }
        return value instanceof String text ? 2L * text.length() : 0;
    }

    /** As {@code print} shows it, but with a string in quotes. */
    public static String quote(Object value) {
        return value instanceof String text ? '"' + text + '"' : String.valueOf(value);
    }
}
