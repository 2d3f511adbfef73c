package org.mssr.dsl.internal.reduction;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.FollowedValues;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.SessionNames;
import org.mssr.dsl.internal.typing.ThreadMachine;
import org.mssr.dsl.internal.typing.ThreadState;

/** Runs a system with real values. A seeded scheduler picks each step from all that are possible, and who vanishes. */
public final class Interpreter implements ThreadMachine.Host {
    private static final int STEPS_KEPT = 1000;

    /** Statements between two steps are free up to this many, so that only a loop without messages counts them. */
    private static final int FREE_STATEMENTS = 100_000;

    private static final int MOST_THREADS = 20_000;

    /** One step in so many is that a thread vanishes, while any may. */
    private static final int STEPS_FOR_EACH_LOSS = 8;

    /** What a run tells its caller. */
    public interface Listener {
        void print(String line);

        /** Called before each step, with the threads as they are then. */
        default void step(TraceStep step, Reduction reduction, List<ThreadState> threads) {}
    }

    private final ThreadMachine machine = new ThreadMachine(this, FollowedValues.Uniform.ALL);
    private final Definition system;
    private final long maxSteps;
    private final Listener listener;
    private final SessionNames names = new SessionNames();
    private final Deque<TraceStep> trace = new ArrayDeque<>();
    private long steps;
    private long statements;
    private int sessions;
    private boolean hasUnreliableRoles;

    private Interpreter(Definition system, long maxSteps, Listener listener) {
        this.system = system;
        this.maxSteps = maxSteps;
        this.listener = listener;
    }

    /** Why the run stopped, or empty if every thread finished or is idle. Expects a well-typed system. */
    public static Optional<Diagnostic> run(Definition system, long seed, long maxSteps, Listener listener) {
        Interpreter interpreter = new Interpreter(system, maxSteps, listener);
        try {
            interpreter.runToTheEnd(new SplittableRandom(seed));
            return Optional.empty();
        } catch (Failure failure) {
            return failure.diagnostic()
                    .map(problem -> problem.isError() ? problem.withTrace(List.copyOf(interpreter.trace)) : problem);
        }
    }

    private void runToTheEnd(SplittableRandom scheduler) {
        Configuration state = new Configuration(machine.start(system, List.of()));
        for (List<Reduction> enabled = enabled(state); !enabled.isEmpty(); enabled = enabled(state)) {
            countStep();
            statements = 0;
            Reduction next = pick(enabled, state.threads(), scheduler);
            trace.addLast(state.describe(next, machine, names));
            if (trace.size() > STEPS_KEPT) {
                trace.removeFirst();
            }
            listener.step(trace.getLast(), next, state.threads());
            state.take(next, machine);
        }
        if (!Idleness.areAllIdle(
                state.threads().stream().map(Idleness.Facts::of).toList(), state.facts())) {
            throw new Failure(StuckReport.of(system, state, state.threads(), names, true));
        }
    }

    private Reduction pick(List<Reduction> enabled, List<ThreadState> threads, SplittableRandom scheduler) {
        List<ThreadState> mortal = hasUnreliableRoles && scheduler.nextInt(STEPS_FOR_EACH_LOSS) == 0
                ? threads.stream().filter(ThreadState::mayVanish).toList()
                : List.of();
        return mortal.isEmpty()
                ? enabled.get(scheduler.nextInt(enabled.size()))
                : Reduction.alone(mortal.get(scheduler.nextInt(mortal.size())), Reduction.VANISH);
    }

    private List<Reduction> enabled(Configuration state) {
        List<ThreadState> threads = state.threads();
        if (threads.size() > MOST_THREADS) {
            throw stopped("it has more than " + Words.count(MOST_THREADS, "thread"), "");
        }
        for (ThreadState thread : threads) {
            if (thread.step() instanceof Step.Exceed) {
                throw new Failure(boundExceeded(system, thread));
            }
        }
        return state.enabled();
    }

    /** For a thread that stands at a {@link Step.Exceed}. */
    public static Diagnostic boundExceeded(Definition system, ThreadState thread) {
        long bound = ((Step.Exceed) thread.step()).bound();
        return Diagnostic.error(
                        Code.LIMIT,
                        thread.userSpan(),
                        "in `" + system.name() + "`, more than " + Words.count(bound, "message")
                                + " can wait in this unbounded channel")
                .also(system.origin().span(), "nothing is known of its runs beyond that bound")
                .withHint(
                        "if its length has a limit, raise the channel's bound, which is its last static. If the senders can"
                                + " get ahead without limit, no bound helps: have them wait, for room in a"
                                + " bounded channel or for an answer.")
                .asWarning();
    }

    private void countStep() {
        if (++steps > maxSteps) {
            throw stopped(
                    "it is still running after " + Words.count(maxSteps, "step"), "raise the limit with --max-steps.");
        }
    }

    private Failure stopped(String reason, String hint) {
        return new Failure(
                Diagnostic.error(Code.LIMIT, system.origin(), "`" + system.name() + "` was stopped, because " + reason)
                        .withHint(hint)
                        .asWarning());
    }

    @Override
    public Endpoint.Session open(Step.Open step) {
        hasUnreliableRoles |= step.hasUnreliableRoles();
        return new Endpoint.Session(step.name(), sessions++, step.buffer());
    }

    @Override
    public void report(Diagnostic problem) {
        if (problem.isError()) {
            throw new Failure(problem);
        }
    }

    @Override
    public void spend(int work) {
        if (++statements > FREE_STATEMENTS) {
            countStep();
        }
    }

    @Override
    public boolean stopsAtEachCondition() {
        return false;
    }

    @Override
    public void print(Object value) {
        listener.print(value instanceof Endpoint endpoint ? names.of(endpoint.id()) : String.valueOf(value));
    }
}
