package org.mssr.dsl.internal.exploration;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.exploration.Exploration.Result;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.graphs.IntList;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.FollowedValues;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.reduction.Interpreter;
import org.mssr.dsl.internal.reduction.Queues;
import org.mssr.dsl.internal.reduction.Reduction;
import org.mssr.dsl.internal.reduction.StuckReport;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.typing.ThreadState;

/** Searches the states of a system, nearest first, for a deadlock and then for starvation. */
final class StateSearch implements Starvation.Search {
    /** A state may take this many bytes on average, so that the limit on states also bounds memory and time. */
    private static final int BYTES_PER_STATE = 64;

    private static final long ALWAYS_AFFORDABLE = 32L << 20;
    private static final int STATES_BETWEEN_REPORTS = 1024;
    private static final int INTS_PER_ARRIVAL = 5;

    /**
     * What one search found.
     *
     * @param isCutShort whether it met a limit before it had seen every state
     * @param conditions each {@code if} on data that it came to
     * @param path the way to the stuck state, if there is one
     * @param hasEndlessRun whether a free system with such an {@code if} can run for ever
     */
    record Outcome(
            Result result, boolean isCutShort, List<Step> conditions, List<Replay.Move> path, boolean hasEndlessRun) {}

    private final Definition system;
    private final Exploration.Options options;

    /** Whether it goes on beyond the bound of an unbounded channel. See {@link LongQueues}. */
    private final boolean passesBounds;

    private final Threads threads;
    private final Moves moves;
    private final StateStore states = new StateStore();

    /** For each state: the one that it was first reached from, and the mover, way, partner and branch of that step. */
    private final IntList arrivals = new IntList();

    /** Without the steps in which a thread vanishes: they lead to more states, but free nobody who is stuck. */
    private final List<int[]> successors = new ArrayList<>();
    /** The states in which more was followed than the reduction picks, with the positions of all those threads. */
    private final Map<Integer, int[]> widened = new HashMap<>();

    private List<Replay.Move> stuckPath = List.of();
    private int[] scratch = new int[0];
    private long edgeCount;
    private int beyondBound = -1;
    private boolean hasStoppedAtBound;
    private int expanding = -1;

    private StateSearch(Definition system, FollowedValues followed, Exploration.Options options, boolean passesBounds) {
        this.passesBounds = passesBounds;
        this.system = system;
        this.options = options;
        this.threads = new Threads(followed, () -> options.onProgress().accept(states.size()));
        this.moves = new Moves(threads);
    }

    static Outcome of(Definition system, FollowedValues followed, Exploration.Options options, boolean passesBounds) {
        StateSearch search = new StateSearch(system, followed, options, passesBounds);
        try {
            Result result = search.run();
            return search.outcome(
                    result, passesBounds && search.hasStoppedAtBound && result.kind() == Verdict.Kind.UNDECIDED);
        } catch (Failure failure) {
            Diagnostic problem =
                    failure.diagnostic().map(search::withTraceOfFailure).orElse(null);
            return search.outcome(search.result(Verdict.Kind.ILL_TYPED, problem), false);
        } catch (Budget.Exhausted exhausted) {
            Diagnostic limit = exhausted.diagnostic(system.origin().span(), "exploring `" + system.name() + "`");
            return search.outcome(search.result(Verdict.Kind.UNDECIDED, limit), true);
        }
    }

    private Outcome outcome(Result result, boolean isCutShort) {
        List<Step> conditions = threads.conditions();
        boolean hasEndlessRun = result.kind() == Verdict.Kind.DEADLOCK_FREE
                && !conditions.isEmpty()
                && !Digraphs.onCycles(successors.size(), successors::get).isEmpty();
        return new Outcome(result, isCutShort, conditions, stuckPath, hasEndlessRun);
    }

    private Result result(Verdict.Kind kind, Diagnostic problem) {
        return new Result(kind, Math.min(states.size(), options.maxStates()), problem, List.of());
    }

