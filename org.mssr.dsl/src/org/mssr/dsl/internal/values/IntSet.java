package org.mssr.dsl.internal.values;

import com.google.common.collect.ContiguousSet;
import com.google.common.collect.DiscreteDomain;
import com.google.common.collect.ImmutableRangeSet;
import com.google.common.collect.Range;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;

/** A set of integers, kept as ranges so that {@code 1..2000000000} costs nothing until someone walks it. */
public record IntSet(ImmutableRangeSet<Long> ranges) implements Iterable<Long> {
    private static final int LONGEST_LISTING = 4;

    public static IntSet of(Collection<Long> elements) {
        return new IntSet(ImmutableRangeSet.unionOf(
                elements.stream().map(one -> canonical(one, one)).toList()));
    }

    public static IntSet range(long first, long last) {
        return new IntSet(first > last ? ImmutableRangeSet.of() : ImmutableRangeSet.of(canonical(first, last)));
    }

    private static Range<Long> canonical(long first, long last) {
        return Range.closed(first, last).canonical(DiscreteDomain.longs());
    }

    public IntSet with(IntSet others) {
        return new IntSet(ranges.union(others.ranges));
    }

    public IntSet without(IntSet others) {
        return new IntSet(ranges.difference(others.ranges));
    }

    /** At most {@link Integer#MAX_VALUE}. */
    public int size() {
        long size = 0;
        for (Range<Long> range : ranges.asRanges()) {
            size += ContiguousSet.create(range, DiscreteDomain.longs()).size();
        }
        return (int) Math.min(size, Integer.MAX_VALUE);
    }

    @Override
    public Iterator<Long> iterator() {
        return ranges.asSet(DiscreteDomain.longs()).iterator();
    }

    /** The ranges' own hash is a sum, which all subsets with the same total would share. */
    @Override
    public int hashCode() {
        int hash = 0;
        for (Range<Long> range : ranges.asRanges()) {
            hash = Integer.rotateLeft((hash + range.hashCode()) * 0x9E3779B1, 15);
        }
        return hash;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof IntSet that && ranges.equals(that.ranges);
    }

    /** As a user would write it. */
    @Override
    public String toString() {
        List<String> parts = new ArrayList<>();
        List<String> singles = new ArrayList<>();
        for (Range<Long> range : ranges.asRanges()) {
            ContiguousSet<Long> run = ContiguousSet.create(range, DiscreteDomain.longs());
            if (run.size() > LONGEST_LISTING) {
                parts.add(run.first() + ".." + run.last());
            } else {
                run.forEach(element -> singles.add(element.toString()));
            }
        }
        if (singles.isEmpty() && parts.size() == 1) {
            return parts.get(0);
        }
        parts.replaceAll(part -> "(" + part + ")");
        if (!singles.isEmpty() || parts.isEmpty()) {
            parts.add(0, "{" + String.join(", ", singles) + "}");
        }
        return String.join(" + ", parts);
    }
}
