package org.mssr.dsl.internal.countedsystems;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import org.mssr.dsl.internal.countedsystems.Crowd.Transition;
import org.mssr.dsl.internal.countedsystems.CrowdSearch.Waiter;
import org.mssr.dsl.internal.countedsystems.Layout.Seat;
import org.mssr.dsl.internal.counting.Flux;
import org.mssr.dsl.internal.counting.Reach;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Span;

/** Shows that no thread starves: in each real state that a counted one stands for, it can get to move or to be idle. */
final class CrowdStarvation {
    /** A move with all the ways in which it can turn out. */
    private record Move(Layout layout, Layout.Option option, List<Reach.Step> steps) {}

    private static final List<Reach.Step> WON =
            List.of(new Reach.Step(Reach.GOAL, new Flux(new int[0], new int[0], new int[0])));

    private final CrowdSearch search;
    private final Budget budget;
    private final Map<Integer, List<Move>> moves = new HashMap<>();

    CrowdStarvation(CrowdSearch search) {
        this.search = search;
        this.budget = new Budget(
                Limit.COUNTING, () -> search.crowd.scenes.stage.program.budget().spend(1));
    }

    private List<Move> movesAt(int state) {
        return moves.computeIfAbsent(state, key -> {
            Map<Object, Move> alike = new LinkedHashMap<>();
            for (Transition step : search.transitions(state)) {
                Layout.Option option = step.option();
                alike.computeIfAbsent(
                                step.isUncertain() ? option.mover() : List.of(option, step.way()),
                                move -> new Move(step.layout(), option, new ArrayList<>()))
                        .steps
                        .add(new Reach.Step(search.states.numberOf(step.target()), step.flux()));
            }
            return List.copyOf(alike.values());
        });
    }

    /** If so, each thread either moves on the way or is idle at the end. */
    boolean canAlwaysEnd() {
        BitSet all = new BitSet();
        all.set(0, search.states.size());
        BitSet ends = new BitSet();
        all.stream().filter(search::isEnd).forEach(ends::set);
        return !ends.isEmpty()
                && Reach.sure(
                                all,
                                ends,
                                search.states::get,
                                state -> Lists.transform(movesAt(state), Move::steps),
                                budget)
                        .equals(all);
    }

    /** Looks at the hubs, or else at the threads of the marked member, who stands for each. */
    Optional<Span> doubtfulThread(boolean amongHubs) {
        Map<Waiter, BitSet> waiting = new LinkedHashMap<>();
        for (int state = 0; state < search.states.size(); state++) {
            Layout layout = layoutAt(state);
            for (Seat seat : layout.seats) {
                if (amongHubs == seat.place() < 0 && isFollowed(layout, seat)) {
                    waiting.computeIfAbsent(Waiter.at(layout, seat), waiter -> new BitSet())
                            .set(state);
                }
            }
            if (amongHubs && layout.hasUnequalTwins()) {
                return Optional.of(layout.infoAt(layout.seats.get(0)).span());
            }
        }
        return waiting.entrySet().stream()
                .filter(thread -> !canAlwaysMove(thread.getKey(), thread.getValue()))
                .findFirst()
                .map(thread -> {
                    Layout layout = layoutAt(thread.getValue().nextSetBit(0));
                    return layout.infoAt(layout.seats.stream()
                                    .filter(seat -> is(thread.getKey(), layout, seat))
                                    .findFirst()
                                    .orElseThrow())
                            .span();
                });
    }

    private Layout layoutAt(int state) {
        return search.crowd.layoutOf(search.states.get(state));
    }

    private static boolean isFollowed(Layout layout, Seat seat) {
        return seat.place() < 0 || layout.colours.get(seat.place()).isMarked();
    }

    private static boolean is(Waiter waiter, Layout layout, Seat seat) {
        return seat != null
                && isFollowed(layout, seat)
                && Waiter.at(layout, seat).equals(waiter);
    }

    private boolean canAlwaysMove(Waiter waiter, BitSet states) {
        IntFunction<List<List<Reach.Step>>> until = state -> Lists.transform(
                movesAt(state),
                move -> is(waiter, move.layout, move.option.mover()) || is(waiter, move.layout, move.option.partner())
                        ? WON
                        : move.steps);
        BitSet won = Reach.sure(states, new BitSet(), search.states::get, until, budget);
        if (!won.equals(states)) {
            states.stream()
                    .filter(state -> !won.get(state)
                            && search.crowd.notIdle(search.states.get(state)).stream()
                                    .noneMatch(seat -> is(waiter, layoutAt(state), seat)))
                    .forEach(won::set);
        }
        return won.equals(states)
                || Reach.sure(states, won, search.states::get, until, budget).equals(states);
    }
}
