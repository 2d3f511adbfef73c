package org.mssr.runtime.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;

/** Checks that an endpoint can be used as a local type. */
final class LocalTypes {
    private static final Map<String, ProtocolTable> TABLES = new ConcurrentHashMap<>();

    private record Pair(State actual, State expected) {}

    private LocalTypes() {}

    static void require(Role role, State state, String table) {
        ProtocolTable local = TABLES.computeIfAbsent(table, ProtocolTable::parse);
        Role self = local.roles().iterator().next();
        Set<Pair> seen = new HashSet<>();
        Deque<Pair> open = new ArrayDeque<>(List.of(new Pair(state, self.states.get(0))));
        while (!open.isEmpty()) {
            Pair pair = open.remove();
            if (!seen.add(pair)) {
                continue;
            }
            // The holder may send less, and has to be ready for at least what can come.
            boolean receives = pair.actual.kind == Kind.RECEIVE;
            boolean fits = pair.actual.kind == pair.expected.kind
                    || pair.actual.kind == Kind.OFFER && pair.expected.kind == Kind.SEND;
            for (Edge edge : (receives ? pair.actual : pair.expected).edges) {
                Edge twin = twinIn(receives ? pair.expected : pair.actual, edge);
                fits = fits && twin != null;
                if (fits) {
                    open.add(new Pair(
                            role.states.get((receives ? edge : twin).target()),
                            self.states.get((receives ? twin : edge).target())));
                }
            }
            if (!fits) {
                throw new IllegalArgumentException(role + " in state " + state.name + " is no " + local.name()
                        + ": its state " + pair.actual.name + " differs from " + pair.expected.name);
            }
        }
    }

    /** Null if there is none. A local type cannot speak of the members of a counted family. */
    private static Edge twinIn(State state, Edge edge) {
        return state.edges(edge.message(), edge.peer().index).stream()
                .filter(twin -> twin.cell() == ProtocolTable.NO_CELL && edge.cell() == ProtocolTable.NO_CELL)
                .filter(twin -> twin.sorts().equals(edge.sorts()))
                .findFirst()
                .orElse(null);
    }
}
