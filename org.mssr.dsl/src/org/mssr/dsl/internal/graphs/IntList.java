package org.mssr.dsl.internal.graphs;

import java.util.Arrays;

/** A growing list of ints, for where boxing would cost too much. */
public final class IntList {
    private int[] values = new int[8];
    private int size;

    public void add(int value) {
        if (size == values.length) {
            values = Arrays.copyOf(values, size + size / 2);
        }
        values[size++] = value;
    }

    public int get(int index) {
        return values[index];
    }

    public void set(int index, int value) {
        values[index] = value;
    }

    public int size() {
        return size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public int removeLast() {
        return values[--size];
    }

    public void truncate(int newSize) {
        size = newSize;
    }

    public int[] slice(int from, int to) {
        return Arrays.copyOfRange(values, from, to);
    }

    public int[] toArray() {
        return slice(0, size);
    }
}
