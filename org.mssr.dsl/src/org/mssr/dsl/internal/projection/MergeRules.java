package org.mssr.dsl.internal.projection;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mssr.dsl.internal.graphs.IntList;
import org.mssr.dsl.internal.protocol.Conformance;

/** The first three conditions on a view state, which together say when the paper's merge is defined. */
final class MergeRules {
    private final Subsets subsets;
    private final IndexedGraph graph;
    private final BitSet needing;

    MergeRules(Subsets subsets) {
        this.subsets = subsets;
        this.graph = subsets.graph;
        this.needing = graph.needing(subsets.roleNumber);
        subsets.budget.spend(graph.size());
    }

    Optional<Conflict> check(int state) {
        Subsets.Subset subset = subsets.states.get(state);
        if (subset.active().length == 0) {
            return Optional.empty();
        }
        return oneDirectionAndPayload(state, subset).or(() -> {
            boolean sends = subset.moves().keySet().iterator().next().sends();
            int[] first = firstNodes(subset, sends);
            return knowsWhetherFinished(state, subset, first)
                    .or(() -> sends ? sendsAreAgreed(state, subset, first) : Optional.empty());
        });
    }

    private Optional<Conflict> oneDirectionAndPayload(int state, Subsets.Subset subset) {
        Map.Entry<Subsets.Action, Subsets.Move> first =
                subset.moves().entrySet().iterator().next();
        for (Map.Entry<Subsets.Action, Subsets.Move> entry : subset.moves().entrySet()) {
            Subsets.Offer offer = entry.getValue().first();
            if (entry.getKey().sends() != first.getKey().sends()) {
                return differentActions(state, first.getValue().first(), offer);
            }
            for (Subsets.Offer alike : entry.getValue().offers()) {
                if (alike != offer
                        && !Conformance.same(
                                offer.signal().sorts(), alike.signal().sorts())) {
                    return Optional.of(Conflict.between(Conflict.Reason.DIFFERENT_PAYLOADS, state, offer, alike));
                }
            }
        }
        return Optional.empty();
    }

    /** The nodes that are reached without passing a race that the role could have sent in. */
    private int[] firstNodes(Subsets.Subset subset, boolean sends) {
        IntList first = new IntList();
        subsets.walkHidden(subset.seeds(), node -> !(sends && graph.isRace(node) && isActive(node)), node -> {
            first.add(node);
            return true;
        });
        return first.toArray();
    }

    private Optional<Conflict> knowsWhetherFinished(int state, Subsets.Subset subset, int[] first) {
        for (int node : first) {
            if (!needing.get(node)) {
                Subsets.Offer offer = subset.moves().values().iterator().next().first();
                return Optional.of(new Conflict(Conflict.Reason.MAY_BE_FINISHED, state, offer, null, node));
            }
        }
        return Optional.empty();
    }

    private Optional<Conflict> sendsAreAgreed(int state, Subsets.Subset subset, int[] first) {
        for (int node : subset.active()) {
            List<Subsets.Offer> offers = subsets.offersAt(node);
            Set<Subsets.Action> missing = new LinkedHashSet<>(subset.moves().keySet());
            subsets.budget.spend(missing.size());
            if (graph.isRace(node)) {
                missing.removeIf(
                        action -> action.peer().equals(offers.get(0).signal().receiver()));
            } else {
                offers.forEach(offer -> missing.remove(subsets.actionOf(offer.signal())));
            }
            if (!missing.isEmpty()) {
                return lacks(state, node, missing);
            }
        }
        for (int node : first) {
            if (isActive(node) && graph.isRace(node)) {
                Set<Subsets.Action> missing = new LinkedHashSet<>(subset.moves().keySet());
                subsets.walkHidden(new int[] {node}, any -> true, later -> {
                    if (isActive(later)) {
                        subsets.offersAt(later).forEach(offer -> missing.remove(subsets.actionOf(offer.signal())));
                    }
                    return !missing.isEmpty();
                });
                if (!missing.isEmpty()) {
                    return lacks(state, node, missing);
                }
            }
        }
        return Optional.empty();
    }

    private Optional<Conflict> lacks(int state, int node, Set<Subsets.Action> missing) {
        Subsets.Move elsewhere =
                subsets.states.get(state).moves().get(missing.iterator().next());
        return differentActions(state, subsets.offersAt(node).get(0), elsewhere.first());
    }

    private static Optional<Conflict> differentActions(int state, Subsets.Offer one, Subsets.Offer other) {
        return Optional.of(Conflict.between(Conflict.Reason.DIFFERENT_ACTIONS, state, one, other));
    }

    private boolean isActive(int node) {
        return graph.isActive(node, subsets.roleNumber);
    }
}
