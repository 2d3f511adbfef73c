package org.mssr.dsl.internal.exploration;

import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.reduction.Configuration;
import org.mssr.dsl.internal.reduction.Reduction;
import org.mssr.dsl.internal.typing.SessionNames;
import org.mssr.dsl.internal.typing.ThreadState;

/** A path of the search, taken again on threads that know which calls led them there. */
final class Replay {
    /**
     * A step by the positions of its threads, which are the same whichever values are followed.
     *
     * @param receiver -1 for a step of one thread
     */
    record Move(Step step, int thread, int way, int receiver, int branch) {
        Span span() {
            return step.origin().span();
        }

        boolean isTest() {
            return step.isIfOnData() && way != Reduction.VANISH;
        }

        /** For an {@code if}. */
        boolean outcome() {
            return way == 0;
        }
    }

    final List<Move> moves = new ArrayList<>();
    final Configuration state;
    final List<TraceStep> trace = new ArrayList<>();
    final SessionNames names = new SessionNames();

    private Replay(List<ThreadState> threads) {
        this.state = new Configuration(threads);
    }

    static Replay of(Definition system, Collection<Reduction> path, Threads search) {
        Replay replay = new Replay(search.start(system));
        // Sessions of one name are then numbered in the order in which they were opened.
        replay.state.threads().stream()
                .flatMap(thread -> thread.endpoints().stream())
                .sorted(Comparator.comparingInt(endpoint -> endpoint.session().id()))
                .forEach(endpoint -> replay.names.of(endpoint.id()));
        for (Reduction step : path) {
            Reduction own = replay.find(step);
            replay.trace.add(replay.state.describe(own, search.machine, replay.names));
            replay.take(
                    new Move(
                            own.thread().step(),
                            replay.state.threads().indexOf(own.thread()),
                            own.way(),
                            replay.state.threads().indexOf(own.receiver()),
                            own.branch()),
                    search);
        }
        return replay;
    }

    /** The first {@code if} of a path at which the values that {@code search} follows take the other arm. */
    static Optional<Move> firstImpossible(Definition system, List<Move> path, Threads search) {
        try {
            Replay replay = new Replay(search.start(system));
            for (Move move : path) {
                if (move.isTest()
                        && !Ints.contains(
                                search.machine.arms(replay.state.threads().get(move.thread)), move.way)) {
                    return Optional.of(move);
                }
                replay.take(move, search);
            }
            return Optional.empty();
        } catch (Failure | Budget.Exhausted noValue) {
            return Optional.empty();
        }
    }

    private void take(Move move, Threads search) {
        List<ThreadState> threads = state.threads();
        ThreadState receiver = move.receiver < 0 ? null : threads.get(move.receiver);
        search.replay(new Reduction(threads.get(move.thread), move.way, receiver, move.branch), state);
        moves.add(move);
    }

    /** The same step on this replay's threads. */
    Reduction find(Reduction step) {
        List<ThreadState> threads = state.threads();
        ThreadState receiver = step.receiver() == null ? null : threads.get(threads.indexOf(step.receiver()));
        return new Reduction(threads.get(threads.indexOf(step.thread())), step.way(), receiver, step.branch());
    }
}
