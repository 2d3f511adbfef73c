package org.mssr.dsl.tests.theory;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.reduction.Reduction;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadState;
import org.mssr.dsl.tests.theory.NaiveThreads.Strand;

/** Deadlock, starvation and idle straight from their definitions, over every interleaving and with every value.
 * A thread that vanishes leads to another state to look at, and is no successor.
 */
final class NaiveSearch {
    /** {@code told} has each receiver with the sender whose {@code gone} it has taken. */
    private record State(Multiset<Strand> threads, Set<List<Endpoint.Id>> told) {}

    private final NaiveThreads threads = new NaiveThreads();
    private final Numbering<State> states = new Numbering<>();
    private final List<List<Integer>> successors = new ArrayList<>();

    /** For each state, the threads that neither move in it nor are idle. */
    private final List<Set<Strand>> hanging = new ArrayList<>();

    /** Undecided if there are more states than {@code limit}. */
    static Verdict.Kind of(Definition system, int limit) {
        NaiveSearch search = new NaiveSearch();
        search.states.add(new State(HashMultiset.create(search.threads.start(system)), Set.of()));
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

    private boolean isDeadlock(State from) {
        List<Strand> state = List.copyOf(from.threads);
        List<Integer> targets = new ArrayList<>();
        Set<Strand> still = new HashSet<>(state);
        for (Reduction step :
                Reduction.enabled(state.stream().map(Strand::state).toList())) {
            if (threads.allows(step)) {
                Strand mover = find(step.thread(), state);
                Strand receiver = find(step.receiver(), state);
                targets.add(after(from, mover, receiver, step.branch(), Set.of()));
                still.remove(mover);
                still.remove(receiver);
            }
        }
        for (Strand thread : state) {
            if (targets.addAll(withoutPeers(from, thread))) {
                still.remove(thread);
            }
            Collection<Endpoint> held = thread.state().endpoints();
            if (!held.isEmpty()
                    && held.stream()
                            .allMatch(own -> own.view() != null && own.view().isUnreliable(own.role()))) {
                Multiset<Strand> others = HashMultiset.create(state);
                others.remove(thread);
                states.add(new State(others, from.told));
            }
        }
        still.removeIf(thread -> isIdle(thread, state));
        successors.add(targets);
        hanging.add(still);
        return targets.isEmpty() && !still.isEmpty();
    }

    private int after(State from, Strand mover, Strand receiver, int branch, Set<List<Endpoint.Id>> news) {
        Multiset<Strand> after = HashMultiset.create(from.threads);
        after.remove(mover);
        after.remove(receiver);
        after.addAll(threads.step(mover, receiver, branch, from.threads));
        return states.numberOf(new State(after, Sets.union(from.told, news).immutableCopy()));
    }

    /** The states that a thread gets to because an unreliable peer has left. */
    private List<Integer> withoutPeers(State from, Strand thread) {
        Step step = thread.state().step();
        Endpoint own = step instanceof Step.Decide ? null : thread.state().subject();
        Predicate<RoleId> hasLeft = peer -> own.view() != null
                && own.view().isUnreliable(peer)
                && from.threads.stream()
                        .flatMap(any -> any.state().endpoints().stream())
                        .noneMatch(held -> held.id().equals(own.peer(peer)));
        List<Integer> targets = new ArrayList<>();
        if (step instanceof Step.Send send && hasLeft.test(send.peer())) {
            targets.add(after(from, thread, null, 0, Set.of()));
        }
        for (int number = 0;
                step instanceof Step.Receive receive
                        && number < receive.branches().size();
                number++) {
            Step.Branch branch = receive.branches().get(number);
            List<Endpoint.Id> news = List.of(own.id(), own.peer(branch.peer()));
            if (branch.label().equals("gone")
                    && hasLeft.test(branch.peer())
                    && (!from.told.contains(news)
                            || own.position().byKey().get(branch.key()).signal().kind() == Signal.Kind.GONE)) {
                targets.add(after(from, thread, null, number, Set.of(news)));
            }
        }
        return targets;
    }

    private static Strand find(ThreadState wanted, List<Strand> state) {
        return state.stream()
                .filter(thread -> thread.state() == wanted)
                .findFirst()
                .orElse(null);
    }

    private boolean starves(int start) {
        Set<Strand> waiting = new HashSet<>(hanging.get(start));
        Numbering<Integer> reached = new Numbering<>();
        reached.add(start);
        for (int next = 0; next < reached.size() && !waiting.isEmpty(); next++) {
            waiting.retainAll(hanging.get(reached.get(next)));
            successors.get(reached.get(next)).forEach(reached::add);
        }
        return !waiting.isEmpty();
    }

    private static boolean isIdle(Strand thread, Collection<Strand> state) {
        if (!(thread.state().step() instanceof Step.Receive) || thread.account().serviceDepth() != 1) {
            return false;
        }
        Numbering<Strand> debtors = new Numbering<>();
        state.stream().filter(other -> waitsForDuty(thread, other)).forEach(debtors::add);
        for (int next = 0; next < debtors.size(); next++) {
            Strand debtor = debtors.get(next);
            state.stream().filter(other -> waitsForDuty(debtor, other)).forEach(debtors::add);
        }
        return !thread.account().hasReceived() && !debtors.values().contains(thread)
                || state.stream()
                        .flatMap(other -> awaitedFrom(thread, other))
                        .findAny()
                        .isEmpty();
    }

    private static Stream<Endpoint> awaitedFrom(Strand waiter, Strand holder) {
        return waiter.state().step() instanceof Step.Receive receive
                ? holder.state().endpoints().stream()
                        .filter(held -> receive.branches().stream()
                                .anyMatch(branch -> held.id()
                                        .equals(waiter.state().subject().peer(branch.peer()))))
                : Stream.empty();
    }

    private static boolean waitsForDuty(Strand waiter, Strand holder) {
        return awaitedFrom(waiter, holder)
                .anyMatch(held -> held.view() != null
                        && obliges(
                                held.view(),
                                held.state(),
                                waiter.state().subject().role(),
                                new HashSet<>()));
    }

    private static boolean obliges(View view, int state, RoleId receiver, Set<Integer> seen) {
        View.Position position = view.state(state);
        return seen.add(state)
                && !position.isRace()
                && position.transitions().stream()
                        .anyMatch(move ->
                                position.kind() == View.Kind.SEND && move.peer().equals(receiver)
                                        || obliges(view, move.target(), receiver, seen));
    }
}
