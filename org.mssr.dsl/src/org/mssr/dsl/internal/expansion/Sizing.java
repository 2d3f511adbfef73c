package org.mssr.dsl.internal.expansion;

import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.values.IntSet;

/** What the sizes stand for in one expansion: plain numbers, or indices that are counted. */
final class Sizing {

    /** Null if the sizes are plain numbers. */
    final Counting counting;

    private final Set<Size> fixedMet = new LinkedHashSet<>();
    private Map<Size, Long> values;

    Sizing(Map<Size, Long> values, Counting counting) {
        this.values = values;
        this.counting = counting;
    }

    boolean counts() {
        return counting != null;
    }

    /** Whether each member stands for many, so that nothing may depend on its number. */
    boolean isSample() {
        return counts() && counting.isSample();
    }

    Map<Size, Long> values() {
        return values;
    }

    <T> T with(Map<Size, Long> others, Supplier<T> work) {
        Map<Size, Long> outer = values;
        values = others;
        try {
            return work.get();
        } finally {
            values = outer;
        }
    }

    /** The value of an open constant. */
    Object valueOf(Size size) {
        return counts() ? size : values.getOrDefault(size, size.least());
    }

    /** Notes the indices of a family or of a {@code par}'s threads, which may be worth counting. */
    void meet(Object indices) {
        if (indices instanceof IntSet set && set.size() > 0 && set.equals(IntSet.range(1, set.size()))) {
            fixedMet.add(Size.fixed(set.size()));
        }
    }

    Set<Size> fixedMet() {
        return fixedMet;
    }
}
