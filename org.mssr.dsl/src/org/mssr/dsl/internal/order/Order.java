package org.mssr.dsl.internal.order;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.graphs.IntList;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.SessionNames;

/**
 * U, M and R for one system. R is kept as a graph in which each event leads to the prefixes that follow it, and each
 * prefix to its first events, so it stays as small as the program even where it has quadratically many pairs.
 */
public final class Order {
    static final int START = 0;

    /** One pair of R. */
    public record Precedence(Event earlier, Event later) {}

    private record Mobility(Event event, Endpoint.Id channel, Map<Ordering.Link, Integer> history) {}

    private record Reception(Event event, String variable, Endpoint.Id channel) {}

    private final List<Set<Integer>> successors = new ArrayList<>(List.of(new LinkedHashSet<>()));
    private final Map<Event, Integer> vertices = new LinkedHashMap<>();
    private final Map<Integer, Event> events = new HashMap<>();
    private final Map<Event, Span> spans = new HashMap<>();
    private final Set<Mobility> mobilities = new LinkedHashSet<>();
    private final Set<Reception> receptions = new LinkedHashSet<>();
    private final Set<String> doubts = new LinkedHashSet<>();

    int addPrefix() {
        successors.add(new LinkedHashSet<>());
        return successors.size() - 1;
    }

    void connect(int from, int to) {
        successors.get(from).add(to);
    }

    void addEvent(int prefix, Event event, Span span) {
        connect(prefix, vertices.computeIfAbsent(event, key -> addPrefix()));
        events.put(vertexOf(event), event);
        spans.putIfAbsent(event, span);
    }

    boolean has(Event event) {
        return vertices.containsKey(event);
    }

    int vertexOf(Event event) {
        return vertices.get(event);
    }

    void addMobility(Event event, Endpoint.Id channel, Map<Ordering.Link, Integer> history) {
        mobilities.add(new Mobility(event, channel, history));
    }

    void addReception(Event event, String variable, Endpoint.Id channel) {
        receptions.add(new Reception(event, variable, channel));
    }

    void addDoubt(String reason) {
        doubts.add(reason);
    }

    /** Why an acyclic R would not prove the system free. Each completes "because". */
    public Set<String> doubts() {
        return doubts;
    }

    public boolean provesFree() {
        return doubts.isEmpty() && cycle().isEmpty();
    }

    public Span spanOf(Event event) {
        return spans.get(event);
    }

    /** U. */
    public List<Event> least() {
        return after(START);
    }

    /** R, before its closure. */
    public List<Precedence> relation() {
        return vertices.keySet().stream()
                .flatMap(event -> after(vertexOf(event)).stream().map(later -> new Precedence(event, later)))
                .toList();
    }

    /** M, in the paper's notation. */
    List<String> mobility(SessionNames names) {
        Stream<String> sends = mobilities.stream()
                .map(moved -> "(" + moved.event.fields(names) + ", " + names.of(moved.channel) + ", "
                        + moved.history.entrySet().stream()
                                .map(link -> "(" + names.of(link.getKey().endpoint()) + "["
                                        + link.getKey().peer() + "], " + link.getValue() + ")")
                                .collect(Collectors.joining(", ", "{", "}"))
                        + ")");
        return Stream.concat(
                        sends,
                        receptions.stream().map(got -> "(" + got.event.fields(names) + ", " + got.variable + ", {})"))
                .distinct()
                .toList();
    }

    /** What Unify has put for each variable. */
    List<String> substitutions(SessionNames names) {
        return receptions.stream()
                .filter(got -> vertices.containsKey(got.event.dual()))
                .map(got -> got.variable + " := " + names.of(got.channel))
                .distinct()
                .toList();
    }

    private List<Event> after(int vertex) {
        List<Event> found = new ArrayList<>();
        Numbering<Integer> reached = new Numbering<>();
        successors.get(vertex).forEach(reached::add);
        for (int next = 0; next < reached.size(); next++) {
            Event event = events.get(reached.get(next));
            if (event != null) {
                found.add(event);
            } else {
                successors.get(reached.get(next)).forEach(reached::add);
            }
        }
        return found;
    }

    /** A short cycle of R in which an event and its dual count as one, or the empty list. */
    public List<Precedence> cycle() {
        int[] merged = new int[successors.size()];
        Arrays.setAll(
                merged,
                vertex -> events.containsKey(vertex)
                        ? vertices.getOrDefault(events.get(vertex).rendezvous(), vertex)
                        : vertex);
        IntList[] edges = new IntList[merged.length];
        Arrays.setAll(edges, vertex -> new IntList());
        for (int vertex = 0; vertex < merged.length; vertex++) {
            for (int target : successors.get(vertex)) {
                edges[merged[vertex]].add(merged[target]);
            }
        }
        BitSet cyclic = Digraphs.onCycles(merged.length, vertex -> edges[vertex].toArray());
        return vertices.keySet().stream()
                .filter(event -> cyclic.get(merged[vertexOf(event)]))
                .findFirst()
                .map(this::cycleThrough)
                .orElse(List.of());
    }

    private List<Precedence> cycleThrough(Event start) {
        Map<Event, Precedence> reachedBy = new HashMap<>();
        Deque<Event> open = new ArrayDeque<>(List.of(start));
        while (!reachedBy.containsKey(start.rendezvous())) {
            Event either = open.remove();
            for (Event event : List.of(either, either.dual())) {
                for (Event later : vertices.containsKey(event) ? after(vertexOf(event)) : List.<Event>of()) {
                    if (reachedBy.putIfAbsent(later.rendezvous(), new Precedence(event, later)) == null) {
                        open.add(later);
                    }
                }
            }
        }
        Deque<Precedence> cycle = new ArrayDeque<>(List.of(reachedBy.get(start.rendezvous())));
        while (!cycle.getFirst().earlier.rendezvous().equals(start.rendezvous())) {
            cycle.addFirst(reachedBy.get(cycle.getFirst().earlier.rendezvous()));
        }
        return List.copyOf(cycle);
    }
}
