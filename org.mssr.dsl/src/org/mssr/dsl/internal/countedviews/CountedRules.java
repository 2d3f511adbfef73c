package org.mssr.dsl.internal.countedviews;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.mssr.dsl.internal.countedviews.Viewpoint.Action;
import org.mssr.dsl.internal.countedviews.Viewpoint.Offer;
import org.mssr.dsl.internal.counting.Census;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.protocol.Conformance;

/**
 * The first three conditions on a view state. The counted nodes include all real ones, so what has to hold at each node
 * is checked at these, and what has to be reachable is checked for every real node that they stand for.
 */
final class CountedRules {
    private final Knowledge state;
    private final Viewpoint view;
    private final BitSet seeds;

    /** {@code seeds} are the nodes that the role's last message may have led to. */
    CountedRules(Knowledge state, BitSet seeds) {
        this.state = state;
        this.view = state.view;
        this.seeds = seeds;
    }

    void check() {
        if (state.active.length == 0) {
            return;
        }
        state.offers.forEach((action, alike) -> {
            require(action.sends() == state.sends(), alike.get(0), "whether to send or to receive");
            alike.forEach(offer -> require(
                    Conformance.same(
                            offer.signal().sorts(), alike.get(0).signal().sorts()),
                    offer,
                    "what this message carries"));
        });
        BitSet first = view.closure(seeds, node -> !state.sends() || !isActiveRace(node));
        require(
                view.canReach(first, offer -> true),
                view.offersAt(state.active[0]).get(0),
                "whether it has finished");
        if (state.sends()) {
            BitSet firstRaces = new BitSet();
            first.stream().filter(this::isActiveRace).forEach(firstRaces::set);
            state.offers.forEach(
                    (action, alike) -> require(isAgreed(action, firstRaces), alike.get(0), "what to send"));
        }
    }

    private boolean isActiveRace(int node) {
        return !view.offersAt(node).isEmpty() && view.nodeAt(node).isRace();
    }

    private boolean isAgreed(Action send, BitSet firstRaces) {
        for (int node : state.active) {
            Action there = view.offersAt(node).get(0).action();
            boolean isAgreed = view.nodeAt(node).isRace()
                    ? there.peer().equals(send.peer())
                            && (state.among(send).isEmpty()
                                    ? there.cell() == send.cell() && state.hasOnePeer(send)
                                    : state.lacking(node, send).isEmpty())
                    : state.lacking(node, send).isEmpty();
            if (!isAgreed) {
                return false;
            }
        }
        return isEverywhere(send)
                || view.canReach(firstRaces, offer -> offer.action().equals(send));
    }

    private boolean isEverywhere(Action action) {
        return Arrays.stream(state.active)
                .allMatch(node -> state.lacking(node, action).isEmpty());
    }

    /** Whether the plain view has each of the state's messages, with each member of its cell. */
    boolean isExact() {
        return state.active.length == 0
                || state.sends()
                || state.offers.keySet().stream().allMatch(action -> isEverywhere(action) || canCome(action));
    }

    private boolean canCome(Action action) {
        if (state.hasOnePeer(action)) {
            return view.canReach(seeds, offer -> offer.action().equals(action));
        }
        List<Census> pinned = new ArrayList<>();
        seeds.stream().mapToObj(view.nodes::get).forEach(seed -> {
            for (int at = 0; at < seed.colours.length; at++) {
                if (CountedGraph.tag(seed.colours[at]) == action.cell()) {
                    pinned.addAll(view.graph.pinned(seed, at, Viewpoint.PINNED));
                }
            }
        });
        Action wanted = new Action(false, action.peer(), Viewpoint.PINNED, action.label());
        return view.canReach(view.numbersOf(pinned), offer -> offer.action().equals(wanted));
    }

    private void require(boolean holds, Offer at, String doubt) {
        if (!holds) {
            throw Unproved.suspicion(at.signal().origin().span(), view.role + " may not know " + doubt);
        }
    }
}