    private Result run() {
        int[] first = threads.numbersOf(threads.start(system), Queues.empty());
        states.numberOf(first, first.length);
        IntStream.of(-1, -1, -1, -1, -1).forEach(arrivals::add);
        Starvation.Finding starving;
        do {
            while (successors.size() < states.size()) {
                int number = successors.size();
                if (!expand(number)) {
                    return stuck(Verdict.Kind.DEADLOCK, number, states.get(number));
                }
            }
            starving = new Starvation(states, successors, threads, moves, this).find();
            // Each round looks at the whole graph again, so it counts like storing a part of it.
            edgeCount += states.size() / 8;
        } while (starving == Starvation.INCOMPLETE);
        if (starving != null) {
            return stuck(Verdict.Kind.STARVATION, starving.state(), starving.threads());
        } else if (hasStoppedAtBound) {
            return undecided(UnaryOperator.identity());
        } else if (beyondBound >= 0) {
            LongQueues queues = new LongQueues(states, successors, threads, moves, this);
            if (!queues.mayGrowForEver()) {
                return undecided(limit -> limit.withHint("raise the channel's bound, which is its last static."));
            } else if (!queues.letEverybodyMove(
                    new Budget(Limit.COUNTING, () -> options.onProgress().accept(0)))) {
                return undecided(limit -> limit.withNote(
                        "it cannot deadlock, but whether a thread starves depends on just how many there are."));
            }
        }
        return result(Verdict.Kind.DEADLOCK_FREE, null);
    }

    private Result undecided(UnaryOperator<Diagnostic> explained) {
        Replay replay = replay(beyondBound);
        ThreadState overflowing = replay.state.threads().stream()
                .filter(thread -> thread.step() instanceof Step.Exceed)
                .findFirst()
                .orElseThrow();
        return result(
                Verdict.Kind.UNDECIDED,
                explained.apply(Interpreter.boundExceeded(system, overflowing).withTrace(replay.trace)));
    }

    /** False if the state is a deadlock. */
    private boolean expand(int number) {
        if (number % STATES_BETWEEN_REPORTS == 0) {
            options.onProgress().accept(states.size());
        }
        int[] state = states.get(number);

        for (int thread : state) {

            if (threads.get(thread).isBeyondBound) {
                beyondBound = beyondBound < 0 ? number : beyondBound;
                if (!passesBounds || !LongQueues.canGoOn(threads.get(thread).frame)) {
                    hasStoppedAtBound = true;
                    successors.add(new int[0]);
                    return true;
                }
            }
        }
        int[] movers = pick(number, state);
        successors.add(follow(number, state, movers));
        return successors.get(number).length > 0 || threads.areIdle(state, state);
    }

    /** Gives the same threads whenever it is asked about a state. */
    private int[] pick(int number, int[] state) {
        moves.load(state);
        return options.reduces() ? moves.few(newcomers(number)) : moves.all();
    }

    @Override
    public int[] followed(int number) {
        return widened.getOrDefault(number, pick(number, states.get(number)));
    }

    /** The threads that the step to this state left. */
    private int[] newcomers(int number) {
        int mover = arrival(number, 1);
        int[] known = mover < 0
                ? null
                : threads.remembered(mover, arrival(number, 2), arrival(number, 3), arrival(number, 4));
        return known == null ? new int[0] : known;
    }

    @Override
    public void expandAround(int number, int[] positions) {
        int[] movers = IntStream.concat(
                        Arrays.stream(followed(number)),
                        Arrays.stream(positions).flatMap(position -> Arrays.stream(moves.around(position))))
                .distinct()
                .toArray();
        widened.put(number, movers);
        successors.set(number, follow(number, states.get(number), movers));
    }

