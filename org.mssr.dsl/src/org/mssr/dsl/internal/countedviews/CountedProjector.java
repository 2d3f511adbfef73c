package org.mssr.dsl.internal.countedviews;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.counting.Sample;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.projection.Domains;
import org.mssr.dsl.internal.protocol.CountedProjection;
import org.mssr.dsl.internal.protocol.RoleId;

/** Proves a protocol well formed at every value of its sizes, and gives its views. */
public final class CountedProjector {
    private CountedProjector() {}

    /** Expands each counted node, which is all the check that a local type needs. Throws {@link Unproved}. */
    public static void visit(Unfolding local, int many, Budget budget) {
        CountedGraph graph = new CountedGraph(local, many, budget);
        Lists.cartesianProduct(Lists.transform(graph.sizes, size -> Sample.startCounts(size, many, 0)))
                .forEach(counts -> graph.visitFrom(Ints.toArray(counts)));
    }

    /** Counts exactly below {@code many}. Throws {@link Unproved}. */
    public static CountedProjection project(Unfolding protocol, int many, Budget budget) {
        CountedGraph graph = new CountedGraph(protocol, many, budget);
        Map<RoleId, CountedSubsets> subsets = new LinkedHashMap<>();
        protocol.roles().forEach(role -> subsets.put(role, new CountedSubsets(new Viewpoint(graph, role))));
        CountedArrival arrival = new CountedArrival(subsets, false);
        subsets.values().forEach(role -> role.states.forEach(arrival::check));
        if (protocol.hasBuffer()) {
            new CountedOvertaking(subsets).check();
        }

        SortedMap<Span, Set<RoleId>> senders = new TreeMap<>(Comparator.comparingInt(Span::start));
        Map<Span, String> names = new HashMap<>();
        subsets.forEach((role, its) -> its.states.stream()
                .flatMap(state -> state.offers.values().stream().flatMap(List::stream))
                .filter(offer -> offer.action().sends())
                .map(offer -> its.view.nodeAt(offer.node()))
                .filter(Unfolding.Node::isRace)
                .forEach(race -> {
                    senders.computeIfAbsent(race.span(), span -> new LinkedHashSet<>())
                            .add(role);
                    names.put(race.span(), race.domain());
                }));
        Map<String, List<RoleId>> domains = new LinkedHashMap<>();
        senders.forEach((race, members) -> {
            String name = names.computeIfAbsent(race, unnamed -> Domains.nameFor(List.copyOf(members)));
            List<RoleId> earlier = domains.getOrDefault(name, List.of());
            domains.put(
                    name,
                    protocol.roles().stream()
                            .filter(role -> members.contains(role) || earlier.contains(role))
                            .toList());
        });
        return new CountedProjection(
                graph.sizes,
                many,
                subsets.values().stream().map(role -> role.finish(names)).toList(),
                domains,
                graph.sizes.stream()
                        .filter(size -> Openness.holds(graph, size))
                        .collect(Collectors.toCollection(LinkedHashSet::new)));
    }
}
