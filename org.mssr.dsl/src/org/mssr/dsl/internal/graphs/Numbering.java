package org.mssr.dsl.internal.graphs;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers distinct values in the order in which they are first seen. It doubles as a search's queue. */
public final class Numbering<T> {
    private final Map<T, Integer> numbers = new HashMap<>();
    private final List<T> values = new ArrayList<>();

    public int numberOf(T value) {
        Integer known = numbers.putIfAbsent(value, values.size());
        if (known != null) {
            return known;
        }
        values.add(value);
        return values.size() - 1;
    }

    /** Whether the value is new. */
    public boolean add(T value) {
        int before = size();
        return numberOf(value) == before;
    }

    public T get(int number) {
        return values.get(number);
    }

    public int size() {
        return values.size();
    }

    public List<T> values() {
        return Collections.unmodifiableList(values);
    }
}
