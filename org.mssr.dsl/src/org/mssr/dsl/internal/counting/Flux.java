package org.mssr.dsl.internal.counting;

/**
 * Where one step takes the members. Classes are given by their places in the {@link Census} before and after it.
 *
 * @param picked the class of each member that takes part in the step
 * @param landed the class of each of those afterwards
 * @param rest for each class, that of its other members afterwards, or a negative number if it has none
 */
public record Flux(int[] picked, int[] landed, int[] rest) {
    /** {@code colours} and {@code counts} give the rest of each class, and then each picked member. */
    public static Flux of(int[] picked, int[] colours, int[] counts, Census after) {
        int[] rest = new int[colours.length - picked.length];
        int[] landed = new int[picked.length];
        for (int part = 0; part < colours.length; part++) {
            int place = counts[part] == 0 ? -1 : after.classOf(colours[part]);
            if (part < rest.length) {
                rest[part] = place;
            } else {
                landed[part - rest.length] = place;
            }
        }
        return new Flux(picked, landed, rest);
    }

    /** The classes that get all their members from the given ones. Both are bit sets. */
    long fedOnlyBy(long classes) {
        long fed = 0;
        long mixed = 0;
        for (int from = 0; from < rest.length; from++) {
            fed |= has(classes, from) ? bit(rest[from]) : 0;
            mixed |= has(classes, from) ? 0 : bit(rest[from]);
        }
        for (int pick = 0; pick < picked.length; pick++) {
            mixed |= has(classes, picked[pick]) ? 0 : bit(landed[pick]);
        }
        return fed & ~mixed;
    }

    /** Whether a member leaves the first classes for one that is not among the second. */
    boolean drains(long before, long after) {
        for (int pick = 0; pick < picked.length; pick++) {
            if (has(before, picked[pick]) && !has(after, landed[pick])) {
                return true;
            }
        }
        return false;
    }

    static long bit(int place) {
        return place >= 0 && place < Long.SIZE ? 1L << place : 0;
    }

    private static boolean has(long classes, int place) {
        return (classes & bit(place)) != 0;
    }
}
