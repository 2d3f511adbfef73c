package org.mssr.dsl.internal.order;

import com.google.common.collect.Iterables;
import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.SetMultimap;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.FollowedValues;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.Recursion;
import org.mssr.dsl.internal.typing.ThreadMachine;
import org.mssr.dsl.internal.typing.ThreadState;
import org.mssr.dsl.internal.typing.Typing;

/**
 * Derives U, M and R of the communication type system. The paper works from the last statement back and raises indices
 * as it goes; counting messages from the first statement on gives the same events.
 */
public final class Ordering implements ThreadMachine.Host {
    /** One endpoint and one of its peers: the paper's c[q]. */
    record Link(Endpoint.Id endpoint, RoleId peer) {}

    /** A thread that waits or chooses, with how many messages each of its links has carried. */
    private record Prefix(ThreadState thread, Map<Link, Integer> history) {}

    /** The statements passed on the way to a prefix. A loop is unfolded once, as C-def does. */
    private record Trail(List<Step> place, Trail before) {}

    private record Visit(Prefix prefix, int vertex, Trail trail) {}

    /** A send of endpoints, with their histories. */
    private record Parcel(List<Object> payload, Map<Link, Integer> history) {}

    /** A receive of endpoints, which can go on only when Unify says what they are. */
    private record Pending(Visit visit, int branch, Event event) {}

    private final ThreadMachine machine = new ThreadMachine(this, FollowedValues.Uniform.NONE);
    private final Budget budget;
    private final boolean hasLoop;
    private final Order order = new Order();
    private final Map<Prefix, Integer> vertices = new HashMap<>();
    private final Deque<Visit> open = new ArrayDeque<>();
    private final SetMultimap<Event, Parcel> parcels = LinkedHashMultimap.create();
    private final ListMultimap<Event, Pending> receivers = LinkedListMultimap.create();
    private final Deque<Pending> unmatched = new ArrayDeque<>();
    private int sessions;

    private Ordering(Definition system, Budget budget) {
        this.budget = budget;
        this.hasLoop = Recursion.hasLoop(system);
    }

    /** Expects a well-typed system. */
    public static Order of(Definition system, Budget budget) {
        Ordering ordering = new Ordering(system, budget);
        if (ordering.hasLoop) {
            ordering.order.addDoubt("it has a loop, which R unfolds only once");
        }
        ordering.follow(Order.START, ordering.machine.start(system, List.of()), Map.of(), null);
        while (!ordering.open.isEmpty() || !ordering.unmatched.isEmpty()) {
            if (ordering.open.isEmpty()) {
                ordering.leaveVariables(ordering.unmatched.remove());
            } else {
                ordering.visit(ordering.open.remove());
            }
        }
        if (!ordering.hasLoop && !ordering.parcels.keySet().stream().allMatch(ordering.order::has)) {
            ordering.order.addDoubt("one of its sends has no receive");
        }
        return ordering.order;
    }

    /** C-par and C-0. */
    private void follow(int vertex, List<ThreadState> threads, Map<Link, Integer> history, Trail trail) {
        for (ThreadState thread : threads) {
            List<Step> place = thread.place();
            if (hasLoop && isOn(trail, place)) {
                continue;
            }
            Prefix prefix = new Prefix(thread, historyOf(thread.endpoints(), history));
            order.connect(vertex, vertices.computeIfAbsent(prefix, key -> {
                int fresh = order.addPrefix();
                open.add(new Visit(prefix, fresh, new Trail(place, trail)));
                return fresh;
            }));
        }
    }

    private boolean isOn(Trail trail, List<Step> place) {
        for (Trail passed = trail; passed != null; passed = passed.before) {
            budget.spend(1);
            if (passed.place.size() == place.size()
                    && IntStream.range(0, place.size()).allMatch(sameAs(passed.place, place))) {
                return true;
            }
        }
        return false;
    }

    private static IntPredicate sameAs(List<Step> one, List<Step> other) {
        return depth -> one.get(depth) == other.get(depth);
    }

    private Map<Link, Integer> historyOf(Collection<?> values, Map<Link, Integer> history) {
        Set<Endpoint.Id> owned = new HashSet<>();
        Iterables.filter(values, Endpoint.class).forEach(endpoint -> owned.add(endpoint.id()));
        budget.spend(history.size() / 16);
        return new LinkedHashMap<>(Maps.filterKeys(history, link -> owned.contains(link.endpoint)));
    }

    private void visit(Visit visit) {
        ThreadState thread = visit.prefix.thread;
        if (thread.step() instanceof Step.Decide decision) {
            IntStream.range(0, decision.next().length)
                    .forEach(arm ->
                            follow(visit.vertex, machine.decide(thread, arm), visit.prefix.history, visit.trail));
        } else if (thread.step() instanceof Step.Select) {
            order.addDoubt("it has a `select`");
        } else if (thread.step() instanceof Step.Exceed || thread.subject() == null) {
            order.addDoubt("not every endpoint in it is known");
        } else if (thread.step() instanceof Step.Send send) {
            select(visit, send);
        } else {
            Step.Receive receive = (Step.Receive) thread.step();
            if (receive.hasSeveralSenders()) {
                order.addDoubt("it has a race");
            }
            IntStream.range(0, receive.branches().size())
                    .forEach(branch -> branch(visit, branch, receive.branches().get(branch)));
        }
    }

