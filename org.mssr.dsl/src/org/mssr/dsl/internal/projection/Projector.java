package org.mssr.dsl.internal.projection;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.protocol.Domain;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.View;

/** Projects a protocol onto each of its roles, or says why it is not well formed. */
public final class Projector {
    /** Later conflicts of a role mostly follow from the first few, and explaining one takes a search. */
    private static final int MOST_CONFLICTS_PER_ROLE = 50;

    private record Mistake(Diagnostic diagnostic, Set<RoleId> roles) {}

    private final ProtocolGraph graph;
    private final Map<RoleId, Subsets> subsets = new LinkedHashMap<>();
    private final Map<Span, Mistake> mistakes = new LinkedHashMap<>();

    private Projector(ProtocolGraph graph, Budget budget) {
        this.graph = graph;
        IndexedGraph indexed = new IndexedGraph(graph);
        graph.roles().forEach(role -> subsets.put(role, new Subsets(indexed, role, budget)));
    }

    /** Empty if the protocol is unprojectable, which is reported once for each choice that a role cannot follow. */
    public static Optional<Projection> project(ProtocolGraph graph, Budget budget, Consumer<Diagnostic> problems) {
        Projector projector = new Projector(graph, budget);
        projector.subsets.values().forEach(projector::check);
        projector.mistakes.values().forEach(mistake -> problems.accept(withOtherRoles(mistake)));
        return projector.mistakes.isEmpty() ? Optional.of(projector.views(Domains.of(graph))) : Optional.empty();
    }

    /** The views of a graph that needs no check: that of a {@code local}, in which no message is hidden. */
    public static Projection unchecked(ProtocolGraph graph, Budget budget) {
        return new Projector(graph, budget).views(List.of());
    }

    private void check(Subsets role) {
        MergeRules merge = new MergeRules(role);
        EarlyArrival arrival = new EarlyArrival(role, subsets);
        FalseWins falseWins = new FalseWins(role);
        int conflicts = 0;
        for (int state = 0; state < role.states.size() && conflicts < MOST_CONFLICTS_PER_ROLE; state++) {
            int checked = state;
            Optional<Conflict> conflict =
                    merge.check(state).or(() -> arrival.check(checked)).or(() -> falseWins.check(checked));
            if (conflict.isPresent()) {
                conflicts++;
                Fork fork = Fork.of(role, conflict.get());
                ConflictReport report = new ConflictReport(role.role, conflict.get(), fork, graph.unreliable());
                mistakes.computeIfAbsent(
                                fork.node().origin().span(),
                                span -> new Mistake(report.diagnostic(), new LinkedHashSet<>()))
                        .roles
                        .add(role.role);
            }
        }
    }

    private static Diagnostic withOtherRoles(Mistake mistake) {
        List<RoleId> others = mistake.roles.stream().skip(1).toList();
        return others.isEmpty()
                ? mistake.diagnostic
                : mistake.diagnostic.withNote(Words.and(others) + " cannot tell these branches apart either.");
    }

    private Projection views(List<Domain> domains) {
        String[] domainOf = new String[graph.nodes().size()];
        domains.forEach(domain -> domain.races().forEach(race -> domainOf[race] = domain.name()));
        Map<RoleId, View> views = new LinkedHashMap<>();
        subsets.forEach((role, its) -> views.put(
                role,
                Minimiser.minimise(
                        its.states.stream()
                                .map(subset -> position(subset, domainOf))
                                .toList(),
                        graph.unreliable())));
        return new Projection(graph, Collections.unmodifiableMap(views), domains);
    }

    private View.Position position(Subsets.Subset subset, String[] domainOf) {
        if (subset.moves().isEmpty()) {
            return new View.Position(View.Kind.END, false, Map.of(), null, null);
        }
        Map<View.Key, View.Transition> transitions = new LinkedHashMap<>();
        subset.moves()
                .forEach((action, move) -> transitions.put(
                        action.key(), new View.Transition(move.signal(), action.peer(), move.target())));
        boolean sends = subset.moves().keySet().iterator().next().sends();
        int races = 0;
        String name = null;
        String domain = domainOf[subset.active()[0]];
        for (int node : subset.active()) {
            races += graph.node(node).isRace() ? 1 : 0;
            name = name != null ? name : graph.node(node).name();
            domain = Objects.equals(domain, domainOf[node]) ? domain : null;
        }
        boolean isRace = sends
                ? races == subset.active().length
                : races > 0
                        || transitions.keySet().stream()
                                        .map(View.Key::peer)
                                        .distinct()
                                        .count()
                                > 1;
        return new View.Position(sends ? View.Kind.SEND : View.Kind.RECEIVE, isRace, transitions, name, domain);
    }
}
