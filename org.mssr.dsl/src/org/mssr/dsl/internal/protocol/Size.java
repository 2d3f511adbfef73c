package org.mssr.dsl.internal.protocol;

/**
 * The indices {@code 1..N}, which are counted instead of named. Families that are declared with one size share them.
 *
 * @param name the constant of an open size, or the number of a fixed one
 * @param least the smallest value, which is the only one unless the size is open
 */
public record Size(String name, long least, boolean isOpen) {
    public static Size fixed(long value) {
        return new Size(Long.toString(value), value, false);
    }

    @Override
    public String toString() {
        return name;
    }
}
