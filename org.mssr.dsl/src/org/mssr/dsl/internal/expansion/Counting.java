package org.mssr.dsl.internal.expansion;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.mssr.Declaration;

/**
 * One attempt to count the members of a program.
 *
 * @param many the count from which on only a lower bound is kept
 * @param isSample whether the members stand for others too. If not, they are those of a run.
 */
public record Counting(List<Size> sizes, int many, boolean isSample, Budget budget) {
    private static final int MOST = 40;
    private static final int MOST_TRIES = 5;

    /**
     * Tries a proof until it succeeds: counting further where a suspicion may be spurious, and naming the members of
     * a fixed size where they cannot be counted. Throws the first {@link Unproved} of the last sizes that it has tried.
     */
    public static <T> T attempt(
            Declaration declaration, Collection<Size> wanted, Runnable checkCancelled, Function<Counting, T> proof) {
        // Only a static that is compared with some number can tell so many members from more.
        List<Integer> counts = IntStream.concat(
                        IntStream.of(2, 3),
                        IntStream.concat(
                                Bounds.of(declaration).map(bound -> bound + 2),
                                wanted.stream().filter(Size::isOpen).mapToInt(size -> (int) size.least())))
                .filter(count -> count >= 2 && count <= MOST)
                .distinct()
                .sorted()
                .boxed()
                .toList();
        List<Integer> tries = Stream.concat(
                        counts.stream().limit(2), counts.stream().skip(Math.max(2, counts.size() - MOST_TRIES + 2)))
                .toList();
        List<Size> sizes = new ArrayList<>(wanted);
        Budget budget = new Budget(Limit.COUNTING, checkCancelled);
        Unproved first = null;
        for (int next = 0; ; ) {
            try {
                return proof.apply(new Counting(List.copyOf(sizes), tries.get(next), true, budget));
            } catch (Budget.Exhausted exhausted) {
                throw first != null ? first : exhausted;
            } catch (Unproved unproved) {
                first = first != null && unproved.asymmetric().isEmpty() ? first : unproved;
                if (unproved.mayBeSpurious() && ++next < tries.size()) {
                    continue;
                }
                Size culprit = unproved.asymmetric().orElse(null);
                if (!sizes.removeIf(size -> !size.isOpen() && (culprit == null || size.equals(culprit)))) {
                    throw first;
                }
                first = null;
                next = 0;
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
