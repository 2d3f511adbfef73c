package org.mssr.runtime.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.mssr.runtime.internal.ProtocolTable.Cell;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Outcome;
import org.mssr.runtime.internal.ProtocolTable.Size;

/**
 * Which indices one role has in each cell of its state. For each size one cell, the <em>rest</em>, is not listed: it
 * holds whoever is in no other. So members that the role does not tell apart cost it nothing.
 */
final class Cells {
    /** The indices of one size. */
    private static final class Pool {
        final int total;
        final Map<Integer, Group> listed = new HashMap<>();
        Group rest;

        /** No index of the rest is lower. */
        int floor = 1;

        Pool(int total) {
            this.total = total;
        }
    }

    /** The indices of one cell, which are null for the rest. */
    private static final class Group {
        final Pool pool;
        final TreeSet<Integer> indices;
        int cell;

        Group(Pool pool, TreeSet<Integer> indices) {
            this.pool = pool;
            this.indices = indices;
        }
    }

    private final int many;
    private final Pool[] pools;
    private Group[] groups;

    Cells(Sizes sizes, List<Cell> start, int own) {
        many = sizes.many;
        pools = new Pool[sizes.count()];
        Arrays.setAll(pools, size -> new Pool(sizes.of(size)));
        groups = new Group[start.size()];
        for (int cell = 0; cell < groups.length; cell++) {
            Pool pool = pools[start.get(cell).size().number()];
            groups[cell] = new Group(pool, start.get(cell).isOwn() ? new TreeSet<>() : null);
            groups[cell].cell = cell;
            if (start.get(cell).isOwn()) {
                add(own, groups[cell]);
            } else {
                pool.rest = groups[cell];
            }
        }
    }

    /** Whether a role starts with these cells. {@code own} is the size of its family, or null. */
    static boolean isStart(List<Cell> cells, Sizes sizes, Size own) {
        int[] others = new int[sizes.count()];
        cells.stream()
                .filter(cell -> !cell.isOwn())
                .forEach(cell -> others[cell.size().number()] = cell.count());
        return IntStream.range(0, others.length)
                .allMatch(size -> others[size]
                        == Math.min(sizes.many, sizes.of(size) - (own != null && own.number() == size ? 1 : 0)));
    }

    /** {@link ProtocolTable#NO_CELL} if the size has no such index. */
    int cellOf(Size size, int index) {
        Pool pool = pools[size.number()];
        Group group = pool.listed.isEmpty() ? pool.rest : pool.listed.getOrDefault(index, pool.rest);
        return group == null || index < 1 || index > pool.total ? ProtocolTable.NO_CELL : group.cell;
    }

    boolean isListed(int cell) {
        return groups[cell].indices != null;
    }

    /** Whether the cell is that of the members who have yet to join. */
    boolean isUnbounded(int cell) {
        return !isListed(cell) && groups[cell].pool.total == Sizes.UNBOUNDED;
    }

    int count(int cell) {
        Group group = groups[cell];
        return group.indices != null ? group.indices.size() : group.pool.total - group.pool.listed.size();
    }

    /** In ascending order. It must not be changed, and holds only until the next step. */
    SortedSet<Integer> indices(int cell) {
        Group group = groups[cell];
        if (group.indices != null) {
            return group.indices;
        }
        SortedSet<Integer> rest = new TreeSet<>();
        IntStream.rangeClosed(1, group.pool.total)
                .filter(index -> !group.pool.listed.containsKey(index))
                .forEach(rest::add);
        return rest;
    }

    /** The one index that an edge can be taken with, or the least if there are several. */
    int least(Edge edge) {
        int least = least(edge.cell());
        for (int cell : edge.among()) {
            least = Math.min(least, least(cell));
        }
        return least;
    }

    private int least(int cell) {
        Group group = groups[cell];
        if (group.indices != null) {
            return group.indices.first();
        }
        while (group.pool.listed.containsKey(group.pool.floor)) {
            group.pool.floor++;
        }
        return group.pool.floor;
    }

    boolean allows(Edge edge, int index) {
        return cellOf(edge.peer().size, index) == edge.cell() && (edge.among().length == 0 || least(edge) == index);
    }

    /** For an edge with a cell. */
    Outcome outcome(Edge edge) {
        return edge.outcome(Math.min(many, count(edge.cell()) - 1));
    }

    /** Takes the peer out of its cell, and then renumbers and joins the cells. */
    void move(Edge edge, int index, Outcome outcome, int newCount) {
        Group from = edge.cell() == ProtocolTable.NO_CELL ? null : groups[edge.cell()];
        if (from != null && from.indices != null) {
            from.indices.remove(index);
        }
        Group[] next = new Group[newCount];
        for (int cell = 0; cell < groups.length; cell++) {
            int to = outcome.cells()[cell];
            if (to != ProtocolTable.NO_CELL) {
                next[to] = next[to] == null ? groups[cell] : join(next[to], groups[cell]);
                next[to].cell = to;
            } else if (groups[cell].indices == null) {
                groups[cell].pool.rest = null;
            }
        }
        if (from != null) {
            if (next[outcome.peerCell()] == null) {
                next[outcome.peerCell()] = new Group(from.pool, new TreeSet<>());
                next[outcome.peerCell()].cell = outcome.peerCell();
            }
            add(index, next[outcome.peerCell()]);
        }
        groups = next;
    }

    /** The smaller goes into the larger, so that joins cost no more than the steps that filled the cells. */
    private static Group join(Group one, Group other) {
        boolean keepsOne = one.indices == null || other.indices != null && one.indices.size() >= other.indices.size();
        Group kept = keepsOne ? one : other;
        (keepsOne ? other : one).indices.forEach(index -> add(index, kept));
        return kept;
    }

    private static void add(int index, Group group) {
        if (group.indices == null) {
            group.pool.listed.remove(index);
            group.pool.floor = Math.min(group.pool.floor, index);
        } else {
            group.pool.listed.put(index, group);
            group.indices.add(index);
        }
    }
}
