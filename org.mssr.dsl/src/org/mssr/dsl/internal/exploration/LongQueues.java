package org.mssr.dsl.internal.exploration;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.counting.Census;
import org.mssr.dsl.internal.counting.Flux;
import org.mssr.dsl.internal.counting.Reach;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.graphs.IntList;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.reduction.Idleness;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadState;
import org.mssr.dsl.internal.values.Values;

/**
 * Judges a search in which an unbounded channel beyond its bound just holds "many" messages. Its server then guesses,
 * after each one that it hands out, whether that is still so. Each real run is among those runs, but not each guess is real.
 */
final class LongQueues {
    /** For {@link Reach}: the messages beyond all bounds are one class, which guesses use up and sends refill. */
    private static final Census SURPLUS = new Census(0, new int[] {0}, new int[] {-1});

    private static final Flux KEEPS = new Flux(new int[0], new int[0], new int[] {0});
    private static final Flux TAKES = new Flux(new int[] {0}, new int[] {-1}, new int[] {0});
    private static final Flux ADDS = new Flux(new int[0], new int[0], new int[] {-1});

    private final List<List<List<Reach.Step>>> choices = new ArrayList<>();

    /** For each thread, the states in which it neither moves nor is idle. */
    private final Map<Integer, IntList> waiting = new HashMap<>();

    private final List<int[]> successors;

    /** Expects a complete search that has found nobody stuck. */
    LongQueues(StateStore states, List<int[]> successors, Threads threads, Moves moves, Starvation.Search search) {
        this.successors = successors;
        for (int number = 0; number < successors.size(); number++) {
            int[] state = states.get(number);
            BitSet moving = new BitSet();
            List<List<Reach.Step>> here = new ArrayList<>();
            int edge = 0;
            for (int position : search.followed(number)) {
                Item mover = threads.get(state[position]);
                Flux flux = mover.isBeyondBound ? ADDS : isGuess(mover.frame.step()) ? TAKES : KEEPS;
                List<Reach.Step> steps = new ArrayList<>();
                for (int step = 0; step < moves.count(position); step++) {
                    steps.add(new Reach.Step(successors.get(number)[edge++], flux));
                    moving.set(position);
                    if (moves.partner(position, step) >= 0) {
                        moving.set(moves.partner(position, step));
                    }
                }
                here.addAll(flux == TAKES ? List.of(steps) : Lists.partition(steps, 1));
            }
            choices.add(here);
            noteWaiting(number, state, moving, threads);
        }
    }

    private void noteWaiting(int number, int[] state, BitSet moving, Threads threads) {
        List<Idleness.Facts> facts =
                Arrays.stream(state).mapToObj(item -> threads.get(item).facts()).toList();
        List<Idleness.Status> statuses = Idleness.of(facts, facts);
        for (int position = 0; position < state.length; position++) {
            if (threads.get(state[position]).queue == null
                    && !moving.get(position)
                    && statuses.get(position) != Idleness.Status.IDLE) {
                waiting.computeIfAbsent(state[position], thread -> new IntList())
                        .add(number);
            }
        }
    }

    /** Whether a server at its bound can forget the item without a trace: it is no endpoint, and its value is not followed. */
    static boolean canGoOn(ThreadState server) {
        return server.step().next().length > 0
                && server.endpoints().size() == 1
                && server.frames().stream()
                        .flatMap(call -> call.slots().values().stream())
                        .allMatch(value -> value instanceof Endpoint || value.equals(Values.leftOpen(value)));
    }

    /** The library's channels have no other {@code either}. */
    static boolean isGuess(Step step) {
        return step instanceof Step.Decide
                && step.origin()
                        .span()
                        .source()
                        .libraryFile()
                        .filter(Set.of("channel", "mpmc")::contains)
                        .isPresent();
    }

    /** If not, some larger bound is never exceeded. */
    boolean mayGrowForEver() {
        int[] components = Digraphs.components(successors.size(), successors::get);
        return IntStream.range(0, choices.size())
                .anyMatch(state -> choices.get(state).stream()
                        .flatMap(List::stream)
                        .anyMatch(step -> step.flux() == ADDS && components[step.target()] == components[state]));
    }

    /** Whether each thread can always get to move or to be idle, however the guesses really turn out. */
    boolean letEverybodyMove(Budget budget) {
        for (IntList its : waiting.values()) {
            BitSet open = new BitSet();
            Arrays.stream(its.toArray()).forEach(open::set);
            BitSet goals = (BitSet) open.clone();
            goals.flip(0, choices.size());
            if (Reach.sure(open, goals, state -> SURPLUS, choices::get, budget).cardinality() < choices.size()) {
                return false;
            }
        }
        return true;
    }
}
