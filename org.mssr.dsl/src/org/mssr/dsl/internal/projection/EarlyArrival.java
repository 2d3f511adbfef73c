package org.mssr.dsl.internal.projection;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.RoleId;

/** The fourth condition: a message that a receiver accepts for another branch cannot be on offer in this one. */
final class EarlyArrival {
    private static final int SEARCH_COST = 200;

    /** A sender's state after its {@code gone} has been taken in place of a message that it was offering. */
    private static final int LEFT = -1;

    /** Its state after a {@code gone} at a node that did not hold it up, so that it may have run ahead before it left. */
    private static final int LEFT_ANYWHERE = -2;

    /** A node, and the state that a role is in there. */
    private record Place(int node, int state) {}

    private record Together(Place receiver, int senderState) {}

    private record Probe(Place sender, BitSet blocked) {}

    private final Subsets receiver;
    private final IndexedGraph graph;
    private final Map<RoleId, Subsets> everyRole;
    private final Map<RoleId, Map<Place, List<Integer>>> senderStates = new HashMap<>();

    EarlyArrival(Subsets receiver, Map<RoleId, Subsets> everyRole) {
        this.receiver = receiver;
        this.graph = receiver.graph;
        this.everyRole = everyRole;
    }

    /** Expects a state that the {@link MergeRules} accept. */
    Optional<Conflict> check(int state) {
        Subsets.Subset subset = receiver.states.get(state);
        if (subset.active().length < 2
                || subset.moves().keySet().iterator().next().sends()) {
            return Optional.empty();
        }
        for (int node : subset.active()) {
            List<Subsets.Offer> expected = receiver.offersAt(node);
            Set<Subsets.Action> foreign = new LinkedHashSet<>(subset.moves().keySet());
            expected.forEach(offer -> foreign.remove(receiver.actionOf(offer.signal())));
            for (Subsets.Action action : foreign) {
                Subsets.Offer early = subset.moves().get(action).first();
                if (early.signal().isGone() || canBeOffered(action, new Place(node, state), expected)) {
                    return Optional.of(Conflict.between(Conflict.Reason.EARLY_ARRIVAL, state, expected.get(0), early));
                }
            }
        }
        return Optional.empty();
    }

    private boolean canBeOffered(Subsets.Action action, Place waiting, List<Subsets.Offer> expected) {
        Subsets sender = everyRole.get(action.peer());
        Subsets.Action send = new Subsets.Action(true, receiver.role, action.label());
        IntPredicate offers = state -> sender.states.get(state).moves().containsKey(send);
        BitSet onlyReceiver = new BitSet();
        onlyReceiver.set(receiver.roleNumber);
        Deque<Probe> open = new ArrayDeque<>();
        for (int state : senderStates
                .computeIfAbsent(sender.role, role -> statesBeside(sender))
                .get(waiting)) {
            if (state == LEFT) {
                continue;
            } else if (state == LEFT_ANYWHERE || offers.test(state)) {
                return true;
            }
            Probe start = new Probe(new Place(waiting.node, state), onlyReceiver);
            expected.forEach(offer -> follow(sender, start, offer.edge()).ifPresent(open::add));
        }
        // With fewer roles blocked the sender gets at least as far, so only the smallest sets need following.
        Map<Place, List<BitSet>> followed = new HashMap<>();
        while (!open.isEmpty()) {
            Probe probe = open.remove();
            List<BitSet> known = followed.computeIfAbsent(probe.sender, place -> new ArrayList<>());
            receiver.budget.spend(1L + known.size());
            if (known.stream().anyMatch(smaller -> smaller.stream().allMatch(probe.blocked::get))) {
                continue;
            }
            known.add(probe.blocked);
            if (offers.test(probe.sender.state)) {
                return true;
            }
            for (int edge = 0; edge < graph.targets[probe.sender.node].length; edge++) {
                follow(sender, probe, edge).ifPresent(open::add);
            }
        }
        return false;
    }

    /** Empty if the edge blocks the sender. */
    private Optional<Probe> follow(Subsets sender, Probe probe, int edge) {
        receiver.budget.spend(SEARCH_COST);
        int node = probe.sender.node;
        int from = graph.senders[node][edge];
        int to = graph.receivers[node][edge];
        int target = graph.targets[node][edge];
        boolean isGone = graph.isGone(node, edge);
        if (isGone && from == sender.roleNumber) {
            return Optional.empty();
        }
        // A role that has vanished holds nobody up.
        boolean waitsForSender = !isGone && probe.blocked.get(from);
        boolean waitsForReceiver =
                probe.blocked.get(to) && (isGone || to == receiver.roleNumber || !graph.isUnreliable(to));
        if (!waitsForSender && !waitsForReceiver) {
            return Optional.of(
                    new Probe(new Place(target, sender.after(probe.sender.state, node, edge)), probe.blocked));
        }
        if (graph.involves(node, edge, sender.roleNumber)) {
            return Optional.empty();
        }
        BitSet blocked = (BitSet) probe.blocked.clone();
        blocked.set(from);
        blocked.set(to);
        return Optional.of(new Probe(new Place(target, probe.sender.state), blocked));
    }

    /** For each place of the receiver, the states that the sender can be in on a run that leads there. */
    private Map<Place, List<Integer>> statesBeside(Subsets sender) {
        Map<Place, List<Integer>> states = new HashMap<>();
        Numbering<Together> reached = new Numbering<>();
        reached.add(new Together(new Place(0, 0), 0));
        for (int next = 0; next < reached.size(); next++) {
            Together here = reached.get(next);
            int node = here.receiver.node;
            receiver.budget.spend(SEARCH_COST + graph.targets[node].length);
            if (graph.isActive(node, receiver.roleNumber)) {
                states.computeIfAbsent(here.receiver, place -> new ArrayList<>())
                        .add(here.senderState);
            }
            for (int edge = 0; edge < graph.targets[node].length; edge++) {
                if (!leaves(receiver, node, edge)) {
                    Place after = new Place(graph.targets[node][edge], receiver.after(here.receiver.state, node, edge));
                    reached.add(new Together(after, stateAfter(sender, here.senderState, node, edge)));
                }
            }
        }
        return states;
    }

    private int stateAfter(Subsets sender, int state, int node, int edge) {
        if (state < 0) {
            return state;
        } else if (leaves(sender, node, edge)) {
            return graph.isActive(node, sender.roleNumber) ? LEFT : LEFT_ANYWHERE;
        }
        return sender.after(state, node, edge);
    }

    private boolean leaves(Subsets role, int node, int edge) {
        return graph.senders[node][edge] == role.roleNumber && graph.isGone(node, edge);
    }
}
