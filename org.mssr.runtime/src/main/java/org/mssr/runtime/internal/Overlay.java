package org.mssr.runtime.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.mssr.runtime.internal.ProtocolTable.Cell;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Outcome;
import org.mssr.runtime.internal.ProtocolTable.Size;
import org.mssr.runtime.internal.ProtocolTable.State;

/**
 * Two versions' cells laid over each other: a group holds the members that are in one cell of each. Groups are counted
 * as cells are, up to the larger {@code many}, so one overlay stands for all the sizes that look alike in both tables.
 */
record Overlay(List<Group> groups) {
    static final int BUILT = 0;
    static final int OTHER = 1;
    static final int NO_GROUP = -1;

    private static final Comparator<Group> BY_CELLS =
            Comparator.comparingInt(Group::built).thenComparingInt(Group::other);

    /** Its cell in each version, and how many it holds. */
    record Group(int built, int other, int count) {
        int cell(int side) {
            return side == BUILT ? built : other;
        }
    }

    /** Null if no session starts in both states. It leaves out the sizes that are not tied to one of the other's. */
    static Overlay atStart(State built, int builtMany, State other, int otherMany, Map<Size, Size> ties) {
        List<Group> groups = new ArrayList<>();
        for (Map.Entry<Size, Size> tie : ties.entrySet()) {
            for (boolean isOwn : new boolean[] {true, false}) {
                int one = find(built.cells, tie.getKey(), isOwn);
                int two = find(other.cells, tie.getValue(), isOwn);
                int count = Math.max(count(built, one), count(other, two));
                if (Math.min(count, builtMany) != count(built, one)
                        || Math.min(count, otherMany) != count(other, two)) {
                    return null;
                }
                groups.add(new Group(one, two, count));
            }
        }
        return of(groups, Math.max(builtMany, otherMany));
    }

    private static int find(List<Cell> cells, Size size, boolean isOwn) {
        return IntStream.range(0, cells.size())
                .filter(cell ->
                        cells.get(cell).size() == size && cells.get(cell).isOwn() == isOwn)
                .findFirst()
                .orElse(ProtocolTable.NO_CELL);
    }

    private static int count(State state, int cell) {
        return cell == ProtocolTable.NO_CELL ? 0 : state.cells.get(cell).count();
    }

    private static Overlay of(List<Group> groups, int many) {
        Map<Group, Integer> counts = new TreeMap<>(BY_CELLS);
        groups.stream().filter(group -> group.count > 0).forEach(one -> counts.merge(one, one.count, Integer::sum));
        return new Overlay(counts.entrySet().stream()
                .map(sum -> new Group(sum.getKey().built, sum.getKey().other, Math.min(many, sum.getValue())))
                .toList());
    }

    int[] groupsIn(int side, int cell) {
        return IntStream.range(0, groups.size())
                .filter(group -> groups.get(group).cell(side) == cell)
                .toArray();
    }

    /** The groups whose least index is the edge's only possible peer. Empty if that rules nobody out. */
    BitSet among(int side, Edge edge) {
        BitSet among = new BitSet();
        if (edge.among().length > 0) {
            IntStream.concat(Arrays.stream(edge.among()), IntStream.of(edge.cell()))
                    .flatMap(cell -> Arrays.stream(groupsIn(side, cell)))
                    .forEach(among::set);
        }
        return among.stream().map(group -> groups.get(group).count).sum() == 1 ? new BitSet() : among;
    }

    /** How many may be left in a group once the peer is taken out. */
    int[] remainders(int group, int many) {
        int count = group == NO_GROUP ? 1 : groups.get(group).count;
        return count < many ? new int[] {count - 1} : new int[] {many - 1, many};
    }

    /** Null if the table rules out that so many are left. */
    Outcome outcome(int side, Edge edge, int many, int group, int left) {
        int others = group == NO_GROUP
                ? 0
                : Arrays.stream(groupsIn(side, edge.cell()))
                        .map(one -> one == group ? left : groups.get(one).count)
                        .sum();
        return edge.outcomes().stream()
                .filter(outcome -> outcome.others() == Math.min(many, others))
                .findFirst()
                .orElse(null);
    }

    /** The outcome for a version that stays in its state while the other takes a step. */
    Outcome staying(State other, int group) {
        return new Outcome(
                0,
                other.number,
                group == NO_GROUP ? ProtocolTable.NO_CELL : groups.get(group).other,
                IntStream.range(0, other.cells.size()).toArray());
    }

    Overlay after(Outcome built, Outcome other, int many, int group, int left) {
        List<Group> next = new ArrayList<>();
        for (int at = 0; at < groups.size(); at++) {
            Group old = groups.get(at);
            next.add(new Group(built.cells()[old.built], other.cells()[old.other], at == group ? left : old.count));
        }
        if (group != NO_GROUP) {
            next.add(new Group(built.peerCell(), other.peerCell(), 1));
        }
        return of(next, many);
    }

    /** False only if a table loses track of members. */
    boolean fits(State built, State other) {
        return groups.stream()
                .allMatch(group -> Math.min(group.built, group.other) >= 0
                        && group.built < built.cells.size()
                        && group.other < other.cells.size());
    }
}
