package org.mssr.dsl.internal.values;

import org.mssr.dsl.internal.protocol.Size;

/** An index that is being counted. A program may only pass it on, compare it for equality, and put it into sets. */
public record Member(Size size, long index) {
    public Members alone() {
        return new Members(size, IntSet.range(index, index));
    }

    @Override
    public String toString() {
        return Long.toString(index);
    }
}
