package org.mssr.dsl.internal.countedviews;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import com.google.common.collect.Sets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.countedviews.CountedGraph.Arc;
import org.mssr.dsl.internal.countedviews.Viewpoint.Action;
import org.mssr.dsl.internal.counting.Census;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;

/**
 * The fourth condition, on counted nodes. It errs towards an early arrival in two ways: a sender may be in any view
 * state that has the node, and of the members only the receiver is ever blocked.
 */
final class CountedArrival {
    private static final int OTHERS = 1;

    private record Probe(Census node, Set<RoleId> blocked) {}

    private final Map<RoleId, CountedSubsets> everyRole;
    private final boolean hasBuffer;
    private final Map<List<RoleId>, SetMultimap<Census, String>> labels = new HashMap<>();

    /** With a buffer no send waits, and the message has to get to the head of its queue. */
    CountedArrival(Map<RoleId, CountedSubsets> everyRole, boolean hasBuffer) {
        this.hasBuffer = hasBuffer;
        this.everyRole = everyRole;
    }

    void check(Knowledge state) {
        if (state.active.length == 0 || state.sends()) {
            return;
        }
        for (int node : state.active) {
            state.offers.forEach((action, alike) -> {
                for (int senderClass : sendersOf(state, node, action)) {
                    if (alike.get(0).signal().isGone()
                            || everyRole.get(action.peer()).view.mayLeaveAnywhere
                            || !isBound(state.view, node, action, senderClass)
                                    && canBeOffered(state.view, node, action, senderClass)) {
                        throw Unproved.suspicion(
                                alike.get(0).signal().origin().span(),
                                (hasBuffer ? "with a buffer, " : "") + "this may reach " + state.view.role
                                        + " too early");
                    }
                }
            });
        }
    }

    /** The classes whose message the state accepts but the node does not. In a {@code for}, that is one member's. */
    private static List<Integer> sendersOf(Knowledge state, int node, Action action) {
        List<Integer> classes = state.lacking(node, action);
        Viewpoint.Offer own = state.view.offersAt(node).get(0);
        List<Integer> among = state.among(action);
        if (!among.isEmpty() && among.equals(state.among(own.action()))) {
            classes.retainAll(List.of(own.peerClass()));
        }
        return classes;
    }

    /** By the third condition, whoever has to send at a node offers just what that node has. */
    private static boolean isBound(Viewpoint view, int node, Action action, int senderClass) {
        return !view.nodeAt(node).isRace()
                && view.offersAt(node).stream()
                        .anyMatch(offer ->
                                offer.action().peer().equals(action.peer()) && offer.peerClass() == senderClass);
    }

    private boolean canBeOffered(Viewpoint view, int node, Action action, int senderClass) {
        CountedGraph graph = view.graph;
        Census waiting = view.nodes.get(node);
        int senderTag = senderClass >= 0 && view.isOwn(action.cell()) ? 0 : Viewpoint.PINNED;
        Numbering<Probe> probes = new Numbering<>();
        for (Census start : senderClass < 0 ? List.of(waiting) : graph.pinned(waiting, senderClass, senderTag)) {
            probes.add(new Probe(
                    start.recoloured(
                            colour -> CountedGraph.tag(colour) == senderTag || view.isOwn(CountedGraph.tag(colour))
                                    ? colour
                                    : CountedGraph.tagged(colour, OTHERS),
                            graph.many),
                    null));
        }
        SetMultimap<Census, String> offered =
                labels.computeIfAbsent(List.of(action.peer(), view.role), pair -> labelsOf(action.peer(), view.role));
        for (int next = 0; next < probes.size(); next++) {
            Probe probe = probes.get(next);
            Census asSeen = asSeenBy(probe.node, senderClass < 0 ? -1 : senderTag, graph);
            if (offered.containsEntry(asSeen, action.label())) {
                return true;
            }
            for (Arc arc : graph.arcs(probe.node, (edge, tags, member) -> tags[member])) {
                follow(view, probe, arc, action.peer(), senderTag, probes);
            }
        }
        return false;
    }

