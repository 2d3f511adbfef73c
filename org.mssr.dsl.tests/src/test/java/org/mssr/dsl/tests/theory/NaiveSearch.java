package org.mssr.dsl.tests.theory;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.reduction.Reduction;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadMachine;
import org.mssr.dsl.internal.typing.ThreadState;

/** Deadlock and starvation straight from their definitions, over every interleaving. */
final class NaiveSearch implements ThreadMachine.Host {
    private final ThreadMachine machine = new ThreadMachine(this, false);
    private final Set<Integer> sessionsInUse = new HashSet<>();
    private final Numbering<Multiset<ThreadState>> states = new Numbering<>();
    private final List<List<Integer>> successors = new ArrayList<>();
    private final List<Set<ThreadState>> movers = new ArrayList<>();

    /** Undecided if there are more states than {@code limit}. */
    static Verdict.Kind of(Definition system, int limit) {
        NaiveSearch search = new NaiveSearch();
        search.states.add(HashMultiset.create(search.machine.start(system, List.of())));
        for (int next = 0; next < search.states.size(); next++) {
            if (next > limit) {
                return Verdict.Kind.UNDECIDED;
            } else if (search.isDeadlock(search.states.get(next))) {
                return Verdict.Kind.DEADLOCK;
            }
        }
        return IntStream.range(0, search.states.size()).anyMatch(search::starves)
                ? Verdict.Kind.STARVATION
                : Verdict.Kind.DEADLOCK_FREE;
    }

    private boolean isDeadlock(Multiset<ThreadState> state) {
        List<Integer> targets = new ArrayList<>();
        Set<ThreadState> moving = new HashSet<>();
        for (Reduction step : Reduction.enabled(List.copyOf(state))) {
            sessionsInUse.clear();
            state.forEach(thread -> thread.endpoints()
                    .forEach(endpoint -> sessionsInUse.add(endpoint.session().id())));
            List<ThreadState> threads = new ArrayList<>(state);
            step.applyTo(threads, machine);
            targets.add(states.numberOf(HashMultiset.create(threads)));
            moving.add(step.thread());
            moving.add(step.receiver());
        }
        successors.add(targets);
        movers.add(moving);
        return targets.isEmpty() && !state.stream().allMatch(ThreadState::isIdleService);
    }

    private boolean starves(int start) {
        Set<ThreadState> waiting = new HashSet<>(states.get(start));
        waiting.removeIf(ThreadState::isIdleService);
        Numbering<Integer> reached = new Numbering<>();
        reached.add(start);
        for (int next = 0; next < reached.size() && !waiting.isEmpty(); next++) {
            waiting.removeAll(movers.get(reached.get(next)));
            successors.get(reached.get(next)).forEach(reached::add);
        }
        return !waiting.isEmpty();
    }

    @Override
    public Endpoint.Session open(Step.Open step) {
        int id = 0;
        while (!sessionsInUse.add(id)) {
            id++;
        }
        return new Endpoint.Session(step.name(), id);
    }

    @Override
    public void report(Diagnostic problem) {
        throw new AssertionError(problem.message());
    }

    @Override
    public void spend(int work) {}
}
