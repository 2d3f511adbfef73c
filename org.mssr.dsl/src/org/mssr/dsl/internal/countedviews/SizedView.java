package org.mssr.dsl.internal.countedviews;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.CountedView;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.values.IntSet;
import org.mssr.dsl.internal.values.Members;

/** A counted view at one size, as a plain view whose states are made when they are first needed. */
public final class SizedView extends View {
    /** A counted state, with the indices of each of its cells. */
    public record Filled(int state, List<IntSet> cells) {}

    private final SizedViews siblings;
    private final CountedView counted;
    private final RoleId role;
    private final Map<Size, Long> sizes;
    private final int many;
    private final boolean isSample;
    private final Numbering<Filled> filled = new Numbering<>();
    private final Map<Integer, Position> positions = new HashMap<>();

    SizedView(SizedViews siblings, CountedView counted, RoleId role, Map<Size, Long> sizes) {
        super(
                List.of(),
                siblings.unreliable,
                counted.states().stream()
                        .flatMap(state -> state.moves().stream())
                        .map(CountedView.Move::signal));
        this.siblings = siblings;
        this.counted = counted;
        this.many = siblings.counted.many();
        this.isSample = siblings.areSamples;
        this.role = role;
        this.sizes = sizes;
        long total = siblings.counted.sizes().stream().mapToLong(sizes::get).sum();
        filled.add(counted.starts().stream()
                .map(this::alikeAt)
                .filter(start -> fits(start)
                        && start.cells.stream().mapToLong(IntSet::size).sum() == total)
                .findFirst()
                .orElseThrow(this::impossible));
    }

    /** A state with all indices but the role's own in each cell, which is right if it has one such cell for a size. */
    public Filled alikeAt(int state) {
        IntSet own = IntSet.range(role.index(), role.index());
        Function<CountedView.Cell, IntSet> indices = cell -> {
            IntSet all = IntSet.range(1, sizes.get(cell.size()));
            return cell.isOwn() ? own : cell.size().equals(role.size()) ? all.without(own) : all;
        };
        return new Filled(
                state, counted.states().get(state).cells().stream().map(indices).toList());
    }

    /** The same view for members that are no sample. */
    public SizedView inOrder() {
        return new SizedViews(siblings.counted, siblings.protocol, siblings.unreliable, false).of(role, sizes);
    }

    private boolean fits(Filled state) {
        List<CountedView.Cell> cells = counted.states().get(state.state).cells();
        return IntStream.range(0, cells.size())
                .allMatch(cell -> cells.get(cell).count()
                        == Math.min(many, state.cells.get(cell).size()));
    }

    private Unproved impossible() {
        return Unproved.suspicion(siblings.protocol, "its views and its processes may disagree on a count");
    }

    public SizedViews siblings() {
        return siblings;
    }

    public Filled filled(int number) {
        return filled.get(number);
    }

    public int numberOf(Filled state) {
        return filled.numberOf(state);
    }

    public CountedView.State countedState(int number) {
        return counted.states().get(filled.get(number).state);
    }

    @Override
    public boolean dependsOnSize(int number) {
        return isSample && countedState(number).moves().stream().anyMatch(move -> move.cell() != CountedView.NO_CELL);
    }

    /** The indices of which a message's peer has to be the least. Empty if it can be any. */
    public IntSet among(int number, Key message) {
        return countedState(number).moves().stream()
                .filter(move -> move.peer().name().equals(message.peer().name())
                        && move.signal().label().equals(message.label()))
                .findFirst()
                .map(move -> union(number, move.among()))
                .orElseThrow();
    }

    private IntSet union(int number, List<Integer> cells) {
        return cells.stream().map(filled.get(number).cells::get).reduce(Members.NONE, IntSet::with);
    }

    @Override
    public Position state(int number) {
        return positions.computeIfAbsent(number, this::position);
    }

    private Position position(int number) {
        Filled from = filled.get(number);
        CountedView.State state = countedState(number);
        Map<Key, Transition> transitions = new LinkedHashMap<>();
        for (CountedView.Move move : state.moves()) {
            if (move.cell() == CountedView.NO_CELL) {
                put(transitions, new Transition(move.signal(), move.peer(), target(from, move, Members.NONE)));
                continue;
            }
            boolean isForLeast = !isSample && !move.among().isEmpty();
            long least = isForLeast ? union(number, move.among()).iterator().next() : 0;
            for (long index : from.cells.get(move.cell())) {
                if (!isForLeast || index == least) {
                    RoleId peer = new RoleId(
                            move.peer().name(),
                            (int) index,
                            state.cells().get(move.cell()).size());
                    put(
                            transitions,
                            new Transition(move.signal(), peer, target(from, move, IntSet.range(index, index))));
                }
            }
        }
        return new Position(state.kind(), state.isRace(), transitions, state.name(), state.domain());
    }

    private static void put(Map<Key, Transition> transitions, Transition transition) {
        transitions.put(transition.key(), transition);
    }

    private int target(Filled from, CountedView.Move move, IntSet peer) {
        boolean hasCell = move.cell() != CountedView.NO_CELL;
        CountedView.Outcome outcome = move.outcome(
                hasCell ? Math.min(many, from.cells.get(move.cell()).size() - 1) : 0);
        if (outcome == null) {
            throw impossible();
        }
        List<IntSet> cells = new ArrayList<>(Collections.nCopies(
                counted.states().get(outcome.target()).cells().size(), Members.NONE));
        for (int cell = 0; cell < from.cells.size(); cell++) {
            int into = outcome.cells().get(cell);
            if (into != CountedView.NO_CELL) {
                IntSet rest = from.cells.get(cell);
                cells.set(into, cells.get(into).with(cell == move.cell() ? rest.without(peer) : rest));
            }
        }
        if (hasCell) {
            cells.set(outcome.peerCell(), cells.get(outcome.peerCell()).with(peer));
        }
        return filled.numberOf(new Filled(outcome.target(), cells));
    }
}
