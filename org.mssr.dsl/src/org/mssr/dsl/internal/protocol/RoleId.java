package org.mssr.dsl.internal.protocol;

import java.util.Objects;

/** A role, or one member of a family of roles. {@code size} is null unless the member is being counted. */
public record RoleId(String name, int index, Size size) {
    private static final int NO_INDEX = Integer.MIN_VALUE;

    /** The role whose view a {@code local} describes. Users cannot write this name. */
    public static final RoleId SELF = of("this endpoint");

    public RoleId(String name, int index) {
        this(name, index, null);
    }

    public static RoleId of(String name) {
        return new RoleId(name, NO_INDEX);
    }

    public static boolean isLegalIndex(long index) {
        return index > NO_INDEX && index <= Integer.MAX_VALUE;
    }

    public boolean isMember() {
        return index != NO_INDEX;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof RoleId that
                && index == that.index
                && name.equals(that.name)
                && Objects.equals(size, that.size);
    }

    @Override
    public int hashCode() {
        return name.hashCode() * 92_821 + index;
    }

    @Override
    public String toString() {
        return isMember() ? name + "[" + index + "]" : name;
    }
}
