package org.mssr.dsl.internal.reduction;

import java.util.Map;
import java.util.Optional;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadState;

/** Names the cause of a stuck state, where that is one of the usual ones. */
final class StuckAdvice {
    private final Map<ThreadState, Idleness.Status> hanging;
    private final Map<Endpoint.Id, ThreadState> holders;
    private final int threadCount;

    /** {@code hanging} has the threads that are not idle, in the order in which they are shown. */
    StuckAdvice(Map<ThreadState, Idleness.Status> hanging, Map<Endpoint.Id, ThreadState> holders, int threadCount) {
        this.hanging = hanging;
        this.holders = holders;
        this.threadCount = threadCount;
    }

    Diagnostic addTo(Diagnostic error) {
        ThreadState first = hanging.keySet().iterator().next();
        if (first.step() instanceof Step.Send send && carriesItsReceiver(first, send)) {
            return error.withHint(
                    "the endpoint that would take this message is inside it. Give that endpoint to another thread.");
        } else if (StuckReport.awaited(first).map(holders::get).allMatch(first::equals)) {
            return error.withHint((threadCount == 1 ? "there is only one thread" : "one thread plays both ends")
                    + ", and a message needs two. Use `par { ... }` to run the two sides at the same time.");
        } else if (hanging.containsValue(Idleness.Status.ON_A_CYCLE)) {
            return error.withNote("a service is not idle while it is on a cycle of threads that each wait for a"
                            + " message that the next one has to send.")
                    .withHint("have one of them send before it waits.");
        } else if (hanging.get(first) == Idleness.Status.IN_MID_ROUND) {
            return error.withNote("a service is idle only at the first receive of its round, or once the roles that it"
                            + " waits for have been dropped. This one has received already.")
                    .withHint(
                            "see to it that this message comes. If the service may rest here, call a `service` for the"
                                    + " rest of its work, which starts a new round.");
        }
        Optional<Endpoint.Id> unwatched = unwatchedPeerOf(first);
        if (unwatched.isPresent() && !first.round().isInService()) {
            return error.withHint(unwatched.get().role()
                    + " is unreliable and has left. Give the race a `gone` branch for it, in the protocol and here,"
                    + " or if this may be left waiting put it into a `service`.");
        }
        boolean areAllServers = hanging.entrySet().stream()
                .allMatch(entry -> entry.getValue() == Idleness.Status.OUTSIDE_A_SERVICE && isUnasked(entry.getKey()));
        return areAllServers ? forServer(first, error) : error;
    }

    /** An unreliable peer that has left a race in which nothing says so. */
    private Optional<Endpoint.Id> unwatchedPeerOf(ThreadState thread) {
        Endpoint own = thread.subject();
        return StuckReport.awaited(thread)
                .filter(peer ->
                        own.view() != null && own.view().isUnreliable(peer.role()) && !holders.containsKey(peer))
                .filter(peer -> own.position().transition(peer.role(), Signal.GONE) == null)
                .findFirst();
    }

    private static boolean carriesItsReceiver(ThreadState thread, Step.Send send) {
        Endpoint.Id receiver = thread.subject().peer(send.peer());
        return send.arguments().stream()
                .map(thread::endpointIn)
                .anyMatch(sent -> sent != null && sent.id().equals(receiver));
    }

    /** Whether the thread waits for a message that nobody has to send. */
    private boolean isUnasked(ThreadState thread) {
        return StuckReport.awaited(thread).noneMatch(holders::containsKey)
                || thread.subject().view() != null
                        && thread.subject().position().isRace();
    }

    private static Diagnostic forServer(ThreadState thread, Diagnostic error) {
        if (thread.round().isInService()) {
            return error.also(thread.outermost().step().origin().span(), "statements follow this call")
                    .withHint("a service may be left waiting only if nothing follows its call. Give it a thread of"
                            + " its own in a `par`.");
        }
        Optional<String> process = thread.outermost().definition().callLoop().members().stream()
                .findFirst()
                .map(name -> "If `" + name.text() + "` is one, declare it with `service` instead of `process`.");
        return error.withHint("a server that may be left waiting is a `service`. "
                + process.orElse("If this is one, put it into a `service`."));
    }
}
