package org.mssr.dsl.internal.projection;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.Signal;

/**
 * The choice or race at which the two sides of a conflict part, unseen by the role.
 *
 * @param one the branch that leads to the conflict's first place
 * @param other the branch that leads to its second
 */
record Fork(ProtocolGraph.Node node, Signal one, Signal other) {
    /** A node, and how many of the role's own messages came before it. */
    private record Visit(int node, int seen) {}

    private record Step(Visit from, int edge) {}

    /** Searches the runs in which the role sees just the messages that first led it to the conflict's state. */
    static Fork of(Subsets subsets, Conflict conflict) {
        List<Subsets.Action> history = new ArrayList<>();
        for (Subsets.Subset at = subsets.states.get(conflict.state()); at.parent() >= 0; ) {
            history.add(at.arrival());
            at = subsets.states.get(at.parent());
        }
        Collections.reverse(history);
        Map<Visit, Step> reachedBy = search(subsets, history);
        List<Step> one = pathTo(reachedBy, new Visit(conflict.one().node(), history.size()), conflict.one());
        List<Step> other = pathTo(reachedBy, new Visit(conflict.otherNode(), history.size()), conflict.other());
        int shared = 0;
        while (one.get(shared).equals(other.get(shared))) {
            shared++;
        }
        IndexedGraph graph = subsets.graph;
        int node = one.get(shared).from.node;
        return new Fork(
                graph.graph.node(node),
                graph.signal(node, one.get(shared).edge),
                graph.signal(node, other.get(shared).edge));
    }

    private static Map<Visit, Step> search(Subsets subsets, List<Subsets.Action> history) {
        IndexedGraph graph = subsets.graph;
        Map<Visit, Step> reachedBy = new HashMap<>();
        Numbering<Visit> visits = new Numbering<>();
        visits.add(new Visit(0, 0));
        for (int next = 0; next < visits.size(); next++) {
            Visit visit = visits.get(next);
            subsets.budget.spend(10L * graph.targets[visit.node].length);
            for (int edge = 0; edge < graph.targets[visit.node].length; edge++) {
                boolean isHidden = graph.isHidden(visit.node, edge, subsets.roleNumber);
                if (isHidden
                        || visit.seen < history.size()
                                && graph.involves(visit.node, edge, subsets.roleNumber)
                                && history.get(visit.seen).equals(subsets.actionOf(graph.signal(visit.node, edge)))) {
                    Visit target = new Visit(graph.targets[visit.node][edge], visit.seen + (isHidden ? 0 : 1));
                    if (visits.add(target)) {
                        reachedBy.put(target, new Step(visit, edge));
                    }
                }
            }
        }
        return reachedBy;
    }

    private static List<Step> pathTo(Map<Visit, Step> reachedBy, Visit end, Subsets.Offer last) {
        List<Step> path = new ArrayList<>();
        if (last != null) {
            path.add(new Step(end, last.edge()));
        }
        for (Step step = reachedBy.get(end); step != null; step = reachedBy.get(step.from)) {
            path.add(step);
        }
        Collections.reverse(path);
        return path;
    }
}
