package org.mssr.dsl.internal.counting;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.LongStream;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.values.IntSet;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Members;

/**
 * A few named members for each class of a counted state. A symmetric program cannot tell a class of two from a larger
 * one within one step, so what it does with these, it does with any number.
 */
public final class Sample {
    private final Map<Size, Long> sizes = new LinkedHashMap<>();
    private final List<List<Member>> classes = new ArrayList<>();
    private final Map<Member, Integer> places = new HashMap<>();

    /** A size that gets no class has no members. */
    public Sample(List<Size> all) {
        all.forEach(size -> sizes.put(size, 0L));
    }

    public Iterable<Member> members() {
        return Iterables.concat(classes);
    }

    public void addClass(Size size, int count) {
        long last = sizes.merge(size, (long) count, Long::sum);
        classes.add(LongStream.rangeClosed(last - count + 1, last)
                .mapToObj(index -> new Member(size, index))
                .toList());
        classes.get(classes.size() - 1).forEach(member -> places.put(member, classes.size() - 1));
    }

    public Map<Size, Long> sizes() {
        return sizes;
    }

    public int classCount() {
        return classes.size();
    }

    public List<Member> membersOf(int place) {
        return classes.get(place);
    }

    public int classOf(Member member) {
        return places.get(member);
    }

    /** The members of some classes of one size, as {@link Members#setOf} gives them. */
    public Object union(IntPredicate isIncluded) {
        List<Long> indices = new ArrayList<>();
        Size size = null;
        for (int place = 0; place < classes.size(); place++) {
            for (Member member : isIncluded.test(place) ? classes.get(place) : List.<Member>of()) {
                size = member.size();
                indices.add(member.index());
            }
        }
        return Members.setOf(size, IntSet.of(indices));
    }

    /** The counts that a size can have at the start, where {@code many} and more are a lower bound. */
    public static List<Integer> startCounts(Size size, int many, int setAside) {
        long least = size.least() - setAside;
        List<Integer> counts = new ArrayList<>();
        for (long count = least; count < many && (size.isOpen() || count == least); count++) {
            counts.add((int) count);
        }
        if (size.isOpen() || least >= many) {
            counts.add(-many);
        }
        return counts;
    }
}
