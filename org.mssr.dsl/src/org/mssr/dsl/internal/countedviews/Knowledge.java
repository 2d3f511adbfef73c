package org.mssr.dsl.internal.countedviews;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.countedviews.Viewpoint.Action;
import org.mssr.dsl.internal.countedviews.Viewpoint.Offer;
import org.mssr.dsl.internal.counting.Census;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.protocol.CountedView;
import org.mssr.dsl.internal.protocol.Size;

/** One state of the subset construction: the counted nodes at which the protocol may be, for all that a role knows. */
final class Knowledge {
    final Viewpoint view;
    final BitSet nodes;
    final int[] active;
    final List<CountedView.Cell> cells = new ArrayList<>();
    final Map<Action, List<Offer>> offers = new LinkedHashMap<>();
    private final Map<Action, List<Integer>> orders = new LinkedHashMap<>();

    Knowledge(Viewpoint view, BitSet nodes) {
        this.view = view;
        this.nodes = nodes;
        this.active =
                nodes.stream().filter(node -> !view.offersAt(node).isEmpty()).toArray();
        Census any = view.nodes.get(nodes.nextSetBit(0));
        for (int at = 0; at < any.colours.length; at++) {
            int tag = CountedGraph.tag(any.colours[at]);
            if (tag == cells.size()) {
                Size size = view.graph.sizeOf(any.colours[at]);
                cells.add(new CountedView.Cell(size, countOf(any, tag, view.graph.many), view.isOwn(tag)));
            }
        }
        for (int node : active) {
            view.offersAt(node)
                    .forEach(offer -> offers.computeIfAbsent(offer.action(), action -> new ArrayList<>())
                            .add(offer));
        }
        offers.keySet().forEach(action -> orders.put(action, orderOf(action)));
    }

    /** How many members have a tag, up to {@code many}. */
    static int countOf(Census node, int tag, int many) {
        int count = 0;
        for (int at = 0; at < node.colours.length; at++) {
            count += CountedGraph.tag(node.colours[at]) == tag ? Math.abs(node.counts[at]) : 0;
        }
        return Math.min(count, many);
    }

    boolean sends() {
        return offers.keySet().iterator().next().sends();
    }

    /** Whether the action has one peer, whom the role knows. */
    boolean hasOnePeer(Action action) {
        return action.cell() == CountedView.NO_CELL || cells.get(action.cell()).count() == 1;
    }

    boolean hasSeveralPeers() {
        Action first = offers.keySet().iterator().next();
        return offers.keySet().stream()
                .anyMatch(action -> !action.peer().equals(first.peer())
                        || !among(action).equals(among(first))
                        || among(action).isEmpty() && (action.cell() != first.cell() || !hasOnePeer(action)));
    }

    /** See {@link CountedView.Move#among}. */
    List<Integer> among(Action action) {
        return orders.get(action);
    }

    private List<Integer> orderOf(Action action) {
        List<Offer> alike = offers.entrySet().stream()
                .filter(other -> isAlike(other.getKey(), action))
                .flatMap(other -> other.getValue().stream())
                .toList();
        Set<Integer> candidates =
                alike.stream().map(offer -> offer.action().cell()).collect(Collectors.toSet());
        if (alike.stream().noneMatch(this::isOrdered) || candidates.size() == 1 && hasOnePeer(action)) {
            return List.of();
        }
        for (Offer offer : alike) {
            Set<Integer> among = offer.arc().rule().among();
            SortedSet<Integer> known =
                    cellsWhere(offer.node(), colour -> among.contains(CountedGraph.tagged(colour, 0)));
            if (!isOrdered(offer) || !candidates.equals(known)) {
                throw Unproved.suspicion(offer.signal().origin().span(), view.role + " may not know whose turn it is");
            }
        }
        return List.copyOf(new TreeSet<>(candidates));
    }

    private static boolean isAlike(Action one, Action other) {
        return one.peer().equals(other.peer()) && one.label().equals(other.label());
    }

    private boolean isOrdered(Offer offer) {
        Unfolding.Edge edge = offer.arc().rule().edge();
        int member = view.graph.memberAt(
                edge,
                offer.action().sends()
                        ? edge.signal().receiver()
                        : edge.signal().sender());
        return member >= 0 && edge.members().get(member).equals(edge.leader());
    }

    /** The cells of the members whose colours pass the test at a node. Null if a cell has others too. */
    SortedSet<Integer> cellsWhere(int node, IntPredicate test) {
        SortedSet<Integer> inside = new TreeSet<>();
        SortedSet<Integer> outside = new TreeSet<>();
        for (int colour : view.nodes.get(node).colours) {
            (test.test(colour) ? inside : outside).add(CountedGraph.tag(colour));
        }
        return outside.removeAll(inside) ? null : inside;
    }

    /** The classes of a node for whose members it lacks the action. For a peer that is not counted, that is -1. */
    List<Integer> lacking(int node, Action action) {
        List<Offer> here = view.offersAt(node);
        List<Integer> classes = new ArrayList<>();
        if (!among(action).isEmpty() && here.stream().anyMatch(offer -> isAlike(offer.action(), action))) {
            return classes;
        }
        int[] colours = view.nodes.get(node).colours;
        for (int at = -1; at < colours.length; at++) {
            if (action.cell() == (at < 0 ? CountedView.NO_CELL : CountedGraph.tag(colours[at]))) {
                classes.add(at);
            }
        }
        here.stream()
                .filter(offer -> offer.action().equals(action))
                .forEach(offer -> classes.remove(Integer.valueOf(offer.peerClass())));
        return classes;
    }
}
