package org.mssr.dsl.internal.values;

import com.google.common.collect.Streams;
import java.util.List;
import org.mssr.dsl.internal.protocol.Size;

/** A set of {@link Member}s that is not empty. The empty set belongs to no size, and is a plain {@link IntSet}. */
public record Members(Size size, IntSet indices) {
    public static final IntSet NONE = IntSet.range(1, 0);

    /** A set of either kind. {@code size} is null for plain ints. */
    public static Object setOf(Size size, IntSet indices) {
        return size == null || indices.ranges().isEmpty() ? indices : new Members(size, indices);
    }

    public static boolean isSet(Object value) {
        return value instanceof Members || value instanceof IntSet;
    }

    public static IntSet indicesOf(Object set) {
        return set instanceof Members members ? members.indices : (IntSet) set;
    }

    /** The {@link Member}s or the Longs of a set of either kind, in ascending order. */
    public static Iterable<?> elementsOf(Object set) {
        return set instanceof Members members ? members.list() : (IntSet) set;
    }

    /** A set of either kind without one of its elements. */
    public static Object without(Object set, Object element) {
        long index = element instanceof Member member ? member.index() : (Long) element;
        return setOf(
                set instanceof Members members ? members.size : null,
                indicesOf(set).without(IntSet.range(index, index)));
    }

    public List<Member> list() {
        return Streams.stream(indices).map(index -> new Member(size, index)).toList();
    }

    public boolean contains(Member member) {
        return size.equals(member.size()) && indices.ranges().contains(member.index());
    }

    @Override
    public String toString() {
        return indices.toString();
    }
}
