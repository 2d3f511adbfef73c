package org.mssr.dsl.tests.theory;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.tests.theory.NaiveThreads.Strand;

/**
 * The threads of a system, and every message that was queued and has not been taken.
 *
 * @param told each receiver with the sender whose {@code gone} it has taken
 */
record NaiveState(Multiset<Strand> threads, Map<Route, List<Letter>> queues, Set<Route> told) {
    record Route(Endpoint.Id from, Endpoint.Id to) {}

    record Letter(String label, List<Object> payload) {}

    List<Letter> queue(Route route) {
        return queues.getOrDefault(route, List.of());
    }

    NaiveState replacing(Strand thread, List<Strand> successors) {
        Multiset<Strand> after = HashMultiset.create(threads);
        after.remove(thread);
        after.addAll(successors);
        return new NaiveState(after, queues, told);
    }

    NaiveState with(Route route, List<Letter> queue) {
        Map<Route, List<Letter>> after = new HashMap<>(queues);
        after.compute(route, (key, before) -> queue.isEmpty() ? null : List.copyOf(queue));
        return new NaiveState(threads, after, told);
    }

    NaiveState telling(Route route) {
        return new NaiveState(threads, queues, Sets.union(told, Set.of(route)).immutableCopy());
    }

    /** No thread has it, and no message for an endpoint that is still there. */
    boolean hasLeft(Endpoint.Id endpoint) {
        Set<Endpoint.Id> passed = new HashSet<>();
        for (Endpoint.Id next = endpoint; passed.add(next); ) {
            Endpoint.Id wanted = next;
            if (owned().anyMatch(wanted::equals)) {
                return false;
            }
            next = queues.keySet().stream()
                    .filter(route -> carried(route).anyMatch(wanted::equals))
                    .map(Route::to)
                    .findFirst()
                    .orElse(null);
            if (next == null) {
                return true;
            }
        }
        return false;
    }

    Stream<Endpoint.Id> mentioned() {
        return Stream.concat(
                owned(), queues.keySet().stream().flatMap(route -> Stream.concat(Stream.of(route.to), carried(route))));
    }

    private Stream<Endpoint.Id> owned() {
        return threads.stream()
                .flatMap(thread -> thread.state().endpoints().stream())
                .map(Endpoint::id);
    }

    private Stream<Endpoint.Id> carried(Route route) {
        return queue(route).stream()
                .flatMap(letter -> letter.payload.stream())
                .flatMap(value -> value instanceof Endpoint sent ? Stream.of(sent.id()) : Stream.empty());
    }
}
