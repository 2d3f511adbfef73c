package org.mssr.dsl.internal.overtaking;

import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import java.util.ArrayList;
import java.util.List;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.Signal;

/** The nodes of a protocol, each with the states that one or two roles can be in on a path that leads there. */
final class Company {
    /** With a single role, both states are its own. */
    record Place(int node, int one, int other) {}

    private final Search<Place, Signal> search;
    private final ListMultimap<List<Integer>, Place> byFirst;

    Company(ProtocolGraph graph, Player one, Player other, Budget budget) {
        search = new Search<>(new Place(0, 0, 0), budget);
        while (search.hasNext()) {
            Place here = search.next();
            for (ProtocolGraph.Edge edge : graph.node(here.node).edges()) {
                Place next = new Place(
                        edge.target(), one.after(here.one, edge.signal()), other.after(here.other, edge.signal()));
                if (next.one != Player.LEFT && next.other != Player.LEFT) {
                    search.add(here, edge.signal(), next);
                }
            }
        }
        byFirst = Multimaps.index(search.places(), place -> List.of(place.node, place.one));
    }

    /** Nearest first. */
    List<Place> places() {
        return search.places();
    }

    /** Those that agree with a place on the node and on the first role's state. */
    List<Place> beside(Place place) {
        return byFirst.get(List.of(place.node, place.one));
    }

    /** A run without any waiting in a queue. */
    List<Action> runTo(Place place) {
        List<Action> run = new ArrayList<>();
        search.stepsTo(place).forEach(signal -> run.addAll(Action.bothEndsOf(signal)));
        return run;
    }
}
