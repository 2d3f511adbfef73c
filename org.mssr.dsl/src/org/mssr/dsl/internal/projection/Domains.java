package org.mssr.dsl.internal.projection;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.Domain;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;

/** Finds and names the existential domains of a protocol. */
public final class Domains {
    private static final int MOST_NAMES = 4;

    private Domains() {}

    /** Races share a domain if they have the same name, whether the user gave it or it comes from their members. */
    static List<Domain> of(ProtocolGraph graph) {
        // All expansions of one `exists` belong together, although each may have other members.
        Map<Span, List<Integer>> byStatement = new LinkedHashMap<>();
        for (int node = 0; node < graph.nodes().size(); node++) {
            if (graph.node(node).isRace()
                    && !graph.node(node).edges().stream()
                            .allMatch(edge -> edge.signal().isGone())) {
                byStatement
                        .computeIfAbsent(graph.node(node).origin().span(), span -> new ArrayList<>())
                        .add(node);
            }
        }
        Map<RoleId, Integer> declared = new HashMap<>();
        graph.roles().forEach(role -> declared.put(role, declared.size()));
        Function<List<Integer>, List<RoleId>> membersOf = races -> races.stream()
                .flatMap(race -> graph.node(race).edges().stream())
                .filter(edge -> !edge.signal().isGone())
                .map(edge -> edge.signal().sender())
                .distinct()
                .sorted(Comparator.comparing(declared::get))
                .toList();
        Map<String, List<Integer>> byName = new LinkedHashMap<>();
        for (List<Integer> races : byStatement.values()) {
            String given = graph.node(races.get(0)).domain();
            byName.computeIfAbsent(given != null ? given : nameFor(membersOf.apply(races)), name -> new ArrayList<>())
                    .addAll(races);
        }
        return byName.entrySet().stream()
                .map(entry -> new Domain(entry.getKey(), membersOf.apply(entry.getValue()), entry.getValue()))
                .toList();
    }

    /** The name of a domain that the user has not named. */
    public static String nameFor(List<RoleId> members) {
        List<String> names = members.stream().map(RoleId::name).distinct().toList();
        if (names.size() == 1) {
            return "Any" + names.get(0);
        }
        return names.size() <= MOST_NAMES
                ? String.join("Or", names)
                : String.join("Or", names.subList(0, MOST_NAMES - 1)) + "OrOther";
    }
}
