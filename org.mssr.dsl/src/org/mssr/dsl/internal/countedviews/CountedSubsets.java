package org.mssr.dsl.internal.countedviews;

import com.google.common.collect.Comparators;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.countedviews.Viewpoint.Action;
import org.mssr.dsl.internal.countedviews.Viewpoint.Offer;
import org.mssr.dsl.internal.counting.Census;
import org.mssr.dsl.internal.counting.Sample;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.CountedView;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;

/** The subset construction for one role or family, on counted nodes. */
final class CountedSubsets {
    private static final int STATE_COST = 50;

    /** A state, and the cell that each tag of its seeds has become. */
    private record Arrival(int state, Map<Integer, Integer> cells) {}

    final Viewpoint view;
    final List<Knowledge> states = new ArrayList<>();
    private final CountedGraph graph;
    private final Numbering<BitSet> closures = new Numbering<>();
    private final Map<BitSet, Arrival> arrivals = new HashMap<>();
    private final BitSet inexact = new BitSet();
    private final List<Integer> starts = new ArrayList<>();

    /** Those of each state, in the order of its actions. */
    final List<List<CountedView.Move>> moves = new ArrayList<>();

    CountedSubsets(Viewpoint view) {
        this.view = view;
        this.graph = view.graph;
        addStarts();
        while (moves.size() < states.size()) {
            Knowledge state = states.get(moves.size());
            moves.add(state.offers.keySet().stream()
                    .map(action -> move(state, action))
                    .toList());
        }
        if (!graph.protocol.unreliable().isEmpty()) {
            new CountedWins(states, moves).check();
        }
    }

    /** The states that sends alone lead to, if none of them goes to {@code spared}, which may be null. */
    BitSet sendingOn(int start, RoleId spared) {
        BitSet starts = new BitSet();
        starts.set(start);
        BitSet reached = Digraphs.reachable(
                starts,
                state -> sendsAt(state).stream()
                        .filter(send -> send.cell() != CountedView.NO_CELL
                                || !send.peer().equals(spared))
                        .flatMap(send -> send.outcomes().stream())
                        .mapToInt(CountedView.Outcome::target)
                        .toArray());
        graph.budget.spend(reached.cardinality());
        return reached;
    }

    List<CountedView.Move> sendsAt(int state) {
        return moves.get(state).isEmpty() || !states.get(state).sends() ? List.of() : moves.get(state);
    }

    private void addStarts() {
        List<List<Integer>> choices = graph.sizes.stream()
                .map(size -> Sample.startCounts(size, graph.many, size.equals(view.size) ? 1 : 0))
                .toList();
        for (List<Integer> others : Lists.cartesianProduct(choices)) {
            int[] colours = new int[others.size() + 1];
            int[] counts = new int[colours.length];
            for (int size = 0; size < others.size(); size++) {
                colours[size + 1] = graph.colourOf(graph.sizes.get(size), size + 1);
                counts[size + 1] = others.get(size);
            }
            if (view.size != null) {
                colours[0] = graph.colourOf(view.size, 0);
                counts[0] = 1;
            }
            starts.add(arrive(List.of(graph.start(colours, counts))).state);
        }
    }

    private Arrival arrive(List<Census> seeds) {
        BitSet numbers = view.numbersOf(seeds);
        Arrival known = arrivals.get(numbers);
        if (known == null) {
            Map<Integer, Integer> cells = cellsOf(view.closure(numbers, node -> true));
            BitSet joined = view.numbersOf(seeds.stream()
                    .map(seed -> seed.recoloured(
                            colour -> CountedGraph.tagged(colour, cells.get(CountedGraph.tag(colour))), graph.many))
                    .toList());
            known = new Arrival(stateOf(joined), cells);
            arrivals.put(numbers, known);
        }
        return known;
    }

    /** Tags whose members can be in the same places become one cell. Sorting by those makes equal states look equal. */
    private Map<Integer, Integer> cellsOf(BitSet closure) {
        Map<Integer, SortedSet<Long>> whereabouts = new HashMap<>();
        closure.stream().mapToObj(view.nodes::get).forEach(node -> {
            for (int colour : node.colours) {
                int tag = CountedGraph.tag(colour);
                whereabouts
                        .computeIfAbsent(tag, key -> new TreeSet<>())
                        .add(
                                view.isOwn(tag)
                                        ? -1
                                        : (long) node.control << Integer.SIZE | CountedGraph.tagged(colour, 0));
            }
        });
        SortedSet<SortedSet<Long>> distinct =
                new TreeSet<>(Comparators.lexicographical(Comparator.<Long>naturalOrder()));
        distinct.addAll(whereabouts.values());
        if (distinct.size() >= Viewpoint.PINNED) {
            throw Unproved.obstacle(graph.protocol.span(), view.role + " tells too many members apart");
        }
        Map<Integer, Integer> cells = new HashMap<>();
        whereabouts.forEach((tag, its) -> cells.put(tag, distinct.headSet(its).size()));
        return cells;
    }

