package org.mssr.dsl.internal.projection;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.Domain;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;

/**
 * The paper's G restricted to a domain: a selection over the members' labels, each followed by that member's view until
 * a race of the domain comes round again.
 */
public final class DomainView {
    /** The member whose turn it is, or null at a race, and the nodes where the protocol may be. */
    private record Turn(RoleId member, SortedSet<Integer> nodes) {}

    private record Action(RoleId member, boolean sends, RoleId peer, String label) {}

    private final ProtocolGraph graph;
    private final Set<Integer> races;
    private final Budget budget;
    private final Numbering<Turn> turns = new Numbering<>();

    private DomainView(ProtocolGraph graph, Domain domain, Budget budget) {
        this.graph = graph;
        this.races = Set.copyOf(domain.races());
        this.budget = budget;
    }

    /** Members may share a label, so in a race's state the keys hold the member, and not the peer. */
    public static View of(ProtocolGraph graph, Domain domain, Budget budget) {
        DomainView builder = new DomainView(graph, domain, budget);
        builder.turnFrom(null, Set.of(0));
        List<View.Position> states = new ArrayList<>();
        while (states.size() < builder.turns.size()) {
            states.add(builder.position(builder.turns.get(states.size()), domain));
        }
        return Minimiser.minimise(states, graph.unreliable());
    }

    /** Skips what the member does not see, up to its own next message or else to the next race. */
    private int turnFrom(RoleId member, Set<Integer> seeds) {
        SortedSet<Integer> own = new TreeSet<>();
        SortedSet<Integer> nextRaces = new TreeSet<>();
        Numbering<Integer> reached = new Numbering<>();
        seeds.forEach(reached::add);
        for (int next = 0; next < reached.size(); next++) {
            int node = reached.get(next);
            budget.spend(100);
            if (races.contains(node)) {
                nextRaces.add(node);
                continue;
            }
            for (ProtocolGraph.Edge edge : graph.node(node).edges()) {
                if (isOf(member, edge.signal())) {
                    own.add(node);
                } else if (!edge.signal().involves(member)) {
                    reached.add(edge.target());
                }
            }
        }
        return turns.numberOf(own.isEmpty() ? new Turn(null, nextRaces) : new Turn(member, own));
    }

    private static boolean isOf(RoleId member, Signal signal) {
        return signal.isGone() ? signal.receiver().equals(member) : signal.involves(member);
    }

    private View.Position position(Turn turn, Domain domain) {
        Map<Action, List<ProtocolGraph.Edge>> edges = new LinkedHashMap<>();
        for (int node : turn.nodes) {
            for (ProtocolGraph.Edge edge : graph.node(node).edges()) {
                Signal signal = edge.signal();
                RoleId member = turn.member == null ? signal.sender() : turn.member;
                boolean sends = signal.sender().equals(member);
                if (isOf(member, signal)) {
                    Action action =
                            new Action(member, sends, sends ? signal.receiver() : signal.sender(), signal.label());
                    edges.computeIfAbsent(action, key -> new ArrayList<>()).add(edge);
                }
            }
        }
        if (edges.isEmpty()) {
            return new View.Position(View.Kind.END, false, Map.of(), null, null);
        }
        Map<View.Key, View.Transition> transitions = new LinkedHashMap<>();
        edges.forEach((action, alike) -> {
            budget.spend(1000);
            Set<Integer> targets =
                    alike.stream().map(ProtocolGraph.Edge::target).collect(Collectors.toSet());
            transitions.put(
                    new View.Key(turn.member == null ? action.member : action.peer, action.label),
                    new View.Transition(alike.get(0).signal(), action.peer, turnFrom(action.member, targets)));
        });
        ProtocolGraph.Node first = graph.node(turn.nodes.first());
        boolean sends = edges.keySet().iterator().next().sends;
        boolean isRace = first.isRace()
                || !sends
                        && transitions.keySet().stream()
                                        .map(View.Key::peer)
                                        .distinct()
                                        .count()
                                > 1;
        return new View.Position(
                sends ? View.Kind.SEND : View.Kind.RECEIVE,
                isRace,
                transitions,
                first.name(),
                turn.member == null ? domain.name() : null);
    }
}
