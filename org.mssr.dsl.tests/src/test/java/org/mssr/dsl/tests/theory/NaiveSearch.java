package org.mssr.dsl.tests.theory;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadMachine;
import org.mssr.dsl.internal.typing.ThreadState;
import org.mssr.dsl.tests.theory.NaiveState.Letter;
import org.mssr.dsl.tests.theory.NaiveState.Route;
import org.mssr.dsl.tests.theory.NaiveThreads.Strand;

/** Deadlock, starvation and idle straight from their definitions, over every interleaving and with every value.
 * A thread that vanishes leads to another state to look at, and is no successor.
 */
final class NaiveSearch {
    private final NaiveThreads threads = new NaiveThreads();
    private final Numbering<NaiveState> states = new Numbering<>();
    private final List<List<Integer>> successors = new ArrayList<>();

    /** For each state, the threads that neither move in it nor are idle. */
    private final List<Set<Strand>> hanging = new ArrayList<>();

    /** Undecided if there are more states than {@code limit}. */
    static Verdict.Kind of(Definition system, int limit) {
        NaiveSearch search = new NaiveSearch();
        search.states.add(new NaiveState(HashMultiset.create(search.threads.start(system)), Map.of(), Set.of()));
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

    private boolean isDeadlock(NaiveState from) {
        List<NaiveState> targets = new ArrayList<>();
        Set<Strand> still = new HashSet<>(from.threads());
        for (Strand thread : from.threads()) {
            List<NaiveState> own = new ArrayList<>();
            Step step = thread.state().step();
            for (int arm : step instanceof Step.Decide ? threads.arms(thread) : new int[0]) {
                own.add(after(from, thread, false, machine -> machine.decide(thread.state(), arm)));
            }
            if (step instanceof Step.Select select && select.hasTimeout()) {
                own.add(after(from, thread, false, machine -> machine.timeOut(thread.state())));
            }
            for (ThreadState wait : thread.state().waits()) {
                own.addAll(
                        wait.step() instanceof Step.Send
                                ? afterSend(from, thread, wait, still)
                                : afterReceive(from, thread, wait));
            }
            if (targets.addAll(own)) {
                still.remove(thread);
            }
            Collection<Endpoint> held = thread.state().endpoints();
            if (!held.isEmpty()
                    && held.stream()
                            .allMatch(one -> one.view() != null && one.view().isUnreliable(one.role()))) {
                states.add(from.replacing(thread, List.of()));
            }
        }
        still.removeIf(thread -> isIdle(thread, from));
        successors.add(targets.stream().map(states::numberOf).toList());
        hanging.add(still);
        return targets.isEmpty() && !still.isEmpty();
    }

    private NaiveState after(NaiveState from, Strand thread, boolean receives, Consumer<ThreadMachine> move) {
        threads.begin(from.mentioned());
        return from.replacing(thread, threads.after(thread, receives, move));
    }

    private static boolean hasVanished(NaiveState state, Endpoint own, RoleId peer) {
        return own.view() != null && own.view().isUnreliable(peer) && state.hasLeft(own.peer(peer));
    }

    /** A receiver that takes part is no longer {@code still}. */
    private List<NaiveState> afterSend(NaiveState from, Strand thread, ThreadState wait, Set<Strand> still) {
        Step.Send send = (Step.Send) wait.step();
        Endpoint own = wait.subject();
        Route route = new Route(own.id(), own.peer(send.peer()));
        Supplier<NaiveState> sent = () -> after(from, thread, false, machine -> machine.afterSend(wait));
        if (hasVanished(from, own, send.peer())) {
            return List.of(sent.get());
        } else if (own.session().buffer() > 0) {
            List<Letter> queue = new ArrayList<>(from.queue(route));
            queue.add(new Letter(send.label(), threads.payload(wait)));
            return queue.size() > own.session().buffer()
                    ? List.of()
                    : List.of(sent.get().with(route, queue));
        }
        for (Strand other : from.threads()) {
            for (ThreadState taker : other.state().waits()) {
                int branch = !other.equals(thread)
                                && taker.step() instanceof Step.Receive receive
                                && taker.subject().id().equals(route.to())
                        ? Lists.transform(receive.branches(), Step.Branch::key)
                                .indexOf(new View.Key(own.role(), send.label()))
                        : -1;
                if (branch >= 0) {
                    still.remove(other);
                    return List.of(sent.get()
                            .replacing(
                                    other,
                                    threads.after(
                                            other,
                                            true,
                                            machine -> machine.afterReceive(taker, branch, threads.payload(wait)))));
                }
            }
        }
        return List.of();
    }

    /** With a message from a queue, or with {@code gone}. */
    private List<NaiveState> afterReceive(NaiveState from, Strand thread, ThreadState wait) {
        List<Step.Branch> branches = ((Step.Receive) wait.step()).branches();
        Endpoint own = wait.subject();
        List<NaiveState> targets = new ArrayList<>();
        for (Step.Branch branch : branches) {
            Route route = new Route(own.peer(branch.peer()), own.id());
            List<Letter> queue = from.queue(route);
            Function<List<Object>, NaiveState> taken = payload ->
                    after(from, thread, true, machine -> machine.afterReceive(wait, branches.indexOf(branch), payload));
            if (!queue.isEmpty() && queue.get(0).label().equals(branch.label())) {
                targets.add(taken.apply(queue.get(0).payload()).with(route, queue.subList(1, queue.size())));
            } else if (queue.isEmpty()
                    && branch.label().equals("gone")
                    && hasVanished(from, own, branch.peer())
                    && (!from.told().contains(route)
                            || own.position().byKey().get(branch.key()).signal().kind() == Signal.Kind.GONE)) {
                targets.add(taken.apply(List.of()).telling(route));
            }
        }
        return targets;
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

    private static boolean isIdle(Strand thread, NaiveState state) {
        if (awaitedBy(thread).isEmpty() || thread.account().serviceDepth() != 1) {
            return false;
        }
        Numbering<Strand> debtors = new Numbering<>();
        state.threads().stream().filter(other -> waitsForDuty(thread, other)).forEach(debtors::add);
        for (int next = 0; next < debtors.size(); next++) {
            Strand debtor = debtors.get(next);
            state.threads().stream()
                    .filter(other -> waitsForDuty(debtor, other))
                    .forEach(debtors::add);
        }
        return !thread.account().hasReceived() && !debtors.values().contains(thread)
                || awaitedBy(thread).stream().allMatch(route -> state.hasLeft(route.from()));
    }

    /** Empty unless all that the thread can do is receive. */
    private static List<Route> awaitedBy(Strand thread) {
        List<Route> routes = new ArrayList<>();
        for (ThreadState wait : thread.state().waits()) {
            if (!(wait.step() instanceof Step.Receive receive)) {
                return List.of();
            }
            receive.branches()
                    .forEach(branch -> routes.add(new Route(
                            wait.subject().peer(branch.peer()), wait.subject().id())));
        }
        return routes;
    }

    private static boolean waitsForDuty(Strand waiter, Strand holder) {
        return awaitedBy(waiter).stream()
                .anyMatch(route -> holder.state().endpoints().stream()
                        .anyMatch(held -> held.id().equals(route.from())
                                && held.view() != null
                                && obliges(held.view(), held.state(), route.to().role(), new HashSet<>())));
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
