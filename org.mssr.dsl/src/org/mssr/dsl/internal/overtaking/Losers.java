package org.mssr.dsl.internal.overtaking;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.MultimapBuilder;
import java.util.BitSet;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;

/** The other conditions: a role that the protocol has left behind, in a race or by its {@code gone}, does no harm. */
final class Losers {
    /** A role that has a message to send, at a node from which the protocol never needs it again. */
    private record Stranded(Player player, Company.Place place, Company company) {
        Signal send() {
            return player.view.state(place.one()).first().signal();
        }
    }

    private final ProtocolGraph graph;
    private final Budget budget;
    private final Map<Integer, ListMultimap<RoleId, Stranded>> stranded = new TreeMap<>();

    Losers(ProtocolGraph graph, Budget budget) {
        this.graph = graph;
        this.budget = budget;
    }

    /** The doubts about one role by itself. */
    void check(Player player, Company company, Consumer<Doubt> doubts) {
        BitSet needing = needing(player.role);
        for (Company.Place place : company.places()) {
            goesOnUntaken(player, place, company).ifPresent(doubts);
            runsAhead(player, place, company).ifPresent(doubts);
            if (!needing.get(place.node()) && !player.sendsAt(place.one()).isEmpty()) {
                stranded.computeIfAbsent(
                                place.node(),
                                node -> MultimapBuilder.linkedHashKeys()
                                        .arrayListValues()
                                        .build())
                        .put(player.role, new Stranded(player, place, company));
            }
        }
    }

    /** Once each role has been checked: those that are stranded at one node receive nothing. */
    void checkTogether(Consumer<Doubt> doubts) {
        stranded.values()
                .forEach(here -> here.values().stream()
                        .filter(one -> receives(one, here))
                        .forEach(one -> doubts.accept(
                                new Doubt(Doubt.Reason.LOSER, one.send(), null, () -> one.company.runTo(one.place)))));
    }

    private static boolean receives(Stranded one, ListMultimap<RoleId, Stranded> here) {
        Player player = one.player;
        return player.sendingOn(one.place.one(), null).places().stream()
                .flatMap(state -> player.receivesAt(state).stream())
                .anyMatch(receive -> receive.signal().isGone()
                        ? !player.keepsTo(receive.peer(), one.place.one())
                        : here.get(receive.peer()).stream()
                                .anyMatch(other -> other.player
                                        .sendsUpTo(other.place.one(), player.role, receive.label())
                                        .isPresent()));
    }

    /** A send that this race does not offer has to leave its sender waiting for the race's receiver. */
    private Optional<Doubt> goesOnUntaken(Player player, Company.Place place, Company company) {
        List<Signal> offered = sendsOf(player.role, place.node());
        return offered.isEmpty()
                ? Optional.empty()
                : player.sendsAt(place.one()).stream()
                        .filter(send -> offered.stream().noneMatch(Action.sendOf(send.signal())::isEndOf))
                        .filter(send -> !player.keepsTo(send.peer(), send.target()))
                        .findFirst()
                        .map(send -> new Doubt(
                                Doubt.Reason.LOSER, send.signal(), offered.get(0), () -> company.runTo(place)));
    }

    /** Before its {@code gone} is taken, a role can have done nothing that its receiver has not seen. */
    private Optional<Doubt> runsAhead(Player player, Company.Place place, Company company) {
        Collection<View.Transition> moves = player.view.state(place.one()).transitions();
        return signalsAt(place.node())
                .filter(signal -> signal.isGone() && signal.sender().equals(player.role))
                .filter(gone -> sendsOf(player.role, place.node()).isEmpty()
                        ? !player.keepsTo(gone.receiver(), place.one())
                        : moves.stream().anyMatch(move -> !move.peer().equals(gone.receiver())))
                .findFirst()
                .map(gone -> new Doubt(
                        Doubt.Reason.RAN_AHEAD, gone, moves.iterator().next().signal(), () -> company.runTo(place)));
    }

    private List<Signal> sendsOf(RoleId role, int node) {
        return signalsAt(node)
                .filter(signal -> signal.sender().equals(role) && !signal.isGone())
                .toList();
    }

    private Stream<Signal> signalsAt(int node) {
        budget.spend(graph.node(node).edges().size());
        return graph.node(node).edges().stream().map(ProtocolGraph.Edge::signal);
    }

    /** The nodes from which a message of the role can be reached without its {@code gone}. */
    private BitSet needing(RoleId role) {
        BitSet active = new BitSet();
        int[][] before = Digraphs.reversed(graph.nodes().size(), node -> {
            active.set(node, signalsAt(node).anyMatch(signal -> Action.isOf(role, signal)));
            return graph.node(node).edges().stream()
                    .filter(edge -> !edge.signal().involves(role))
                    .mapToInt(ProtocolGraph.Edge::target)
                    .toArray();
        });
        return Digraphs.reachable(active, node -> before[node]);
    }
}
