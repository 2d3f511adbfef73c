package org.mssr.dsl.internal.expansion;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.protocol.Size;

/**
 * One attempt to count the members of a program.
 *
 * @param many the count from which on only a lower bound is kept
 * @param isSample whether the members stand for others too. If not, they are those of a run.
 */
public record Counting(List<Size> sizes, int many, boolean isSample, Budget budget) {
    private static final int MOST = 32;

    /**
     * Tries a proof until it succeeds: counting further where a suspicion may be spurious, and naming the members of
     * a fixed size where they cannot be counted. Throws the first {@link Unproved} of the last sizes that it has tried.
     */
    public static <T> T attempt(Collection<Size> wanted, Runnable checkCancelled, Function<Counting, T> proof) {
        List<Size> sizes = new ArrayList<>(wanted);
        Budget budget = new Budget(Limit.COUNTING, checkCancelled);
        Unproved first = null;
        for (int many = 2; ; ) {
            try {
                return proof.apply(new Counting(List.copyOf(sizes), many, true, budget));
            } catch (Budget.Exhausted exhausted) {
                throw first != null ? first : exhausted;
            } catch (Unproved unproved) {
                first = first != null && unproved.asymmetric().isEmpty() ? first : unproved;
                if (unproved.mayBeSpurious() && many < MOST) {
                    many *= 2;
                    continue;
                }
                Size culprit = unproved.asymmetric().orElse(null);
                if (!sizes.removeIf(size -> !size.isOpen() && (culprit == null || size.equals(culprit)))) {
                    throw first;
                }
                first = null;
                many = 2;
            }
        }
    }

    /** One member of each size, for what does not depend on how many there are. */
    Map<Size, Long> oneOfEach() {
        return Maps.toMap(sizes, size -> 1L);
    }

    /** Few enough members to expand all that they lead to. */
    Map<Size, Long> few() {
        return Maps.toMap(sizes, size -> Math.min(size.typical(), many));
    }
}
