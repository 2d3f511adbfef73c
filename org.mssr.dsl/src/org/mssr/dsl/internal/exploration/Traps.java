package org.mssr.dsl.internal.exploration;

import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.graphs.IntList;

/** Finds where a system runs for ever, which is where threads can starve. */
public final class Traps {
    private Traps() {}

    /** The components of a state graph that have a step and that no step leaves, each with its states in ascending order. */
    public static List<int[]> of(List<int[]> successors) {
        int size = successors.size();
        int[] components = Digraphs.components(size, successors::get);
        BitSet hasExit = new BitSet();
        for (int state = 0; state < size; state++) {
            for (int target : successors.get(state)) {
                if (components[target] != components[state]) {
                    hasExit.set(components[state]);
                }
            }
        }
        Map<Integer, IntList> traps = new LinkedHashMap<>();
        for (int state = 0; state < size; state++) {
            if (!hasExit.get(components[state]) && successors.get(state).length > 0) {
                traps.computeIfAbsent(components[state], component -> new IntList())
                        .add(state);
            }
        }
        return traps.values().stream().map(IntList::toArray).toList();
    }
}
