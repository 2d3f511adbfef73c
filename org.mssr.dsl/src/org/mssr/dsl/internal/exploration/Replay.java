package org.mssr.dsl.internal.exploration;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.reduction.Reduction;
import org.mssr.dsl.internal.typing.SessionNames;
import org.mssr.dsl.internal.typing.ThreadState;

/** A path of the search, taken again on threads that know which calls led them there. */
final class Replay {
    final List<ThreadState> threads;
    final List<TraceStep> trace = new ArrayList<>();
    final SessionNames names = new SessionNames();

    private Replay(List<ThreadState> threads) {
        this.threads = new ArrayList<>(threads);
    }

    static Replay of(Definition system, Collection<Reduction> path, Threads search) {
        Replay replay = new Replay(search.start(system));
        // Sessions of one name are then numbered in the order in which they were opened.
        replay.threads.stream()
                .flatMap(thread -> thread.endpoints().stream())
                .sorted(Comparator.comparingInt(endpoint -> endpoint.session().id()))
                .forEach(endpoint -> replay.names.of(endpoint.id()));
        for (Reduction step : path) {
            Reduction own = replay.find(step);
            replay.trace.add(own.describe(search.machine, replay.names));
            search.replay(own, replay.threads);
        }
        return replay;
    }

    /** The same step on this replay's threads. */
    Reduction find(Reduction step) {
        ThreadState receiver = step.receiver() == null ? null : threads.get(threads.indexOf(step.receiver()));
        return new Reduction(threads.get(threads.indexOf(step.thread())), receiver, step.branch());
    }
}
