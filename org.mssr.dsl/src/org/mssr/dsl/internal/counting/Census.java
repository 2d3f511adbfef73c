package org.mssr.dsl.internal.counting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;

/**
 * A state in which members are counted instead of named: what is left without them, and how many there are of each
 * colour. The members of one colour are a <em>class</em>. A count is exact, or if it is negative a lower bound.
 */
public final class Census {
    public final int control;

    /** In ascending order. */
    public final int[] colours;

    public final int[] counts;
    private final int hash;

    public Census(int control, int[] colours, int[] counts) {
        this.control = control;
        this.colours = colours;
        this.counts = counts;
        int sum = control;
        for (int i = 0; i < colours.length; i++) {
            sum = (sum * 0x9E3779B1 + colours[i]) * 92_821 + counts[i];
        }
        this.hash = sum;
    }

    /**
     * Joins the parts that have one colour, and leaves out those with a count of 0.
     *
     * @param thresholds for each colour, the count from which only a lower bound is kept
     */
    public static Census of(int control, int[] colours, int[] counts, IntUnaryOperator thresholds) {
        int[] sorted = new int[colours.length];
        int[] sums = new int[colours.length];
        int length = 0;
        for (int part = 0; part < colours.length; part++) {
            if (counts[part] == 0) {
                continue;
            }
            int at = Arrays.binarySearch(sorted, 0, length, colours[part]);
            if (at < 0) {
                at = -at - 1;
                System.arraycopy(sorted, at, sorted, at + 1, length - at);
                System.arraycopy(sums, at, sums, at + 1, length - at);
                sorted[at] = colours[part];
                sums[at] = 0;
                length++;
            }
            sums[at] = sum(sums[at], counts[part], thresholds.applyAsInt(colours[part]));
        }
        return new Census(control, Arrays.copyOf(sorted, length), Arrays.copyOf(sums, length));
    }

    public static int sum(int one, int other, int threshold) {
        int total = Math.abs(one) + Math.abs(other);
        return total >= threshold ? -threshold : one < 0 || other < 0 ? -total : total;
    }

    /** What the counts can be once a member has been taken from each picked class. No lower bound is below {@code many}. */
    public static List<int[]> without(int[] counts, int[] picked, int many) {
        List<int[]> all = new ArrayList<>(2);
        all.add(counts.clone());
        for (int place : picked) {
            for (int known = all.size() - 1; known >= 0; known--) {
                int[] rest = all.get(known);
                if (rest[place] == -many) {
                    all.add(rest.clone());
                    all.get(all.size() - 1)[place] = many - 1;
                } else {
                    rest[place] -= Integer.signum(rest[place]);
                }
            }
        }
        return all;
    }

    /** Negative if no member has the colour. */
    public int classOf(int colour) {
        return Arrays.binarySearch(colours, colour);
    }

    public Census recoloured(IntUnaryOperator colouring, int threshold) {
        int[] changed = new int[colours.length];
        Arrays.setAll(changed, at -> colouring.applyAsInt(colours[at]));
        return of(control, changed, counts, colour -> threshold);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Census that
                && hash == that.hash
                && control == that.control
                && Arrays.equals(colours, that.colours)
                && Arrays.equals(counts, that.counts);
    }

    @Override
    public int hashCode() {
        return hash;
    }
}
