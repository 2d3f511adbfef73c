package org.mssr.dsl.internal.protocol;

/** A role, or one member of a family of roles. */
public record RoleId(String name, int index) {
    private static final int NO_INDEX = Integer.MIN_VALUE;

    /** The role whose view a {@code local} describes. Users cannot write this name. */
    public static final RoleId SELF = of("this endpoint");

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
        return other instanceof RoleId that && index == that.index && name.equals(that.name);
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
