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

    private Values() {}

    public static Sort sortOf(Object value) {
        if (value instanceof Sort sort) {
            return sort;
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
        if (value instanceof Sort) {
            return expected instanceof Sort.Shared shared ? sortOf(shared.protocol()) : expected;
        }
        return value instanceof Long number && expected == Sort.Basic.REAL ? (Object) number.doubleValue() : value;
    }

    /** As {@code print} shows it, but with a string in quotes. */
    public static String quote(Object value) {
        return value instanceof String text ? '"' + text + '"' : String.valueOf(value);
    }
}
