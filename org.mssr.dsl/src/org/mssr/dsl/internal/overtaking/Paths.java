package org.mssr.dsl.internal.overtaking;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;

/** Looks for a path of the protocol that has each role's steps as the start of its part. */
final class Paths {
    /** A node, and how many of each role's steps the path to it has had. */
    private record Place(int node, List<Integer> done) {}

    private Paths() {}

    /** A shortest one. */
    static Optional<List<Signal>> through(ProtocolGraph graph, Map<RoleId, List<Run.Step>> parts, Budget budget) {
        List<List<Run.Step>> steps = List.copyOf(parts.values());
        List<Integer> all = steps.stream().map(List::size).toList();
        Search<Place, Signal> search = new Search<>(new Place(0, Collections.nCopies(steps.size(), 0)), budget);
        while (search.hasNext()) {
            Place place = search.next();
            if (place.done.equals(all)) {
                return Optional.of(search.stepsTo(place));
            }
            for (ProtocolGraph.Edge edge : graph.node(place.node).edges()) {
                budget.spend(steps.size());
                after(place.done, edge.signal(), steps)
                        .ifPresent(done -> search.add(place, edge.signal(), new Place(edge.target(), done)));
            }
        }
        return Optional.empty();
    }

    /** Empty if one end of the message has done something else. */
    private static Optional<List<Integer>> after(List<Integer> before, Signal signal, List<List<Run.Step>> steps) {
        List<Integer> done = new ArrayList<>(before);
        for (int role = 0; role < steps.size(); role++) {
            if (done.get(role) < steps.get(role).size()) {
                Action next = steps.get(role).get(done.get(role)).action();
                if (next.isEndOf(signal)) {
                    done.set(role, done.get(role) + 1);
                } else if (Action.isOf(next.role(), signal)) {
                    return Optional.empty();
                }
            }
        }
        return Optional.of(done);
    }
}