    private int[] follow(int number, int[] state, int[] movers) {
        expanding = number;
        IntList targets = new IntList();
        for (int position : movers) {
            for (int step = 0; step < moves.count(position); step++) {
                targets.add(take(
                        number,
                        state,
                        position,
                        moves.way(position, step),
                        moves.partner(position, step),
                        moves.branch(position, step)));
            }
            if (threads.get(state[position]).mayVanish) {
                take(number, state, position, Reduction.VANISH, -1, 0);
            }
        }
        return targets.toArray();
    }

    /** Returns the state that the step leads to. */
    private int take(int number, int[] state, int position, int way, int partner, int branch) {
        int other = partner < 0 ? -1 : state[partner];
        // Written before the step, so that the trace of a type error in it can end with it.
        arrivals.add(number);
        arrivals.add(state[position]);
        arrivals.add(way);
        arrivals.add(other);
        arrivals.add(branch);
        int length = merge(state, position, partner, threads.step(state[position], way, other, branch, state));
        int[] tidied = threads.withoutUnread(scratch, length);
        int target = tidied == null ? states.numberOf(scratch, length) : states.numberOf(tidied, tidied.length);
        arrivals.truncate(INTS_PER_ARRIVAL * states.size());
        edgeCount++;
        checkLimit();
        return target;
    }

    private void checkLimit() {
        long bytes = states.bytes() + threads.weight() + 4 * edgeCount;
        if (states.size() > options.maxStates()
                || bytes > ALWAYS_AFFORDABLE && bytes / BYTES_PER_STATE > options.maxStates()) {
            throw new Budget.Exhausted(Limit.STATES, options.maxStates());
        }
    }

    /** Puts into {@code scratch} the state without two positions and with the added threads. Returns its length. */
    private int merge(int[] state, int gone, int alsoGone, int[] added) {
        if (scratch.length < state.length + added.length) {
            scratch = new int[2 * (state.length + added.length)];
        }
        int length = 0;
        int next = 0;
        for (int position = 0; position < state.length; position++) {
            while (next < added.length && added[next] < state[position]) {
                scratch[length++] = added[next++];
            }
            if (position != gone && position != alsoGone) {
                scratch[length++] = state[position];
            }
        }
        System.arraycopy(added, next, scratch, length, added.length - next);
        return length + added.length - next;
    }

    private Result stuck(Verdict.Kind kind, int number, int[] stuckThreads) {
        Replay replay = replay(number);
        if (replay.moves.stream().anyMatch(move -> LongQueues.isGuess(move.step()))) {
            return undecided(limit -> limit.withNote("whether it gets stuck depends on just how many there are."));
        }
        stuckPath = replay.moves;
        Set<ThreadState> isStuck = Arrays.stream(stuckThreads)
                .mapToObj(thread -> threads.get(thread).frame)
                .collect(Collectors.toSet());
        List<ThreadState> waiting =
                replay.state.threads().stream().filter(isStuck::contains).toList();
        return result(
                kind,
                StuckReport.of(system, replay.state, waiting, replay.names, false)
                        .withTrace(replay.trace));
    }

    private Diagnostic withTraceOfFailure(Diagnostic problem) {
        Diagnostic anchored = problem.span().source() == system.origin().span().source()
                ? problem
                : problem.also(system.origin().span(), "in this system");
        if (expanding < 0) {
            return anchored;
        }
        Replay replay = replay(expanding);
        replay.trace.add(replay.state.describe(replay.find(arrivalAt(states.size())), threads.machine, replay.names));
        return anchored.withTrace(replay.trace);
    }

    private Reduction arrivalAt(int number) {
        return threads.reduction(arrival(number, 1), arrival(number, 2), arrival(number, 3), arrival(number, 4));
    }

    private int arrival(int state, int field) {
        return arrivals.get(INTS_PER_ARRIVAL * state + field);
    }

    private Replay replay(int number) {
        Deque<Reduction> path = new ArrayDeque<>();
        for (int state = number; state > 0; state = arrival(state, 0)) {
            path.addFirst(arrivalAt(state));
        }
        return Replay.of(system, path, threads);
    }
}
