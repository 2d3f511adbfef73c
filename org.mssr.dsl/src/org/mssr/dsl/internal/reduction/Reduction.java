package org.mssr.dsl.internal.reduction;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.SessionNames;
import org.mssr.dsl.internal.typing.ThreadMachine;
import org.mssr.dsl.internal.typing.ThreadState;

/**
 * One step of a system: a message from one thread to a branch of another, or what one thread does alone. That is the
 * choice of an arm, an {@link Absence}, or to vanish.
 *
 * @param thread the sender, or the thread that steps alone
 * @param receiver null for a step of one thread
 * @param branch the receiver's branch, the arm, or {@link #VANISH}
 */
public record Reduction(ThreadState thread, ThreadState receiver, int branch) {
    /** In place of a branch: the thread stops. Nothing may count on that, so it is never among the enabled steps. */
    public static final int VANISH = -1;

    /** The messages and the choices that the threads allow, in a fixed order. {@link Absence#enabled} has the rest. */
    public static List<Reduction> enabled(List<ThreadState> threads) {
        Map<Endpoint.Id, ThreadState> receivers = new HashMap<>();
        threads.stream()
                .filter(thread -> thread.step() instanceof Step.Receive)
                .forEach(thread -> receivers.put(subjectOf(thread).id(), thread));
        List<Reduction> steps = new ArrayList<>();
        for (ThreadState thread : threads) {
            if (thread.step() instanceof Step.Send send) {
                Endpoint sender = subjectOf(thread);
                ThreadState receiver = receivers.get(sender.peer(send.peer()));
                int branch =
                        receiver == null ? -1 : ((Step.Receive) receiver.step()).branchFor(sender.role(), send.label());
                if (branch >= 0) {
                    steps.add(new Reduction(thread, receiver, branch));
                }
            } else if (thread.step() instanceof Step.Decide decision) {
                IntStream.range(0, decision.next().length).forEach(arm -> steps.add(new Reduction(thread, null, arm)));
            }
        }
        return steps;
    }

    /** In a whole system nothing is unknown, except what comes out of a queue that never gets anything. */
    public static Endpoint subjectOf(ThreadState thread) {
        if (thread.subject() == null) {
            throw new Failure(Diagnostic.error(Code.PAYLOAD_TYPE, thread.step().origin(), "this needs an endpoint"));
        }
        return thread.subject();
    }

    /** The threads that take the place of those that step. */
    public List<ThreadState> apply(ThreadMachine machine) {
        if (branch == VANISH) {
            return List.of();
        } else if (receiver == null) {
            return thread.step() instanceof Step.Send
                    ? machine.afterSend(thread)
                    : thread.step() instanceof Step.Receive
                            ? machine.afterReceive(thread, branch, List.of())
                            : machine.decide(thread, branch);
        }
        List<Object> payload = machine.payload(thread);
        List<ThreadState> threads = new ArrayList<>(machine.afterSend(thread));
        threads.addAll(machine.afterReceive(receiver, branch, payload));
        return threads;
    }

    /** Takes the step in a list of threads. */
    public void applyTo(List<ThreadState> threads, ThreadMachine machine) {
        threads.remove(thread);
        threads.remove(receiver);
        threads.addAll(apply(machine));
    }

    public TraceStep describe(ThreadMachine machine, SessionNames names) {
        Span span = thread.userSpan();
        if (branch == VANISH) {
            List<String> held = thread.endpoints().stream()
                    .map(endpoint -> names.of(endpoint.id()))
                    .toList();
            return new TraceStep(span, null, null, Words.and(held) + (held.size() == 1 ? " vanishes" : " vanish"));
        } else if (thread.step() instanceof Step.Send send) {
            return new TraceStep(
                    span,
                    names.of(thread.subject().id()),
                    names.of(thread.subject().peer(send.peer())),
                    names.message(send.label(), machine.payload(thread)) + (receiver == null ? ", which is lost" : ""));
        } else if (thread.step() instanceof Step.Receive receive) {
            Endpoint own = thread.subject();
            return new TraceStep(
                    span, names.of(own.peer(receive.branches().get(branch).peer())), names.of(own.id()), Signal.GONE);
        }
        boolean isEither = ((Step.Decide) thread.step()).condition() == null;
        return new TraceStep(
                span,
                null,
                null,
                isEither ? "`either` takes arm " + (branch + 1) : "the condition is " + (branch == 0));
    }
}
