package org.mssr.runtime.internal;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.Outcome;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;

/**
 * What a role may yet receive, from each of its states. A sender of a counted family is followed from cell to cell.
 * For any other the components of the view are enough, so that a view with thousands of senders is walked once.
 */
final class Prospects {
    /** All on which the role receives. */
    final Set<Route> routes = new HashSet<>();

    private final Role role;
    private volatile Map<Integer, Set<Integer>> earlierComponents;

    Prospects(Role role) {
        this.role = role;
    }

    /** {@code cell} is that of the sender, or {@link ProtocolTable#NO_CELL} for any. */
    boolean canTake(Route route, State state, int cell) {
        BitSet hopeful = route.hopeful;
        if (hopeful == null) {
            hopeful = route.sender.size == null ? hopefulComponents(route) : hopefulCells(route);
            route.hopeful = hopeful;
        }
        if (route.sender.size == null) {
            return hopeful.get(state.component);
        }
        return cell == ProtocolTable.NO_CELL
                ? IntStream.range(0, state.cells.size()).anyMatch(any -> canTake(route, state, any))
                : hopeful.get(node(state.number, cell));
    }

    /** Whether everybody who could be heard before the step still can after it. */
    boolean keepsAll(State state, Edge edge, Outcome outcome) {
        Boolean keeps = outcome.keepsProspects;
        if (keeps == null) {
            int[] cells = outcome.cells();
            keeps = role.states.get(outcome.target()).component == state.component
                    && (edge.cell() == ProtocolTable.NO_CELL
                            || !loses(state, edge.cell(), outcome.target(), outcome.peerCell()))
                    && IntStream.range(0, cells.length)
                            .noneMatch(cell -> cells[cell] != ProtocolTable.NO_CELL
                                    && loses(state, cell, outcome.target(), cells[cell]));
            outcome.keepsProspects = keeps;
        }
        return keeps;
    }

    /** Whether a member that goes from one cell to another loses a chance to be heard. */
    boolean loses(State state, int cell, int target, int newCell) {
        for (Route route : routes) {
            if (route.sender.size != null
                    && canTake(route, state, cell)
                    && !canTake(route, role.states.get(target), newCell)) {
                return true;
            }
        }
        return false;
    }

    private BitSet hopefulComponents(Route route) {
        Map<Integer, Set<Integer>> earlier = earlierComponents;
        if (earlier == null) {
            earlier = new HashMap<>();
            for (State state : role.states) {
                for (Edge edge : state.edges) {
                    for (Outcome outcome : edge.outcomes()) {
                        link(earlier, state.component, role.states.get(outcome.target()).component);
                    }
                }
            }
            earlierComponents = earlier;
        }
        return leadingTo(route.takers.stream().mapToInt(state -> state.component), earlier);
    }

    private BitSet hopefulCells(Route route) {
        Map<Integer, Set<Integer>> earlier = new HashMap<>();
        for (State state : role.states) {
            for (Edge edge : state.edges) {
                edge.outcomes().forEach(outcome -> linkCells(earlier, route, state, edge, outcome));
            }
        }
        return leadingTo(
                route.takers.stream()
                        .flatMapToInt(state ->
                                state.byRoute.get(route).stream().mapToInt(edge -> node(state.number, edge.cell()))),
                earlier);
    }

    private void linkCells(Map<Integer, Set<Integer>> earlier, Route route, State state, Edge edge, Outcome outcome) {
        for (int cell = 0; cell < outcome.cells().length; cell++) {
            if (outcome.cells()[cell] != ProtocolTable.NO_CELL) {
                link(earlier, node(state.number, cell), node(outcome.target(), outcome.cells()[cell]));
            }
        }
        // One that has gone sends nothing more. Knowing that is what lets a receiver forget it.
        boolean isSilenced = route.isGone && state.kind == Kind.RECEIVE && edge.peer() == route.sender;
        if (edge.cell() != ProtocolTable.NO_CELL && !isSilenced) {
            link(earlier, node(state.number, edge.cell()), node(outcome.target(), outcome.peerCell()));
        }
    }

    private int node(int state, int cell) {
        return cell * role.states.size() + state;
    }

    private static void link(Map<Integer, Set<Integer>> earlier, int from, int to) {
        earlier.computeIfAbsent(to, key -> new HashSet<>()).add(from);
    }

    private static BitSet leadingTo(IntStream goals, Map<Integer, Set<Integer>> earlier) {
        BitSet reached = new BitSet();
        Deque<Integer> open = new ArrayDeque<>();
        goals.forEach(open::add);
        while (!open.isEmpty()) {
            int node = open.remove();
            if (!reached.get(node)) {
                reached.set(node);
                open.addAll(earlier.getOrDefault(node, Set.of()));
            }
        }
        return reached;
    }
}
