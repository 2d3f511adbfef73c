package org.mssr.dsl.internal.countedviews;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import org.mssr.dsl.internal.countedviews.CountedGraph.Arc;
import org.mssr.dsl.internal.counting.Census;
import org.mssr.dsl.internal.counting.Reach;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.CountedView;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.Size;

/** The counted graph as one role sees it. A member's tag is its cell, and the role's own index has cell 0. */
final class Viewpoint {
    /** The tag of the peer after a message of the role. */
    static final int PEER = CountedGraph.LAST_TAG;

    /** The tag of a member that a check has singled out. */
    static final int PINNED = CountedGraph.LAST_TAG - 1;

    /** What tells the role's messages apart. */
    record Action(boolean sends, RoleId peer, int cell, String label) {}

    /** A message of the role. {@code peerClass} is the peer's class before it, or -1. */
    record Offer(int node, Arc arc, Action action, int peerClass) {
        Signal signal() {
            return arc.rule().edge().signal();
        }
    }

    private record Exits(List<Arc> arcs, List<Offer> offers, int[] hidden, List<Arc> leaving) {}

    final CountedGraph graph;
    final RoleId role;

    /** Null unless the role is a counted family. */
    final Size size;

    final Numbering<Census> nodes = new Numbering<>();
    private final List<Exits> exits = new ArrayList<>();

    /** Whether its {@code gone} stands at a node that does not hold it up, so that it may run ahead before it leaves. */
    boolean mayLeaveAnywhere;

    Viewpoint(CountedGraph graph, RoleId role) {
        this.graph = graph;
        this.role = role;
        this.size = graph.protocol.families().get(role.name());
    }

    boolean isOwn(int tag) {
        return size != null && tag == 0;
    }

    boolean isRole(Unfolding.Edge edge, int[] tags, RoleId end) {
        return size == null
                ? end.equals(role)
                : end.name().equals(role.name()) && isOwn(tags[graph.memberAt(edge, end)]);
    }

    private boolean isOwnGone(Arc arc) {
        Unfolding.Edge edge = arc.rule().edge();
        return edge.signal() != null
                && edge.signal().isGone()
                && isRole(edge, tagsOf(arc), edge.signal().sender());
    }

    /** Null if the edge is hidden. */
    private RoleId peerOf(Unfolding.Edge edge, int[] tags) {
        Signal signal = edge.signal();
        if (signal == null) {
            return null;
        }
        return isRole(edge, tags, signal.sender())
                ? signal.receiver()
                : isRole(edge, tags, signal.receiver()) ? signal.sender() : null;
    }

    private int tagAfter(Unfolding.Edge edge, int[] tags, int member) {
        RoleId peer = peerOf(edge, tags);
        return peer != null && graph.memberAt(edge, peer) == member && !isOwn(tags[member]) ? PEER : tags[member];
    }

    static int[] tagsOf(Arc arc) {
        int[] tags = new int[arc.flux().picked().length];
        Arrays.setAll(tags, arc::tagOf);
        return tags;
    }

    private Exits exitsOf(int node) {
        while (exits.size() <= node) {
            exits.add(null);
        }
        if (exits.get(node) == null) {
            List<Arc> arcs = graph.arcs(nodes.get(node), this::tagAfter);
            List<Arc> leaving = arcs.stream().filter(this::isOwnGone).toList();
            arcs.removeIf(this::isOwnGone);
            List<Offer> offers = new ArrayList<>();
            BitSet hidden = new BitSet();
            for (Arc arc : arcs) {
                Offer offer = offerOf(node, arc);
                if (offer == null) {
                    hidden.set(nodes.numberOf(arc.target()));
                } else {
                    offers.add(offer);
                }
            }
            mayLeaveAnywhere |= !leaving.isEmpty() && offers.isEmpty();
            exits.set(node, new Exits(arcs, offers, hidden.stream().toArray(), leaving));
        }
        return exits.get(node);
    }

    private Offer offerOf(int node, Arc arc) {
        Unfolding.Edge edge = arc.rule().edge();
        RoleId peer = peerOf(edge, tagsOf(arc));
        if (peer == null) {
            return null;
        }
        int member = graph.memberAt(edge, peer);
        boolean sends = peer.equals(edge.signal().receiver());
        String label = edge.signal().label();
        return member < 0
                ? new Offer(node, arc, new Action(sends, peer, CountedView.NO_CELL, label), -1)
                : new Offer(
                        node,
                        arc,
                        new Action(sends, RoleId.of(peer.name()), arc.tagOf(member), label),
                        arc.flux().picked()[member]);
    }

    List<Offer> offersAt(int node) {
        return exitsOf(node).offers;
    }

    /** The role's own {@code gone} at a node, once for each receiver. */
    List<Arc> leavingAt(int node) {
        return exitsOf(node).leaving;
    }

    Unfolding.Node nodeAt(int node) {
        return graph.at(nodes.get(node)).node();
    }

    BitSet numbersOf(List<Census> some) {
        BitSet numbers = new BitSet();
        some.forEach(node -> numbers.set(nodes.numberOf(node)));
        return numbers;
    }

    /** The nodes that hidden messages lead to, from those that are {@code passable}. */
    BitSet closure(BitSet seeds, IntPredicate passable) {
        BitSet closure = Digraphs.reachable(seeds, node -> passable.test(node) ? exitsOf(node).hidden : new int[0]);
        graph.budget.spend(closure.cardinality());
        return closure;
    }

    /** Whether from each of the nodes, hidden messages are sure to lead to such an offer. */
    boolean canReach(BitSet from, Predicate<Offer> isWanted) {
        BitSet missing = (BitSet) from.clone();
        missing.andNot(Reach.sure(
                closure(from, node -> true), new BitSet(), nodes::get, node -> movesAt(node, isWanted), graph.budget));
        return missing.isEmpty();
    }

    private List<List<Reach.Step>> movesAt(int node, Predicate<Offer> isWanted) {
        Map<Integer, List<Reach.Step>> moves = new LinkedHashMap<>();
        List<Offer> offers = offersAt(node);
        List<Integer> unwanted = new ArrayList<>();
        int nextOffer = 0;
        for (Arc arc : exitsOf(node).arcs) {
            boolean isOffer = nextOffer < offers.size() && offers.get(nextOffer).arc == arc;
            if (isOffer && !isWanted.test(offers.get(nextOffer++))) {
                unwanted.add(arc.move());
            }
            moves.computeIfAbsent(arc.move(), move -> new ArrayList<>())
                    .add(new Reach.Step(
                            isOffer ? Reach.GOAL : nodes.numberOf(arc.target()),
                            arc.flux(),
                            arc.rule().edge().target().name() == null));
        }
        unwanted.forEach(moves::remove);
        return List.copyOf(moves.values());
    }
}
