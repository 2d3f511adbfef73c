package org.mssr.dsl.internal.generator;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.generator.Api.RoleClass;
import org.mssr.dsl.internal.generator.Api.StateClass;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.protocol.CountedView;
import org.mssr.dsl.internal.protocol.CountedView.Move;
import org.mssr.dsl.internal.protocol.CountedView.Outcome;
import org.mssr.dsl.internal.protocol.CountedView.SetPart;
import org.mssr.dsl.internal.protocol.CountedView.State;
import org.mssr.dsl.internal.protocol.RoleId;

/**
 * Finds the races whose exchanges can run side by side: each involves only the receiver and the one sender, and leaves
 * the receiver exactly as it was.
 */
final class Commuting {
    /** Where an exchange has got to: the sender's cell, and the present cell of each that the race has. */
    private record Position(int state, int peerCell, List<Integer> cells) {}

    private final Map<RoleId, CountedView> views = new HashMap<>();

    Commuting(List<CountedView> views) {
        views.forEach(view -> this.views.put(view.role(), view));
    }

    /** Sets {@code commutes} on the role's races. */
    void mark(RoleClass role) {
        role.states().forEach(state -> state.commutes = state.canServe);
        role.statesOf().forEach((member, classes) -> {
            CountedView view = views.get(member);
            for (int state = 0; state < classes.size(); state++) {
                int race = state;
                classes.get(race).commutes = classes.get(race).commutes
                        && view.states().get(race).moves().stream()
                                .allMatch(move -> comesBack(view, classes, race, move) && staysWith(member, move));
            }
        });
    }

    private static boolean comesBack(CountedView view, List<StateClass> classes, int race, Move first) {
        List<Integer> unmoved = IntStream.range(
                        0, view.states().get(race).cells().size())
                .boxed()
                .toList();
        Deque<Position> open = new ArrayDeque<>();
        first.outcomes().forEach(outcome -> open.add(after(unmoved, outcome)));
        Set<Position> seen = new HashSet<>(open);
        while (!open.isEmpty()) {
            Position at = open.remove();
            State state = view.states().get(at.state);
            if (classes.get(at.state) == classes.get(race)) {
                if (at.state != race || !isUnmoved(at, first)) {
                    return false;
                }
            } else if (state.moves().isEmpty()
                    || !state.moves().stream().allMatch(move -> isWithSender(state, move, first, at))) {
                return false;
            } else {
                state.moves().stream()
                        .map(move -> after(at.cells, move.outcomes().get(0)))
                        .filter(seen::add)
                        .forEach(open::add);
            }
        }
        return first.part() == SetPart.NONE;
    }

    private static Position after(List<Integer> cells, Outcome outcome) {
        return new Position(
                outcome.target(),
                outcome.peerCell(),
                cells.stream()
                        .map(cell -> cell == CountedView.NO_CELL
                                ? cell
                                : outcome.cells().get(cell))
                        .toList());
    }

    private static boolean isUnmoved(Position at, Move first) {
        return (first.cell() == CountedView.NO_CELL || at.peerCell == first.cell())
                && IntStream.range(0, at.cells.size())
                        .allMatch(cell -> at.cells.get(cell) == cell || at.cells.get(cell) == CountedView.NO_CELL);
    }

    private static boolean isWithSender(State state, Move move, Move first, Position at) {
        return move.part() == SetPart.NONE
                && move.peer().equals(first.peer())
                && (move.cell() == CountedView.NO_CELL
                        || move.cell() == at.peerCell
                                && state.cells().get(move.cell()).count() == 1);
    }

    /** Whether the sender talks only to the receiver from this message on. */
    private boolean staysWith(RoleId receiver, Move move) {
        List<State> states = views.get(move.peer()).states();
        BitSet senders = new BitSet();
        for (int state = 0; state < states.size(); state++) {
            senders.set(
                    state,
                    states.get(state).moves().stream()
                            .anyMatch(own -> own.peer().equals(receiver)
                                    && own.signal().label().equals(move.signal().label())));
        }
        return Digraphs.reachable(senders, state -> TableViews.targets(states.get(state))).stream()
                .allMatch(state -> states.get(state).moves().stream()
                        .allMatch(own -> own.peer().equals(receiver)));
    }
}
