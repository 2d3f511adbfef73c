package org.mssr.dsl.tests.theory;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.FollowedValues;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadMachine;
import org.mssr.dsl.internal.typing.ThreadState;

/**
 * Runs threads with all their values, and keeps its own account of services and rounds from the statements that they
 * pass. It does not look for loops: the generators put {@link #COMES_ROUND} wherever they close one.
 */
final class NaiveThreads implements ThreadMachine.Host {
    static final String COMES_ROUND = "print(\"round\"); ";
    private static final int NO_SERVICE = Integer.MAX_VALUE;

    /** {@code serviceDepth} is how deep the outermost call of a service lies, from 1. */
    record Account(int serviceDepth, boolean hasReceived) {}

    record Strand(ThreadState state, Account account) {}

    private final ThreadMachine machine = new ThreadMachine(this, FollowedValues.Uniform.ALL);
    private final Set<Integer> sessionsInUse = new HashSet<>();

    /** The machine runs the threads of a {@code par} one after the other, so the running one is on top. */
    private final Deque<Account> running = new ArrayDeque<>();

    private final List<Strand> stopped = new ArrayList<>();

    List<Strand> start(Definition system) {
        running.push(new Account(NO_SERVICE, false));
        machine.start(system, List.of());
        return List.copyOf(stopped);
    }

    int[] arms(Strand thread) {
        return machine.arms(thread.state);
    }

    List<Object> payload(ThreadState send) {
        return machine.payload(send);
    }

    /** Starts a step, in which no new session may get the number of one that is in use. */
    void begin(Stream<Endpoint.Id> inUse) {
        sessionsInUse.clear();
        inUse.forEach(endpoint -> sessionsInUse.add(endpoint.session().id()));
    }

    /** The threads that take the place of one that makes a move. */
    List<Strand> after(Strand thread, boolean receives, Consumer<ThreadMachine> move) {
        stopped.clear();
        running.push(new Account(thread.account.serviceDepth, receives || thread.account.hasReceived));
        move.accept(machine);
        return List.copyOf(stopped);
    }

    @Override
    public void arrive(ThreadState thread) {
        Account account = running.pop();
        int depth = thread.place().size();
        Step step = thread.step();
        if (depth < account.serviceDepth) {
            account = new Account(NO_SERVICE, account.hasReceived);
        }
        if (thread.definition().isService() && step == thread.definition().step(0)) {
            account = new Account(Math.min(depth, account.serviceDepth), false);
        }
        if (step instanceof Step.Send
                || step instanceof Step.Receive
                || step instanceof Step.Select
                || step instanceof Step.Decide) {
            stopped.add(new Strand(thread, account));
            return;
        }
        int goOn = step instanceof Step.Finish finish && finish.returns() && depth > 1 ? 1 : step.next().length;
        for (int next = 0; next < goOn; next++) {
            running.push(account);
        }
    }

    @Override
    public void print(Object value) {
        if (value.equals("round")) {
            running.push(new Account(running.pop().serviceDepth, false));
        }
    }

    @Override
    public Endpoint.Session open(Step.Open step) {
        int id = 0;
        while (!sessionsInUse.add(id)) {
            id++;
        }
        return new Endpoint.Session(step.name(), id, step.buffer());
    }

    @Override
    public void report(Diagnostic problem) {
        throw new AssertionError(problem.message());
    }

    @Override
    public void spend(int work) {}
}