    /** C-select. */
    private void select(Visit visit, Step.Send send) {
        ThreadState thread = visit.prefix.thread;
        Event event = event(visit, send.peer(), send.label(), send.origin());
        List<Object> payload = machine.payload(thread);
        Parcel parcel = new Parcel(payload, historyOf(payload, visit.prefix.history));
        Iterables.filter(payload, Endpoint.class)
                .forEach(moved -> order.addMobility(event, moved.id(), historyOf(List.of(moved), parcel.history)));
        if (parcels.put(event.dual(), parcel)) {
            List.copyOf(receivers.get(event.dual())).forEach(receiver -> unify(receiver, parcel));
        }
        follow(order.vertexOf(event), machine.afterSend(thread), counted(visit, event), visit.trail);
    }

    /** C-bran and C-exist. */
    private void branch(Visit visit, int number, Step.Branch branch) {
        ThreadState thread = visit.prefix.thread;
        List<Object> sorts = Typing.expectedPayload(thread, branch, (sort, name) -> sort);
        if (sorts == null) {
            return;
        }
        Pending receiver = new Pending(
                visit,
                number,
                event(visit, branch.peer(), branch.label(), thread.step().origin()));
        if (sorts.stream().noneMatch(sort -> sort instanceof Sort.Channel || sort == Sort.Basic.UNKNOWN)) {
            unify(
                    receiver,
                    new Parcel(
                            sorts.stream()
                                    .map(sort -> Typing.anyValueOf((Sort) sort, null))
                                    .toList(),
                            Map.of()));
            return;
        }
        receivers.put(receiver.event, receiver);
        unmatched.add(receiver);
        List.copyOf(parcels.get(receiver.event)).forEach(parcel -> unify(receiver, parcel));
    }

    /** Unify: the receiver goes on with the endpoints that were sent, and counts on from their histories. */
    private void unify(Pending receiver, Parcel parcel) {
        ThreadState thread = receiver.visit.prefix.thread;
        List<Integer> variables =
                ((Step.Receive) thread.step()).branches().get(receiver.branch).variables();
        for (int i = 0; variables != null && i < Math.min(variables.size(), parcel.payload.size()); i++) {
            if (parcel.payload.get(i) instanceof Endpoint received) {
                order.addReception(receiver.event, thread.nameOf(variables.get(i)), received.id());
            }
        }
        // A branch of the sender that excludes this one may send what this thread holds, which no run can.
        Set<Endpoint.Id> held = thread.endpoints().stream().map(Endpoint::id).collect(Collectors.toSet());
        if (parcel.payload.stream().anyMatch(value -> value instanceof Endpoint sent && held.contains(sent.id()))) {
            order.addDoubt("its branches do not agree on who holds an endpoint");
            return;
        }
        Map<Link, Integer> history = counted(receiver.visit, receiver.event);
        history.putAll(parcel.history);
        follow(
                order.vertexOf(receiver.event),
                machine.afterReceive(thread, receiver.branch, parcel.payload),
                history,
                receiver.visit.trail);
    }

    private void leaveVariables(Pending receiver) {
        if (!parcels.containsKey(receiver.event)) {
            order.addDoubt("no send says which endpoint one of its receives gets");
            ThreadState thread = receiver.visit.prefix.thread;
            Step.Branch branch = ((Step.Receive) thread.step()).branches().get(receiver.branch);
            unify(
                    receiver,
                    new Parcel(
                            Typing.expectedPayload(
                                    thread,
                                    branch,
                                    (sort, name) -> Typing.anyValueOf(sort, new Endpoint.Session(name, sessions++))),
                            Map.of()));
        }
    }

    private Event event(Visit visit, RoleId peer, String label, Origin origin) {
        Endpoint.Id endpoint = visit.prefix.thread.subject().id();
        Event event =
                new Event(endpoint, peer, label, visit.prefix.history.getOrDefault(new Link(endpoint, peer), 0) + 1);
        order.addEvent(visit.vertex, event, origin.span());
        return event;
    }

    private static Map<Link, Integer> counted(Visit visit, Event event) {
        Map<Link, Integer> history = new LinkedHashMap<>(visit.prefix.history);
        history.put(new Link(event.endpoint(), event.peer()), event.index());
        return history;
    }

    @Override
    public Endpoint.Session open(Step.Open step) {
        if (step.protocol() == null) {
            order.addDoubt("it has a session without a protocol");
        } else if (step.protocol().projection().orElseThrow().graph().hasRace()) {
            order.addDoubt("it has a race");
        }
        if (step.hasUnreliableRoles()) {
            order.addDoubt("one of its roles may vanish, which R has no event for");
        }
        return new Endpoint.Session(step.name(), sessions++);
    }

    /** Only a session without a protocol can still hold a type error, and exploration decides whether it happens. */
    @Override
    public void report(Diagnostic problem) {
        if (problem.isError()) {
            order.addDoubt("a payload may not fit its use");
        }
    }

    @Override
    public void spend(int work) {
        budget.spend(work);
    }
}
