package org.mssr.dsl.internal.graphs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Partition refinement: finds the states of an automaton that behave alike. */
public final class Partition {
    /** What tells a state from others, given the current block of every state. Compared with {@code equals}. */
    @FunctionalInterface
    public interface Signature {
        Object of(int state, int[] blocks);
    }

    private final int[] blocks;
    private final List<Set<Integer>> members = new ArrayList<>();
    private final List<Object> signatures = new ArrayList<>();

    private Partition(int size) {
        blocks = new int[size];
        members.add(IntStream.range(0, size).boxed().collect(Collectors.toCollection(LinkedHashSet::new)));
        signatures.add(null);
    }

    /** The block of each state. Blocks are numbered in the order of their first states. */
    public static int[] coarsest(int size, IntFunction<int[]> successors, Signature signature) {
        Partition partition = new Partition(size);
        int[][] predecessors = Digraphs.reversed(size, successors);
        Set<Integer> stale = new LinkedHashSet<>(partition.members.get(0));
        while (!stale.isEmpty()) {
            Map<Integer, Map<Object, List<Integer>>> changed = new LinkedHashMap<>();
            for (int state : stale) {
                Object now = signature.of(state, partition.blocks);
                if (!now.equals(partition.signatures.get(partition.blocks[state]))) {
                    changed.computeIfAbsent(partition.blocks[state], block -> new LinkedHashMap<>())
                            .computeIfAbsent(now, key -> new ArrayList<>())
                            .add(state);
                }
            }
            Set<Integer> next = new LinkedHashSet<>();
            changed.forEach((block, groups) -> partition.split(
                    block, groups, moved -> Arrays.stream(predecessors[moved]).forEach(next::add)));
            stale = next;
        }
        Map<Integer, Integer> numbers = new HashMap<>();
        return Arrays.stream(partition.blocks)
                .map(block -> numbers.computeIfAbsent(block, key -> numbers.size()))
                .toArray();
    }

    /** The largest part keeps the block's number, so a state moves at most log n times. */
    private void split(int block, Map<Object, List<Integer>> groups, IntConsumer onMove) {
        Set<Integer> unchanged = members.get(block);
        groups.values().forEach(group -> group.forEach(unchanged::remove));
        Object largest = Collections.max(
                groups.keySet(), Comparator.comparingInt(key -> groups.get(key).size()));
        if (groups.get(largest).size() > unchanged.size()) {
            members.set(block, new LinkedHashSet<>(groups.remove(largest)));
            moveToNewBlock(unchanged, signatures.set(block, largest), onMove);
        }
        groups.forEach((signature, group) -> moveToNewBlock(group, signature, onMove));
    }

    private void moveToNewBlock(Collection<Integer> states, Object signature, IntConsumer onMove) {
        for (int state : states) {
            blocks[state] = members.size();
            onMove.accept(state);
        }
        members.add(new LinkedHashSet<>(states));
        signatures.add(signature);
    }
}
