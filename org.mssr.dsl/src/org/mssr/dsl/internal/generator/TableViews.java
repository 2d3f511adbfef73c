package org.mssr.dsl.internal.generator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.dsl.internal.graphs.Partition;
import org.mssr.dsl.internal.protocol.CountedProjection;
import org.mssr.dsl.internal.protocol.CountedView;
import org.mssr.dsl.internal.protocol.CountedView.Move;
import org.mssr.dsl.internal.protocol.CountedView.Outcome;
import org.mssr.dsl.internal.protocol.CountedView.SetPart;
import org.mssr.dsl.internal.protocol.CountedView.State;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;

/**
 * Brings plain and counted views into the one form that the runtime follows. A plain view is a counted one without
 * cells. A message with an empty set gets a state of its own, so that the user makes the same calls at every size.
 */
final class TableViews {
    private final CountedProjection projection;
    private final CountedView view;
    private final List<State> states;
    private final Map<List<Object>, Integer> emptySets = new HashMap<>();

    private TableViews(CountedProjection projection, CountedView view) {
        this.projection = projection;
        this.view = view;
        this.states = new ArrayList<>(view.states());
    }

    static CountedProjection of(Projection plain) {
        List<CountedView> views = new ArrayList<>();
        plain.views()
                .forEach((role, view) -> views.add(new CountedView(
                        role,
                        null,
                        List.of(0),
                        view.states().stream().map(TableViews::withoutCells).toList())));
        Map<String, List<RoleId>> domains = new LinkedHashMap<>();
        plain.domains().forEach(domain -> domains.put(domain.name(), domain.members()));
        return new CountedProjection(List.of(), 2, views, domains, Set.of());
    }

    private static State withoutCells(View.Position state) {
        List<Move> moves = state.transitions().stream()
                .map(move -> new Move(
                        move.signal(),
                        move.peer(),
                        CountedView.NO_CELL,
                        List.of(),
                        SetPart.NONE,
                        List.of(new Outcome(0, move.target(), List.of(), CountedView.NO_CELL, List.of()))))
                .toList();
        return new State(
                state.kind(),
                state.isRace(),
                List.of(),
                moves,
                state.name(),
                state.domain(),
                List.of(),
                Map.of(),
                true);
    }

    static CountedProjection of(CountedProjection counted) {
        return new CountedProjection(
                counted.sizes(),
                counted.many(),
                counted.views().stream()
                        .map(view -> new TableViews(counted, view).prepared())
                        .toList(),
                counted.domains(),
                counted.joinable());
    }

    /** Whether the move stands for a message with an empty set. No other still skips anything. */
    static boolean isEmptySet(Move move) {
        return !move.outcomes().get(0).skipped().isEmpty();
    }

    /** Whether a message to or from a set has begun, and is not over. */
    static boolean isWithinSet(State state) {
        return state.moves().stream().anyMatch(move -> move.part() == SetPart.LATER);
    }

    static Stream<Signal> signals(CountedProjection counted) {
        return counted.views().stream()
                .flatMap(view -> view.states().stream())
                .flatMap(state -> state.moves().stream())
                .flatMap(move -> Stream.concat(
                        Stream.of(move.signal()), move.outcomes().stream().flatMap(one -> one.skipped().stream())));
    }

    static int[] targets(State state) {
        return state.moves().stream()
                .flatMap(move -> move.outcomes().stream())
                .mapToInt(Outcome::target)
                .toArray();
    }

    private CountedView prepared() {
        for (int state = 0; state < view.states().size(); state++) {
            State passing = withOutcomes(
                    states.get(state),
                    old -> new Outcome(
                            old.others(), before(old.skipped(), old.target()), old.cells(), old.peerCell(), List.of()));
            states.set(state, passing);
        }
        int[] blocks = Partition.coarsest(
                states.size(), state -> targets(states.get(state)), (state, now) -> behaviour(states.get(state), now));
        List<State> merged = new ArrayList<>();
        for (int state = 0; state < blocks.length; state++) {
            if (blocks[state] == merged.size()) {
                merged.add(renumbered(states.get(state), target -> blocks[target]));
            }
        }
        return new CountedView(
                view.role(),
                view.size(),
                view.starts().stream().map(start -> blocks[start]).distinct().toList(),
                merged);
    }

    /** The state from which the skipped messages lead to the target. */
    private int before(List<Signal> skipped, int target) {
        if (skipped.isEmpty()) {
            return target;
        }
        Signal signal = skipped.get(0);
        int next = before(skipped.subList(1, skipped.size()), target);
        return emptySets.computeIfAbsent(List.of(signal.origin().span(), next), key -> {
            states.add(emptySet(signal, next));
            return states.size() - 1;
        });
    }

    private State emptySet(Signal signal, int target) {
        boolean sends = signal.sender().name().equals(view.role().name());
        String family = (sends ? signal.receiver() : signal.sender()).name();
        RoleId peer = projection.views().stream()
                .map(CountedView::role)
                .filter(role -> role.name().equals(family))
                .findFirst()
                .orElse(RoleId.of(family));
        List<CountedView.Cell> cells = states.get(target).cells();
        Outcome outcome = new Outcome(
                0, target, IntStream.range(0, cells.size()).boxed().toList(), CountedView.NO_CELL, List.of(signal));
        Move move = new Move(signal, peer, CountedView.NO_CELL, List.of(), SetPart.FIRST, List.of(outcome));
        View.Kind kind = sends ? View.Kind.SEND : View.Kind.RECEIVE;
        return new State(kind, false, cells, List.of(move), null, null, List.of(), Map.of(), true);
    }

    private static Object behaviour(State state, int[] blocks) {
        List<Object> moves = new ArrayList<>();
        for (Move move : state.moves()) {
            moves.add(List.of(move.signal().origin().span(), move.peer(), move.cell(), move.among(), move.part()));
            move.outcomes()
                    .forEach(
                            one -> moves.add(List.of(one.others(), blocks[one.target()], one.cells(), one.peerCell())));
        }
        return Arrays.asList(state.kind(), state.isRace(), state.cells(), state.statics(), moves);
    }

    private static State renumbered(State state, IntUnaryOperator number) {
        return withOutcomes(
                state,
                old -> new Outcome(
                        old.others(), number.applyAsInt(old.target()), old.cells(), old.peerCell(), old.skipped()));
    }

    private static State withOutcomes(State state, UnaryOperator<Outcome> change) {
        List<Move> moves = state.moves().stream()
                .map(move -> new Move(
                        move.signal(),
                        move.peer(),
                        move.cell(),
                        move.among(),
                        move.part(),
                        move.outcomes().stream().map(change).toList()))
                .toList();
        return new State(
                state.kind(),
                state.isRace(),
                state.cells(),
                moves,
                state.name(),
                state.domain(),
                state.places(),
                state.statics(),
                state.isExact());
    }
}
