package org.mssr.dsl.internal.reduction;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadState;

/** Names the cause of a stuck state, where that is one of the usual ones. */
final class StuckAdvice {
    private final Map<ThreadState, Idleness.Status> hanging;
    private final Map<Endpoint.Id, ThreadState> holders;
    private final Configuration state;

    /** {@code hanging} has the threads that are not idle, in the order in which they are shown. */
    StuckAdvice(Map<ThreadState, Idleness.Status> hanging, Map<Endpoint.Id, ThreadState> holders, Configuration state) {
        this.hanging = hanging;
        this.holders = holders;
        this.state = state;
    }

    Diagnostic addTo(Diagnostic error) {
        ThreadState first = hanging.keySet().iterator().next();
        List<Offer> offers = Offer.of(first);
        if (offers.stream().anyMatch(offer -> offer.sends() && offer.isBuffered())) {
            return error.withHint(
                    "a send waits while its queue is full. Have the receiver take these messages sooner, or"
                            + " if there is an end to them, raise the `buffer`.");
        } else if (first.step() instanceof Step.Send send && carriesItsReceiver(first, send)) {
            return error.withHint(
                    "the endpoint that would take this message is inside it. Give that endpoint to another thread.");
        } else if (offers.stream().allMatch(offer -> !offer.isBuffered() && first.equals(holders.get(offer.peer())))) {
            return error.withHint(
                    (state.threads().size() == 1 ? "there is only one thread" : "one thread plays both ends")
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
        Set<Endpoint.Id> peers = Offer.peersOf(first).collect(Collectors.toSet());
        Optional<Mailbox> carrier = state.queues().all().stream()
                .filter(queue -> queue.carried().anyMatch(peers::contains))
                .findFirst();
        if (carrier.isPresent()) {
            Link link = carrier.get().link();
            return error.withHint(
                    "see to it that " + link.receiver() + " takes what " + link.sender() + " has queued for it.");
        }
        Optional<LibraryWait> known = offers.stream()
                .filter(offer -> holders.containsKey(offer.peer()))
                .flatMap(offer -> LibraryWait.of(offer).stream())
                .findFirst();
        if (known.isPresent()) {
            return error.withHint(known.get().hint);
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
        Set<Endpoint.Id> held = state.queues().heldBeside(state.threads());
        return Offer.of(thread).stream()
                .filter(offer -> offer.hasUnreliablePeer() && !held.contains(offer.peer()))
                .filter(offer -> offer.own().position().transition(offer.key().peer(), Signal.GONE) == null)
                .map(Offer::peer)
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
        return Offer.of(thread).stream()
                .allMatch(offer -> !holders.containsKey(offer.peer())
                        || offer.own().view() != null && offer.own().position().isRace());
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
