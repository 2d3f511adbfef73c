package org.mssr.dsl.internal.projection;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.graphs.IntList;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;

/** The subset construction for one role: the protocol's graph with other roles' messages hidden, made deterministic. */
final class Subsets {
    /** What keeping a state costs in steps, so that the limit bounds memory as well as time. */
    private static final int STATE_COST = 1000;

    private static final int MOVE_COST = 100;

    /** An edge of the graph that is a message of the role. */
    record Offer(int node, int edge, Signal signal) {}

    /** What tells the role's messages apart. */
    record Action(boolean sends, RoleId peer, String label) {
        View.Key key() {
            return new View.Key(peer, label);
        }
    }

    /** All the edges of a state that look alike to the role, and the state that they lead to. */
    record Move(List<Offer> offers, int target) {
        Offer first() {
            return offers.get(0);
        }

        Signal signal() {
            return Signal.merged(Lists.transform(offers, Offer::signal));
        }
    }

    /**
     * One state.
     *
     * @param seeds the nodes that the role's last message may have led to
     * @param active the nodes with a message of the role, among those that hidden messages lead to from the seeds
     * @param parent the state from which this one was first reached, by {@code arrival}; -1 for the start
     */
    record Subset(int[] seeds, int[] active, Map<Action, Move> moves, int parent, Action arrival) {}

    private record Pending(int[] seeds, int parent, Action arrival) {}

    final IndexedGraph graph;
    final RoleId role;
    final int roleNumber;
    final List<Subset> states = new ArrayList<>();
    final Budget budget;

    private final Map<List<Integer>, Integer> numbers = new HashMap<>();
    private final List<Pending> pending = new ArrayList<>();
    private final BitSet seen = new BitSet();

    Subsets(IndexedGraph graph, RoleId role, Budget budget) {
        this.graph = graph;
        this.role = role;
        this.roleNumber = graph.numberOf(role);
        this.budget = budget;
        numberOf(new int[] {0}, -1, null);
        while (states.size() < pending.size()) {
            states.add(expand(pending.get(states.size())));
        }
    }

    Action actionOf(Signal signal) {
        boolean sends = signal.sender().equals(role);
        return new Action(sends, sends ? signal.receiver() : signal.sender(), signal.label());
    }

    /** The state after an edge, which is the same state if the edge is hidden. */
    int after(int state, int node, int edge) {
        return graph.involves(node, edge, roleNumber)
                ? states.get(state)
                        .moves()
                        .get(actionOf(graph.signal(node, edge)))
                        .target()
                : state;
    }

    /** The role's messages at a node. */
    List<Offer> offersAt(int node) {
        List<Offer> offers = new ArrayList<>();
        for (int edge = 0; edge < graph.targets[node].length; edge++) {
            if (graph.involves(node, edge, roleNumber)) {
                offers.add(new Offer(node, edge, graph.signal(node, edge)));
            }
        }
        return offers;
    }

    /**
     * Visits, nearest first, the nodes that hidden messages lead to, until {@code visit} returns false.
     *
     * @param passable whether the search may go on from a node
     */
    void walkHidden(int[] seeds, IntPredicate passable, IntPredicate visit) {
        IntList queue = new IntList();
        for (int seed : seeds) {
            seen.set(seed);
            queue.add(seed);
        }
        long steps = 0;
        for (int next = 0; next < queue.size() && visit.test(queue.get(next)); next++) {
            int node = queue.get(next);
            int[] targets = graph.targets[node];
            steps += 1 + targets.length;
            for (int edge = passable.test(node) ? 0 : targets.length; edge < targets.length; edge++) {
                if (!seen.get(targets[edge]) && graph.isHidden(node, edge, roleNumber)) {
                    seen.set(targets[edge]);
                    queue.add(targets[edge]);
                }
            }
        }
        seen.clear();
        budget.spend(steps);
    }

    private Subset expand(Pending state) {
        IntList active = new IntList();
        walkHidden(state.seeds, node -> true, node -> {
            if (graph.isActive(node, roleNumber)) {
                active.add(node);
            }
            return true;
        });
        Map<Action, List<Offer>> offers = new LinkedHashMap<>();
        for (int node : active.toArray()) {
            for (Offer offer : offersAt(node)) {
                budget.spend(MOVE_COST);
                offers.computeIfAbsent(actionOf(offer.signal), action -> new ArrayList<>(1))
                        .add(offer);
            }
        }
        Map<Action, Move> moves = new LinkedHashMap<>();
        offers.forEach((action, alike) -> {
            int[] seeds = alike.stream()
                    .mapToInt(offer -> graph.targets[offer.node][offer.edge])
                    .distinct()
                    .sorted()
                    .toArray();
            moves.put(action, new Move(alike, numberOf(seeds, states.size(), action)));
        });
        return new Subset(state.seeds, active.toArray(), moves, state.parent, state.arrival);
    }

    private int numberOf(int[] seeds, int parent, Action arrival) {
        return numbers.computeIfAbsent(Ints.asList(seeds), key -> {
            budget.spend(STATE_COST);
            pending.add(new Pending(seeds, parent, arrival));
            return pending.size() - 1;
        });
    }
}
