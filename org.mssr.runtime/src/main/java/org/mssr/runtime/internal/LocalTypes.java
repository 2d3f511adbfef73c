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
            boolean fits = pair.actual.edges.size() == pair.expected.edges.size()
                    && (pair.actual.kind == pair.expected.kind
                            || pair.actual.kind == Kind.OFFER && pair.expected.kind == Kind.SEND);
            for (Edge expected : pair.expected.edges) {
                Edge actual = pair.actual.edges(expected.message(), expected.peer().index).stream()
                        .filter(edge -> edge.cell() == ProtocolTable.NO_CELL)
                        .findFirst()
                        .orElse(null);
                fits = fits && actual != null && actual.sorts().equals(expected.sorts());
                if (fits) {
                    open.add(new Pair(role.states.get(actual.target()), self.states.get(expected.target())));
                }
            }
            if (!fits) {
                throw new IllegalArgumentException(role + " in state " + state.name + " is no " + local.name()
                        + ": its state " + pair.actual.name + " differs from " + pair.expected.name);
            }
        }
    }
}