    /** A probe without blocked roles is a start, from which only the receiver's messages are followed. */
    private void follow(Viewpoint view, Probe probe, Arc arc, RoleId sender, int senderTag, Numbering<Probe> probes) {
        Unfolding.Edge edge = arc.rule().edge();
        Signal signal = edge.signal();
        int[] tags = Viewpoint.tagsOf(arc);
        Set<RoleId> blocked = probe.blocked == null ? Set.of() : probe.blocked;
        List<RoleId> ends = signal == null ? List.of() : List.of(signal.sender(), signal.receiver());
        Predicate<RoleId> isSender = end -> {
            int member = view.graph.memberAt(edge, end);
            return member < 0 ? end.equals(sender) : end.name().equals(sender.name()) && tags[member] == senderTag;
        };
        if (signal != null && signal.isGone() && isSender.test(signal.sender())) {
            return;
        } else if (hasBuffer && signal != null) {
            boolean isForReceiver = view.isRole(edge, tags, signal.receiver());
            boolean isHeldUp =
                    view.isRole(edge, tags, signal.sender()) || !signal.isGone() && blocked.contains(signal.sender());
            boolean stopsSender =
                    isHeldUp ? isSender.test(signal.receiver()) : isForReceiver && isSender.test(signal.sender());
            if (!stopsSender && (probe.blocked != null || isForReceiver)) {
                boolean blocksMore = isHeldUp && view.graph.memberAt(edge, signal.receiver()) < 0;
                probes.add(new Probe(
                        arc.target(),
                        blocksMore ? Set.copyOf(Sets.union(blocked, Set.of(signal.receiver()))) : blocked));
            }
            return;
        } else if (ends.stream()
                .noneMatch(end ->
                        blocked.contains(end) && !mayHaveVanished(view, signal, end) || view.isRole(edge, tags, end))) {
            if (probe.blocked != null) {
                probes.add(new Probe(arc.target(), blocked));
            }
            return;
        }
        Set<RoleId> more = new HashSet<>(blocked);
        for (RoleId end : ends) {
            if (isSender.test(end)) {
                return;
            } else if (view.graph.memberAt(edge, end) < 0) {
                more.add(end);
            }
        }
        probes.add(new Probe(arc.target(), more));
    }

    /** If so, this end holds nobody up. */
    private static boolean mayHaveVanished(Viewpoint view, Signal signal, RoleId end) {
        return end.equals(signal.sender())
                ? signal.isGone()
                : !signal.isGone() && view.graph.protocol.unreliable().contains(end.name());
    }

    /** For each node, what the sender may have for the receiver there. */
    private SetMultimap<Census, String> labelsOf(RoleId sender, RoleId receiver) {
        SetMultimap<Census, String> offered = HashMultimap.create();
        CountedSubsets subsets = everyRole.get(sender);
        Viewpoint view = subsets.view;
        for (int number = 0; number < subsets.states.size(); number++) {
            Knowledge state = subsets.states.get(number);
            List<String> all = (hasBuffer ? subsets.sendingOn(number, receiver).stream() : IntStream.of(number))
                    .boxed()
                    .flatMap(reached -> subsets.sendsAt(reached).stream())
                    .filter(send -> send.peer().equals(receiver))
                    .map(send -> send.signal().label())
                    .toList();
            view.graph.budget.spend(state.nodes.cardinality());
            state.nodes.stream()
                    .mapToObj(node -> asSeenBy(view.nodes.get(node), view.size == null ? -1 : 0, view.graph))
                    .forEach(node -> offered.putAll(node, all));
        }
        return offered;
    }

    /** The node with only the sender's index told from the others. */
    private static Census asSeenBy(Census node, int senderTag, CountedGraph graph) {
        return node.recoloured(
                colour -> CountedGraph.tagged(colour, CountedGraph.tag(colour) == senderTag ? 0 : OTHERS), graph.many);
    }
}
