package org.mssr.dsl.internal.projection;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mssr.dsl.internal.graphs.Partition;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.View;

/** Merges the states of a view that behave alike. */
final class Minimiser {
    private record Edge(View.Key key, RoleId sender, Signal.Kind kind, List<Sort> sorts, int block) {}

    private record Behaviour(View.Kind kind, boolean isRace, Set<Edge> edges) {}

    private Minimiser() {}

    static View minimise(List<View.Position> states, Set<String> unreliable) {
        int[] blocks = Partition.coarsest(
                states.size(), state -> states.get(state).targets(), (state, now) -> behaviour(states.get(state), now));
        List<View.Position> merged = new ArrayList<>();
        for (int state = 0; state < states.size(); state++) {
            View.Position next = states.get(state);
            if (blocks[state] == merged.size()) {
                merged.add(renumbered(next, blocks));
                continue;
            }
            View.Position kept = merged.get(blocks[state]);
            String name = kept.name() != null ? kept.name() : next.name();
            merged.set(blocks[state], new View.Position(kept.kind(), kept.isRace(), kept.byKey(), name, kept.domain()));
        }
        return new View(merged, unreliable);
    }

    private static Behaviour behaviour(View.Position state, int[] blocks) {
        Set<Edge> edges = new HashSet<>();
        state.byKey()
                .forEach((key, transition) -> edges.add(new Edge(
                        key,
                        transition.signal().sender(),
                        transition.signal().kind(),
                        transition.signal().sorts(),
                        blocks[transition.target()])));
        return new Behaviour(state.kind(), state.isRace(), edges);
    }

    private static View.Position renumbered(View.Position state, int[] blocks) {
        Map<View.Key, View.Transition> transitions = new LinkedHashMap<>();
        state.byKey()
                .forEach((key, old) ->
                        transitions.put(key, new View.Transition(old.signal(), old.peer(), blocks[old.target()])));
        return new View.Position(
                state.kind(), state.isRace(), Collections.unmodifiableMap(transitions), state.name(), state.domain());
    }
}
