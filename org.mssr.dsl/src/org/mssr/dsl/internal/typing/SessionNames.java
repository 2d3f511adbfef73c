package org.mssr.dsl.internal.typing;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.values.Values;

/** Names the sessions of one report. Where one {@code new} has opened several, the later ones get a number. */
public final class SessionNames {
    private final Map<String, Numbering<Endpoint.Session>> alike = new HashMap<>();

    public String of(Endpoint.Id endpoint) {
        Endpoint.Session session = endpoint.session();
        int number =
                alike.computeIfAbsent(session.name(), name -> new Numbering<>()).numberOf(session);
        return new Endpoint.Id(
                        new Endpoint.Session(session.name() + (number == 0 ? "" : "#" + (number + 1)), 0),
                        endpoint.role())
                .toString();
    }

    /** Like {@code price(100)}. */
    public String message(String label, List<Object> payload) {
        return payload.isEmpty()
                ? label
                : payload.stream()
                        .map(value -> value instanceof Endpoint endpoint ? of(endpoint.id()) : Values.quote(value))
                        .collect(Collectors.joining(", ", label + "(", ")"));
    }
}
