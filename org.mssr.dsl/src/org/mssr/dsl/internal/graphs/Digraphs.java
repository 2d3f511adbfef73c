package org.mssr.dsl.internal.graphs;

import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;

/** Algorithms on graphs whose vertices are numbered from 0. None recurses, since paths can be very long. */
public final class Digraphs {
    private Digraphs() {}

    public static int[][] reversed(int size, IntFunction<int[]> successors) {
        int[][] forward = new int[size][];
        int[] degrees = new int[size];
        for (int vertex = 0; vertex < size; vertex++) {
            forward[vertex] = successors.apply(vertex);
            for (int target : forward[vertex]) {
                degrees[target]++;
            }
        }
        int[][] reversed = new int[size][];
        Arrays.setAll(reversed, vertex -> new int[degrees[vertex]]);
        for (int vertex = size - 1; vertex >= 0; vertex--) {
            for (int target : forward[vertex]) {
                reversed[target][--degrees[target]] = vertex;
            }
        }
        return reversed;
    }

    /** The vertices reachable from {@code starts}, themselves included. */
    public static BitSet reachable(BitSet starts, IntFunction<int[]> successors) {
        BitSet seen = (BitSet) starts.clone();
        IntList open = new IntList();
        starts.stream().forEach(open::add);
        while (!open.isEmpty()) {
            for (int target : successors.apply(open.removeLast())) {
                if (!seen.get(target)) {
                    seen.set(target);
                    open.add(target);
                }
            }
        }
        return seen;
    }

    /** The strongly connected component of each vertex, by Tarjan's algorithm. Edges never lead to a higher number. */
    public static int[] components(int size, IntFunction<int[]> successors) {
        int[] component = new int[size];
        Arrays.fill(component, -1);
        int[] low = new int[size];
        IntList unassigned = new IntList();
        // Three numbers for each vertex on the path: itself, its place in `unassigned`, and its next edge.
        IntList path = new IntList();
        int count = 0;
        for (int root = 0; root < size; root++) {
            if (low[root] == 0) {
                enter(root, low, unassigned, path);
            }
            while (!path.isEmpty()) {
                int top = path.size() - 3;
                int vertex = path.get(top);
                int[] targets = successors.apply(vertex);
                int edge = path.get(top + 2);
                for (; edge < targets.length && low[targets[edge]] != 0; edge++) {
                    if (component[targets[edge]] < 0) {
                        low[vertex] = Math.min(low[vertex], low[targets[edge]]);
                    }
                }
                if (edge < targets.length) {
                    path.set(top + 2, edge);
                    enter(targets[edge], low, unassigned, path);
                    continue;
                }
                if (low[vertex] == path.get(top + 1)) {
                    while (unassigned.size() >= low[vertex]) {
                        component[unassigned.removeLast()] = count;
                    }
                    count++;
                }
                path.truncate(top);
            }
        }
        return component;
    }

    private static void enter(int vertex, int[] low, IntList unassigned, IntList path) {
        unassigned.add(vertex);
        low[vertex] = unassigned.size();
        path.add(vertex);
        path.add(unassigned.size());
        path.add(0);
    }

    /**
     * Orders the vertices that can be reached from vertex 0, so that an edge leads to a higher rank unless it closes a
     * loop. This is the reverse of the order in which a depth-first search leaves them.
     */
    public static int[] ranks(int size, IntFunction<int[]> successors) {
        int[] ranks = new int[size];
        int[] edgesTaken = new int[size];
        BitSet seen = new BitSet();
        IntList path = new IntList();
        seen.set(0);
        path.add(0);
        int rank = size;
        while (!path.isEmpty()) {
            int vertex = path.get(path.size() - 1);
            int[] targets = successors.apply(vertex);
            if (edgesTaken[vertex] == targets.length) {
                ranks[path.removeLast()] = --rank;
                continue;
            }
            int target = targets[edgesTaken[vertex]++];
            if (!seen.get(target)) {
                seen.set(target);
                path.add(target);
            }
        }
        return ranks;
    }

    /** The vertices that lie on a cycle. */
    public static BitSet onCycles(int size, IntFunction<int[]> successors) {
        int[][] edges = new int[size][];
        Arrays.setAll(edges, successors);
        int[] component = components(size, vertex -> edges[vertex]);
        BitSet cyclic = new BitSet();
        for (int vertex = 0; vertex < size; vertex++) {
            for (int target : edges[vertex]) {
                if (component[target] == component[vertex]) {
                    cyclic.set(vertex);
                }
            }
        }
        return cyclic;
    }
}
