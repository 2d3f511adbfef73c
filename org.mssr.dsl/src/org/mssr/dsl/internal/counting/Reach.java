package org.mssr.dsl.internal.counting;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.graphs.IntList;
import org.mssr.dsl.internal.graphs.Numbering;

/**
 * Finds the counted states from which a goal can be reached, whichever real state they stand for.
 *
 * <p>It is a game. We pick a move, and an opponent picks among its steps, which stand for all that counting leaves
 * open. He may keep a class at "many" for a long time, but not for ever: we also win if members leave some classes
 * again and again while none enters them.
 */
public final class Reach {
    /** The target of a step that is itself the goal. */
    public static final int GOAL = -1;

    /** In place of the classes that are being used up: the steps that are left before the next {@code continue}. */
    private static final long STRAIGHT = -1;

    /** One way in which a move can turn out. No real run takes only {@code isStraight} steps for ever. */
    public record Step(int target, Flux flux, boolean isStraight) {
        public Step(int target, Flux flux) {
            this(target, flux, false);
        }
    }

    /** A state, and the classes whose members we are using up. */
    private record Spot(int state, long draining) {}

    private final IntFunction<List<List<Step>>> moves;
    private final Budget budget;
    private final BitSet won;
    private final Numbering<Spot> spots = new Numbering<>();

    /** For each move: the spot that it starts from, and how many of its steps are not won from the start. */
    private final IntList owners = new IntList();

    private final IntList openSteps = new IntList();

    /** For each spot, twice the number of each move with a step to it, and one more if that step drains. */
    private final List<IntList> arrivals = new ArrayList<>();

    private Reach(BitSet won, IntFunction<List<List<Step>>> moves, Budget budget) {
        this.won = won;
        this.moves = moves;
        this.budget = budget;
    }

    /** The goals, and those of {@code states} that are sure to have a path to one. */
    public static BitSet sure(
            BitSet states,
            BitSet goals,
            IntFunction<Census> census,
            IntFunction<List<List<Step>>> moves,
            Budget budget) {
        BitSet won = (BitSet) goals.clone();
        Reach direct = new Reach(won, moves, budget);
        states.stream().filter(state -> !won.get(state)).forEach(state -> direct.numberOf(state, 0));
        direct.solve();
        Reach draining = new Reach(won, moves, budget);
        states.stream().filter(state -> !won.get(state)).forEach(state -> draining.seed(state, census.apply(state)));
        draining.solve();
        return won;
    }

    private void seed(int state, Census census) {
        for (int place = 0; place < census.counts.length; place++) {
            if (census.counts[place] < 0) {
                numberOf(state, Flux.bit(place));
            }
        }
        // Where the opponent picks the member, only the classes that he picks from together are used up.
        for (List<Step> move : moves.apply(state)) {
            long classes = 0;
            for (Step step : move) {
                for (int place : step.flux.picked()) {
                    classes |= Flux.bit(place);
                }
            }
            numberOf(state, move.size() > 1 ? classes : 0);
            numberOf(state, move.get(0).isStraight ? STRAIGHT : 0);
        }
    }

    private int numberOf(int state, long draining) {
        int number = spots.numberOf(new Spot(state, draining));
        if (number == arrivals.size()) {
            arrivals.add(new IntList());
        }
        return number;
    }

    private void solve() {
        for (int spot = 0; spot < spots.size(); spot++) {
            addMoves(spot);
        }
        int before;
        do {
            before = won.cardinality();
            BitSet safe = new BitSet();
            safe.set(0, spots.size());
            for (BitSet smaller = forced(safe); !smaller.equals(safe); smaller = forced(safe)) {
                safe = smaller;
            }
            safe.stream().forEach(spot -> won.set(spots.get(spot).state));
        } while (won.cardinality() > before);
    }

    private void addMoves(int spot) {
        Spot from = spots.get(spot);
        for (List<Step> move : moves.apply(from.state)) {
            budget.spend(move.size());
            int open = 0;
            for (Step step : move) {
                if (step.target != GOAL && !won.get(step.target)) {
                    boolean isStraight = from.draining == STRAIGHT;
                    long draining = !isStraight ? step.flux.fedOnlyBy(from.draining) : step.isStraight ? STRAIGHT : 0;
                    int drains = (isStraight ? step.isStraight : step.flux.drains(from.draining, draining)) ? 1 : 0;
                    arrivals.get(numberOf(step.target, draining)).add(2 * owners.size() + drains);
                    open++;
                }
            }
            owners.add(spot);
            openSteps.add(open);
        }
    }

    /** The spots from which we can force a state that is won, or a draining step to a safe spot. */
    private BitSet forced(BitSet safe) {
        budget.spend(owners.size() / 16);
        int[] open = openSteps.toArray();
        BitSet forced = new BitSet();
        IntList fresh = new IntList();
        for (int spot = 0; spot < spots.size(); spot++) {
            boolean isWon = won.get(spots.get(spot).state);
            IntList its = arrivals.get(spot);
            for (int next = 0; next < its.size() && (isWon || safe.get(spot)); next++) {
                open[its.get(next) / 2] -= its.get(next) % 2;
            }
            if (isWon) {
                add(spot, forced, fresh);
            }
        }
        for (int move = 0; move < open.length; move++) {
            if (open[move] == 0) {
                add(owners.get(move), forced, fresh);
            }
        }
        while (!fresh.isEmpty()) {
            IntList its = arrivals.get(fresh.removeLast());
            for (int next = 0; next < its.size(); next++) {
                if (its.get(next) % 2 == 0 && --open[its.get(next) / 2] == 0) {
                    add(owners.get(its.get(next) / 2), forced, fresh);
                }
            }
        }
        return forced;
    }

    private static void add(int spot, BitSet forced, IntList fresh) {
        if (!forced.get(spot)) {
            forced.set(spot);
            fresh.add(spot);
        }
    }
}
