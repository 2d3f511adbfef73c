package org.mssr.dsl.internal.projection;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.RoleId;

/**
 * The fifth condition. A send to a role that has vanished returns, so in a race for it everybody seems to win. That is
 * harmless if the sender could still win later whatever the others do, or if it then deals with nobody else.
 */
final class FalseWins {
    private final Subsets sender;
    private final IndexedGraph graph;

    FalseWins(Subsets sender) {
        this.sender = sender;
        this.graph = sender.graph;
    }

    /** Expects a state that the {@link MergeRules} accept. */
    Optional<Conflict> check(int state) {
        Subsets.Subset subset = sender.states.get(state);
        for (Map.Entry<Subsets.Action, Subsets.Move> entry : subset.moves().entrySet()) {
            RoleId receiver = entry.getKey().peer();
            if (!entry.getKey().sends() || !graph.graph.unreliable().contains(receiver.name())) {
                break;
            }
            Subsets.Move send = entry.getValue();
            int lost = Arrays.stream(subset.active()).anyMatch(graph::isRace) && !keepsTo(receiver, send.target())
                    ? lostAt(subset, send)
                    : -1;
            if (lost >= 0) {
                return Optional.of(new Conflict(Conflict.Reason.FALSE_WIN, state, send.first(), null, lost));
            }
        }
        return Optional.empty();
    }

    /** Whether from this state on, with the role gone, the sender has no message with any other. */
    private boolean keepsTo(RoleId gone, int start) {
        Numbering<Integer> reached = new Numbering<>();
        reached.add(start);
        for (int next = 0; next < reached.size(); next++) {
            Map<Subsets.Action, Subsets.Move> moves =
                    sender.states.get(reached.get(next)).moves();
            sender.budget.spend(1 + moves.size());
            if (moves.keySet().stream().anyMatch(action -> !action.peer().equals(gone))) {
                return false;
            }
            moves.forEach((action, move) -> {
                if (action.sends() || move.signal().isGone()) {
                    reached.add(move.target());
                }
            });
        }
        return true;
    }

    /** A node of the state from which hidden messages no longer lead to the send, or -1. */
    private int lostAt(Subsets.Subset subset, Subsets.Move send) {
        Numbering<Integer> nodes = new Numbering<>();
        sender.walkHidden(subset.seeds(), node -> true, nodes::add);
        int[][] before = Digraphs.reversed(
                nodes.size(),
                number -> Arrays.stream(graph.hiddenTargets(nodes.get(number), sender.roleNumber))
                        .map(nodes::numberOf)
                        .toArray());
        BitSet offering = new BitSet();
        send.offers().forEach(offer -> offering.set(nodes.numberOf(offer.node())));
        int lost = Digraphs.reachable(offering, number -> before[number]).nextClearBit(0);
        return lost < nodes.size() ? nodes.get(lost) : -1;
    }
}
