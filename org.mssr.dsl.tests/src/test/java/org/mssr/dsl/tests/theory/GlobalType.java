package org.mssr.dsl.tests.theory;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.ProtocolGraph;

/**
 * The transition system of global types. G-comm' and G-exist' rewrite every branch under a prefix; here such a step is
 * kept in {@code ahead} and skipped when its place is reached. G-rec is the graph's cycles.
 */
record GlobalType(ProtocolGraph graph, int node, List<Communication> ahead) {
    private record Place(int node, List<Communication> ahead) {}

    static GlobalType of(ProtocolGraph graph) {
        return new GlobalType(graph, 0, List.of());
    }

    Set<Communication> enabled() {
        return graph.signals()
                .map(Communication::of)
                .distinct()
                .filter(this::allows)
                .collect(Collectors.toSet());
    }

    /** Every path has to offer the step before any other message of its two roles. A path may also loop for ever. */
    boolean allows(Communication step) {
        Numbering<Place> reached = new Numbering<>();
        reached.add(new Place(node, ahead));
        boolean occurs = false;
        for (int next = 0; next < reached.size(); next++) {
            Place place = skipDone(reached.get(next));
            ProtocolGraph.Node here = graph.node(place.node);
            if (step.from(here) >= 0) {
                // G-comm and G-exist.
                occurs = true;
            } else if (step.meets(here) || here.edges().isEmpty()) {
                return false;
            } else {
                // G-comm' and G-exist'.
                here.edges().forEach(edge -> reached.add(new Place(edge.target(), place.ahead)));
            }
        }
        return occurs;
    }

    GlobalType after(Communication step) {
        Place place = skipDone(
                new Place(node, Stream.concat(ahead.stream(), Stream.of(step)).toList()));
        return new GlobalType(graph, place.node, place.ahead);
    }

    private Place skipDone(Place start) {
        int at = start.node;
        List<Communication> rest = new ArrayList<>(start.ahead);
        for (int next = 0; next < rest.size(); next++) {
            if (rest.get(next).meets(graph.node(at))) {
                at = rest.remove(next).from(graph.node(at));
                next = -1;
            }
        }
        return new Place(at, rest);
    }
}
