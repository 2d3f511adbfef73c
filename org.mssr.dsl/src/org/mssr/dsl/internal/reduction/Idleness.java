package org.mssr.dsl.internal.reduction;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadState;

/** Decides which of the threads that wait for good are idle, and so are no deadlock and no starvation. */
public final class Idleness {
    /**
     * All that the rule needs to know of one thread.
     *
     * @param isInService whether all that it has left to do lies inside a call of a service
     * @param isFirstReceive whether it has received nothing in its round
     * @param awaited where it waits to receive; empty if it does something else, or that as well
     * @param owed where its views oblige it to send
     */
    public record Facts(
            boolean isInService, boolean isFirstReceive, Set<Endpoint.Id> held, List<Link> awaited, List<Link> owed) {
        /** A queue waits for nothing, but the endpoints in it have not been dropped. */
        public static Facts of(Mailbox queue) {
            return new Facts(false, false, queue.carried().collect(Collectors.toSet()), List.of(), List.of());
        }

        public static Facts of(ThreadState thread) {
            List<Offer> offers = Offer.of(thread);
            boolean onlyReceives = offers.stream().allMatch(LibraryWait::countsAsReceive);
            List<Link> awaited = onlyReceives
                    ? offers.stream()
                            .map(offer -> new Link(offer.peer(), offer.own().id()))
                            .distinct()
                            .toList()
                    : List.of();
            return new Facts(
                    thread.isInService(),
                    thread.round().isFresh(),
                    thread.endpoints().stream().map(Endpoint::id).collect(Collectors.toSet()),
                    awaited,
                    thread.endpoints().stream()
                            .flatMap(own -> own.creditors().stream().map(peer -> new Link(own.id(), own.peer(peer))))
                            .toList());
        }
    }

    /** Whether a thread is idle, or why not. */
    public enum Status {
        IDLE,
        NOT_RECEIVING,
        OUTSIDE_A_SERVICE,
        IN_MID_ROUND,
        ON_A_CYCLE
    }

    private Idleness() {}

    /** The status of each thread in {@code waiting}, none of which moves again. {@code all} has the others too. */
    public static List<Status> of(List<Facts> waiting, Collection<Facts> all) {
        BitSet onCycles = onCycles(waiting);
        Supplier<Set<Endpoint.Id>> held = Suppliers.memoize(
                () -> all.stream().flatMap(thread -> thread.held.stream()).collect(Collectors.toSet()));
        List<Status> statuses = new ArrayList<>(waiting.size());
        for (Facts thread : waiting) {
            statuses.add(statusOf(thread, onCycles.get(statuses.size()), held));
        }
        return statuses;
    }

    public static boolean areAllIdle(List<Facts> waiting, Collection<Facts> all) {
        return of(waiting, all).stream().allMatch(Status.IDLE::equals);
    }

    private static Status statusOf(Facts thread, boolean isOnCycle, Supplier<Set<Endpoint.Id>> held) {
        if (thread.awaited.isEmpty()) {
            return Status.NOT_RECEIVING;
        } else if (!thread.isInService) {
            return Status.OUTSIDE_A_SERVICE;
        } else if (isOnCycle) {
            return Status.ON_A_CYCLE;
        }
        return thread.isFirstReceive
                        || thread.awaited.stream().noneMatch(link -> held.get().contains(link.sender()))
                ? Status.IDLE
                : Status.IN_MID_ROUND;
    }

    private static BitSet onCycles(List<Facts> threads) {
        Map<Link, Integer> debtors = new HashMap<>();
        for (int thread = 0; thread < threads.size(); thread++) {
            for (Link link : threads.get(thread).owed) {
                debtors.put(link, thread);
            }
        }
        return debtors.isEmpty()
                ? new BitSet()
                : Digraphs.onCycles(
                        threads.size(),
                        thread -> threads.get(thread).awaited.stream()
                                .map(debtors::get)
                                .filter(Objects::nonNull)
                                .mapToInt(Integer::intValue)
                                .toArray());
    }
}
