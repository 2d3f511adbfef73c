package org.mssr.dsl.internal.countedsystems;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.Map;
import org.mssr.dsl.internal.counting.Census;
import org.mssr.dsl.internal.counting.Sample;
import org.mssr.dsl.internal.protocol.Size;

/** How many members of each size one search has: exactly so many, or if the number is negative at least so many. */
record Population(List<Size> sizes, List<Integer> counts) {
    static Population exactly(List<Size> sizes, Map<Size, Long> values) {
        return new Population(
                sizes, sizes.stream().map(size -> values.get(size).intValue()).toList());
    }

    /** Together these cover every value. A member's view counts the others, so a lower bound is above {@code many}. */
    static List<Population> covering(List<Size> sizes, int many) {
        List<List<Integer>> choices = sizes.stream()
                .map(size -> Sample.startCounts(size, many + 1, 0).stream()
                        .map(count -> count < 0 ? (int) Math.min(count, -size.least()) : count)
                        .toList())
                .toList();
        return Lists.cartesianProduct(choices).stream()
                .map(counts -> new Population(sizes, counts))
                .toList();
    }

    boolean isExact() {
        return counts.stream().allMatch(count -> count >= 0);
    }

    /** The count from which on a class of a size keeps only a lower bound. */
    int threshold(int size, int wanted) {
        return counts.get(size) < 0 ? wanted : Integer.MAX_VALUE;
    }

    /** False if parts with these sizes and counts have too few members to be this population. */
    boolean allows(int[] partSizes, int[] partCounts) {
        for (int size = 0; size < counts.size(); size++) {
            int total = 0;
            for (int part = 0; part < partSizes.length && counts.get(size) < 0; part++) {
                total = partSizes[part] == size ? Census.sum(total, partCounts[part], Integer.MAX_VALUE) : total;
            }
            if (total >= 0 && total < -counts.get(size)) {
                return false;
            }
        }
        return true;
    }

    /** How many members a sample needs for each part: {@code many} at most, but for a size's only part one more. */
    static int[] sampleCounts(int[] partSizes, int[] partCounts, int many) {
        int[] counts = new int[partCounts.length];
        for (int part = 0; part < counts.length; part++) {
            boolean isAlone = true;
            for (int other = 0; other < counts.length; other++) {
                isAlone &= other == part || partSizes[other] != partSizes[part] || partCounts[other] == 0;
            }
            counts[part] = Math.min(partCounts[part] < 0 ? many + 1 : partCounts[part], isAlone ? many + 1 : many);
        }
        return counts;
    }

    static Sample sampleOf(List<Size> sizes, int[] partSizes, int[] sampleCounts) {
        Sample sample = new Sample(sizes);
        for (int part = 0; part < partSizes.length; part++) {
            sample.addClass(sizes.get(partSizes[part]), sampleCounts[part]);
        }
        return sample;
    }
}