    private int stateOf(BitSet seeds) {
        BitSet closure = view.closure(seeds, node -> true);
        int number = closures.numberOf(closure);
        if (number == states.size()) {
            graph.budget.spend(STATE_COST);
            states.add(new Knowledge(view, closure));
        }
        CountedRules rules = new CountedRules(states.get(number), seeds);
        rules.check();
        if (!rules.isExact()) {
            inexact.set(number);
        }
        return number;
    }

    private CountedView.Move move(Knowledge state, Action action) {
        List<Offer> offers = state.offers.get(action);
        boolean isOwn = action.cell() != CountedView.NO_CELL && view.isOwn(action.cell());
        SortedMap<Integer, List<Offer>> byOthers = new TreeMap<>();
        for (Offer offer : offers) {
            int others = isOwn ? 0 : Knowledge.countOf(offer.arc().target(), action.cell(), graph.many);
            byOthers.computeIfAbsent(others, count -> new ArrayList<>()).add(offer);
        }
        List<CountedView.Outcome> outcomes = new ArrayList<>();
        byOthers.forEach((others, alike) -> {
            Arrival arrival =
                    arrive(alike.stream().map(offer -> offer.arc().target()).toList());
            outcomes.add(new CountedView.Outcome(
                    others,
                    arrival.state,
                    IntStream.range(0, state.cells.size())
                            .mapToObj(cell -> isOwn && cell == 0
                                    ? CountedView.NO_CELL
                                    : arrival.cells.getOrDefault(cell, CountedView.NO_CELL))
                            .toList(),
                    arrival.cells.getOrDefault(isOwn ? 0 : Viewpoint.PEER, CountedView.NO_CELL),
                    skipped(alike)));
        });
        List<CountedView.SetPart> parts = offers.stream()
                .map(offer -> offer.arc().rule().edge().set())
                .map(set -> set.sends() == action.sends() ? CountedView.SetPart.NONE : set.part())
                .distinct()
                .toList();
        return new CountedView.Move(
                Signal.merged(Lists.transform(offers, Offer::signal)),
                action.peer(),
                action.cell(),
                state.among(action),
                parts.size() == 1 ? parts.get(0) : CountedView.SetPart.NONE,
                outcomes);
    }

    /** The set's end of a skipped message has no index, so only the single role at the other end is told. */
    private List<Signal> skipped(List<Offer> offers) {
        List<List<Signal>> all = offers.stream()
                .map(offer -> offer.arc().rule().edge().skipped().stream()
                        .filter(signal -> view.size == null && signal.involves(view.role))
                        .toList())
                .toList();
        boolean agree = all.stream()
                        .map(signals -> Lists.transform(
                                signals, signal -> signal.origin().span()))
                        .distinct()
                        .count()
                == 1;
        return agree ? all.get(0) : List.of();
    }

    /** {@code domains} gives the name of each race's domain. */
    CountedView finish(Map<Span, String> domains) {
        return new CountedView(
                view.role,
                view.size,
                List.copyOf(starts),
                IntStream.range(0, states.size())
                        .mapToObj(number -> state(number, domains))
                        .toList());
    }

    private CountedView.State state(int number, Map<Span, String> domains) {
        Knowledge state = states.get(number);
        if (state.active.length == 0) {
            return new CountedView.State(
                    View.Kind.END, false, state.cells, List.of(), null, null, List.of(), Map.of(), true);
        }
        List<Unfolding.Node> nodes =
                Arrays.stream(state.active).mapToObj(view::nodeAt).toList();
        List<String> domain =
                nodes.stream().map(node -> domains.get(node.span())).distinct().toList();
        return new CountedView.State(
                state.sends() ? View.Kind.SEND : View.Kind.RECEIVE,
                state.sends()
                        ? nodes.stream().allMatch(Unfolding.Node::isRace)
                        : nodes.stream().anyMatch(Unfolding.Node::isRace) || state.hasSeveralPeers(),
                state.cells,
                moves.get(number),
                Arrays.stream(state.active)
                        .boxed()
                        .sorted(Comparator.comparingInt(
                                node -> view.nodeAt(node).span().start()))
                        .map(node -> graph.nameOf(view.nodes.get(node)))
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null),
                domain.size() == 1 ? domain.get(0) : null,
                nodes.stream()
                        .map(Unfolding.Node::span)
                        .distinct()
                        .sorted(Comparator.comparingInt(Span::start))
                        .toList(),
                staticsOf(state),
                !inexact.get(number));
    }

    private Map<String, CountedView.Known> staticsOf(Knowledge state) {
        Map<String, CountedView.Known> common = null;
        for (int node : state.active) {
            Map<String, CountedView.Known> here = new LinkedHashMap<>();
            for (Unfolding.Static one : view.nodeAt(node).statics()) {
                SortedSet<Integer> cells = state.cellsWhere(node, colour -> CountedGraph.hasMark(colour, one.mark()));
                if (cells != null) {
                    here.put(one.name(), new CountedView.Known(List.copyOf(cells), one.isIndex()));
                }
            }
            common = common == null ? here : common;
            common.entrySet().retainAll(here.entrySet());
        }
        return common;
    }
}
