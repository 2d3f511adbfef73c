package org.mssr.dsl.internal.reduction;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadState;

/**
 * A step that a thread takes alone once nobody holds the endpoint of an unreliable peer: its send returns, or it gets
 * {@code gone}.
 *
 * @param branch that of the receive, and 0 for a send
 */
public record Absence(Endpoint.Id peer, int branch) {
    /** Those that can be taken if these are all the threads. */
    static List<Reduction> enabled(List<ThreadState> threads) {
        Set<Endpoint.Id> held = threads.stream()
                .flatMap(thread -> thread.endpoints().stream())
                .map(Endpoint::id)
                .collect(Collectors.toSet());
        return threads.stream()
                .flatMap(thread -> awaitedBy(thread).stream()
                        .filter(absence -> !held.contains(absence.peer))
                        .map(absence -> new Reduction(thread, null, absence.branch)))
                .toList();
    }

    /** Those that the thread's next statement allows. */
    public static List<Absence> awaitedBy(ThreadState thread) {
        Step step = thread.step();
        Endpoint own = step instanceof Step.Send || step instanceof Step.Receive ? thread.subject() : null;
        if (own == null || own.view() == null || !own.view().hasUnreliableRoles()) {
            return List.of();
        } else if (step instanceof Step.Send send) {
            return own.view().isUnreliable(send.peer()) ? List.of(new Absence(own.peer(send.peer()), 0)) : List.of();
        }
        List<Step.Branch> branches = ((Step.Receive) step).branches();
        return IntStream.range(0, branches.size())
                .filter(branch -> takesGone(own, branches.get(branch).key()))
                .mapToObj(branch -> new Absence(own.peer(branches.get(branch).peer()), branch))
                .toList();
    }

    private static boolean takesGone(Endpoint own, View.Key branch) {
        View.Transition allowed = own.position().byKey().get(branch);
        return allowed != null
                && switch (allowed.signal().kind()) {
                    case SENT -> false;
                    case GONE -> true;
                    case GONE_IN_RACE -> !own.departed().contains(branch.peer());
                };
    }
}
