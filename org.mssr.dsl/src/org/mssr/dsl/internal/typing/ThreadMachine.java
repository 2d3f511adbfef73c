package org.mssr.dsl.internal.typing;

import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.FollowedValues;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.values.Expr;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.internal.values.Turns;
import org.mssr.dsl.internal.values.Values;

/**
 * Runs one thread by the reduction rules until it has to wait or to choose, and checks the typing rules on the way.
 * Typing, ordering, exploration and the interpreter all drive it, so they cannot disagree on what a statement means.
 *
 * <p>Each method returns the threads that its step leaves, each at a send, a receive, a {@code select} or a decision.
 */
public final class ThreadMachine {
    /** What the machine's user provides. */
    public interface Host {
        /** A session that no thread has. */
        Endpoint.Session open(Step.Open step);

        void report(Diagnostic problem);

        /** Called for every statement, with a measure of its cost. It may throw to stop the machine. */
        void spend(int work);

        default void print(Object value) {}

        /** Whether an {@code if} is a step even where its value is known. A search then sees a loop without messages. */
        default boolean stopsAtEachCondition() {
            return true;
        }

        /** Called when a thread comes to a statement, before that is checked. */
        default void arrive(ThreadState thread) {}

        /** A thread has come to something whose errors are reported elsewhere, and cannot go on. */
        default void broken() {}
    }

    private final Host host;
    private final TypingRules rules;
    private final FollowedValues followed;

    /** {@code followed} is for the definition that the machine is started on. */
    public ThreadMachine(Host host, FollowedValues followed) {
        this.host = host;
        this.followed = followed;
        this.rules = new TypingRules(host::report);
    }

    public List<ThreadState> start(Definition definition, List<Object> arguments) {
        Round round = Round.OUTSIDE.entering(definition, definition);
        return settle(enter(new ThreadState(definition, 0, slotsOf(arguments), null, null, round, followed)));
    }

    /** The arms that a thread at a decision can take. */
    public int[] arms(ThreadState thread) {
        Step.Decide decision = (Step.Decide) thread.step();
        return condition(thread, decision) instanceof Boolean truth
                ? new int[] {truth ? 0 : 1}
                : IntStream.range(0, decision.next().length).toArray();
    }

    /** Nothing follows a {@link Step.Exceed} this way. */
    public List<ThreadState> decide(ThreadState thread, int arm) {
        return thread.step() instanceof Step.Exceed ? List.of() : settle(proceed(thread, arm));
    }

    /** Goes on from a {@link Step.Exceed} without the server's view, which counts the queue only up to its bound. */
    public List<ThreadState> passBound(ThreadState server) {
        return settle(proceed(server.replacing(own -> new Endpoint(own.session(), own.role(), null, 0)), 0));
    }

    public List<ThreadState> timeOut(ThreadState thread) {
        return decide(thread, ((Step.Select) thread.step()).messages());
    }

    /** Starts the round of a member, at a {@link Step.Pick}. */
    public List<ThreadState> pick(ThreadState thread, Member member) {
        Step.Pick pick = (Step.Pick) thread.step();
        Turns turns =
                new Turns(member, Members.without(thread.turnsIn(pick.slot()).left(), member));
        return decide(thread.withSlot(pick.slot(), turns), pick.members().indexOf(member));
    }

    /** What a waiting send offers. */
    public List<Object> payload(ThreadState thread) {
        return rules.payload(thread, (Step.Send) thread.step());
    }

    public List<ThreadState> afterSend(ThreadState thread) {
        Step.Send send = (Step.Send) thread.step();
        Endpoint subject = thread.subject();
        ThreadState after = thread;
        for (Expr argument : send.arguments()) {
            if (argument instanceof Expr.Read read && thread.slots.get(read.slot()) instanceof Endpoint delegated) {
                after = after.replacing(
                        delegated, new ThreadState.Moved(read.origin().span()));
            }
        }
        if (subject != null && subject.view() != null) {
            after = after.replacing(subject, subject.after(TypingRules.sent(subject, send)));
        }
        return settle(proceed(after, 0));
    }

    public List<ThreadState> afterReceive(ThreadState thread, int branchNumber, List<Object> payload) {
        Step.Receive receive = (Step.Receive) thread.step();
        Step.Branch branch = receive.branches().get(branchNumber);
        Endpoint subject = thread.subject();
        ThreadState after = thread;
        if (subject != null && subject.view() != null) {
            View.Transition allowed = subject.position().byKey().get(branch.key());
            if (allowed == null) {
                rules.report(
                        thread,
                        TypeErrors.violation(
                                branch.origin(), receive.channel().name(), subject, View.Kind.RECEIVE, branch.key()));
            }
            after = thread.replacing(subject, allowed == null ? Sort.Basic.UNKNOWN : subject.after(allowed));
        } else if (branch.variables() != null && branch.variables().size() != payload.size()) {
            String message = "`" + branch.label() + "` arrives with " + Words.count(payload.size(), "value") + ", not "
                    + branch.variables().size();
            rules.report(thread, Diagnostic.error(Code.PAYLOAD_TYPE, branch.origin(), message));
        }
        List<Integer> variables = Objects.requireNonNullElse(branch.variables(), List.of());
        Map<Endpoint, String> unbound = new LinkedHashMap<>();
        for (int i = 0; i < Math.max(payload.size(), variables.size()); i++) {
            Object value = i < payload.size() ? payload.get(i) : Sort.Basic.UNKNOWN;
            if (i < variables.size()) {
                boolean isKept = value instanceof Endpoint || thread.followed.follows(variables.get(i));
                after = after.withSlot(variables.get(i), isKept ? value : Values.leftOpen(value));
            } else if (value instanceof Endpoint endpoint) {
                unbound.put(endpoint, endpoint.toString());
            }
        }
        rules.checkDropped(thread, null, unbound, receive, branch.origin());
        return settle(moveTo(after.withFreshRound(false), receive.next()[branchNumber], receive, branch.origin()));
    }

    private List<ThreadState> settle(ThreadState first) {
        List<ThreadState> waiting = new ArrayList<>(1);
        Deque<ThreadState> running = new ArrayDeque<>(2);
        running.push(first);
        while (!running.isEmpty()) {
            ThreadState thread = running.pop();
            Step step = thread.step();
            host.arrive(thread);
            host.spend(1 + thread.slots.size() / 16 + thread.stack().size() / 4 + step.next().length / 16);
            if (step instanceof Step.Send send) {
                waiting.add(rules.checkSend(thread, send));
            } else if (step instanceof Step.Receive receive) {
                waiting.add(rules.checkReceive(thread, receive));
            } else if (step instanceof Step.Select select) {
                waiting.add(rules.checkSelect(thread, select));
            } else if (step instanceof Step.Decide decision
                    && condition(thread, decision) instanceof Boolean truth
                    && !host.stopsAtEachCondition()) {
                running.push(proceed(thread, truth ? 0 : 1));
            } else if (step instanceof Step.Decide
                    || step instanceof Step.Exceed
                    || step instanceof Step.Pick
                    || step instanceof Step.Begin) {
                waiting.add(thread);
            } else if (step instanceof Step.Spawn spawn) {
                Lists.reverse(split(thread, spawn)).forEach(running::push);
            } else {
                Optional.ofNullable(execute(thread, step)).ifPresent(running::push);
            }
        }
        return waiting;
    }

    private Object condition(ThreadState thread, Step.Decide decision) {
        Object value = decision.condition() == null ? Sort.Basic.BOOL : rules.value(thread, decision.condition());
        if (value instanceof Endpoint || !Values.fits(value, Sort.Basic.BOOL)) {
            rules.report(
                    thread,
                    Diagnostic.error(
                            Code.PAYLOAD_TYPE,
                            decision.condition().origin(),
                            "a condition has to be a bool, but this is " + TypeErrors.describe(value)));
        }
        return value;
    }

    /** Null if the thread ends. */
    private ThreadState execute(ThreadState thread, Step step) {
        if (step instanceof Step.Assign let) {
            Object value = rules.value(thread, let.value());
            boolean moves = value instanceof Endpoint;
            ThreadState rest = moves
                    ? thread.withSlot(
                            ((Expr.Read) let.value()).slot(),
                            new ThreadState.Moved(let.value().origin().span()))
                    : thread;
            return proceed(rest.withSlot(let.slot(), value), 0);
        } else if (step instanceof Step.Tally tally) {
            Object before = tally.start() != null
                    ? tally.start()
                    : thread.turnsIn(tally.slot()).left();
            Object left = tally.taken() == null ? before : Members.without(before, tally.taken());
            return proceed(thread.withSlot(tally.slot(), new Turns(null, left)), left.equals(Members.NONE) ? 1 : 0);
        } else if (step instanceof Step.Output print) {
            host.print(rules.value(thread, print.value()));
            return proceed(thread, 0);
        } else if (step instanceof Step.Open open) {
            return open(thread, open);
        } else if (step instanceof Step.Invoke call) {
            return call(thread, call);
        } else if (step instanceof Step.Finish finish) {
            if (finish.returns() && thread.caller != null) {
                return proceed(thread.caller.withFreshRound(thread.round.isFresh()), 0);
            }
            rules.checkDropped(thread, null, heldBy(thread.caller), finish, finish.origin());
            return null;
        }
        host.broken();
        return null;
    }

    /** T-new. */
    private ThreadState open(ThreadState thread, Step.Open open) {
        Optional<Projection> projection = Optional.ofNullable(open.protocol()).flatMap(TypeName::projection);
        boolean isBroken = open.protocol() != null && projection.isEmpty();
        if (isBroken) {
            host.broken();
        }
        projection.ifPresent(any -> rules.noteOpened(open.protocol()));
        Endpoint.Session session = host.open(open);
        SortedMap<Integer, Object> slots = new TreeMap<>(thread.slots);
        open.slots()
                .forEach((role, slot) -> slots.put(
                        slot,
                        isBroken
                                ? Sort.Basic.UNKNOWN
                                : new Endpoint(
                                        session,
                                        role,
                                        projection
                                                .map(its -> its.views().get(role))
                                                .orElse(null),
                                        0)));
        return proceed(thread.with(thread.position, slots), 0);
    }

    /** T-fun. An endpoint that the caller goes on to use is only lent. */
    private ThreadState call(ThreadState thread, Step.Invoke call) {
        List<Object> arguments = rules.arguments(thread, call.expressions());
        ThreadState caller = thread;
        for (int i = 0; i < arguments.size(); i++) {
            Definition.Parameter parameter = call.callee().parameters().get(i);
            Object given = arguments.get(i);
            if (parameter.sort() != null) {
                arguments.set(
                        i,
                        rules.conform(
                                thread,
                                given,
                                parameter.sort(),
                                call.expressions().get(i).origin(),
                                parameter.origin().span()));
                caller = given instanceof Endpoint endpoint && arguments.get(i) != given
                        ? caller.replacing(endpoint, Sort.Basic.UNKNOWN)
                        : caller;
            }
        }
        Span here = call.origin().span();
        if (!thread.definition.isLast(call)) {
            SortedMap<Integer, Object> kept = caller.liveSlots(call.next()[0]);
            return enter(thread.calling(
                    call, slotsOf(arguments), caller.with(thread.position, kept).withFreshRound(false), here));
        }
        boolean staysInside =
                thread.site != null && (call.callee() == thread.definition || thread.site.source() != here.source());
        boolean returns = ((Step.Finish) thread.definition.step(call.next()[0])).returns();
        ThreadState callee = enter(thread.calling(
                call, slotsOf(arguments), returns ? caller.caller : null, staysInside ? thread.site : here));
        Map<Endpoint, String> abandoned = heldBy(returns ? null : caller.caller);
        arguments.forEach(abandoned::remove);
        rules.checkDropped(thread, null, abandoned, call, call.origin());
        return callee;
    }

    private static SortedMap<Integer, Object> slotsOf(List<Object> arguments) {
        SortedMap<Integer, Object> slots = new TreeMap<>();
        arguments.forEach(argument -> slots.put(slots.size(), argument));
        return slots;
    }

    private ThreadState enter(ThreadState entered) {
        Definition definition = entered.definition;
        int count = entered.slots.size();
        int unused = definition.liveAt(0).nextClearBit(0);
        while (unused < count && !(entered.slots.get(unused) instanceof Endpoint)) {
            unused = definition.liveAt(0).nextClearBit(unused + 1);
        }
        return moveTo(
                entered,
                0,
                null,
                unused < count ? definition.parameters().get(unused).origin() : definition.origin());
    }

    /** T-par: each endpoint goes to the one thread that uses it. */
    private List<ThreadState> split(ThreadState thread, Step.Spawn spawn) {
        if (thread.caller != null) {
            rules.report(
                    thread,
                    Diagnostic.error(
                                    Code.UNREACHABLE,
                                    thread.caller.step().origin(),
                                    "statements follow this call, but it ends in a `par`")
                            .also(spawn.origin().span(), "nothing follows a `par`")
                            .withHint("make the call one thread of a `par`, and what follows it another."));
        }
        Map<Endpoint, Span> users = new HashMap<>();
        Set<Endpoint> shared = new HashSet<>();
        List<ThreadState> threads = new ArrayList<>();
        for (int start : spawn.next()) {
            ThreadState child = thread.at(start).alone();
            threads.add(child);
            child.slots.forEach((slot, value) -> {
                Origin use = value instanceof Endpoint ? thread.definition.firstRead(start, slot) : null;
                Span other = use == null ? null : users.putIfAbsent((Endpoint) value, use.span());
                if (other != null && shared.add((Endpoint) value)) {
                    rules.report(thread, TypeErrors.shared(use, thread.definition.slotName(slot), other));
                }
            });
        }
        if (!shared.isEmpty()) {
            threads.replaceAll(
                    child -> child.replacing(endpoint -> shared.contains(endpoint) ? Sort.Basic.UNKNOWN : endpoint));
        }
        return threads;
    }

    private ThreadState proceed(ThreadState thread, int successor) {
        return moveTo(
                thread,
                thread.step().next()[successor],
                thread.step(),
                thread.step().origin());
    }

    /** Lets go of the variables that nothing reads from the new position on. */
    private ThreadState moveTo(ThreadState thread, int position, Step after, Origin origin) {
        ThreadState moved = after == null ? thread.with(position, thread.liveSlots(position)) : thread.at(position);
        if (moved.slots.size() < thread.slots.size()) {
            Map<Endpoint, String> dropped = new LinkedHashMap<>();
            thread.slots.forEach((slot, value) -> {
                if (value instanceof Endpoint endpoint && !moved.slots.containsKey(slot)) {
                    dropped.put(endpoint, thread.definition.slotName(slot));
                }
            });
            rules.checkDropped(thread, moved, dropped, after, origin);
        }
        return moved;
    }

    private static Map<Endpoint, String> heldBy(ThreadState callers) {
        Map<Endpoint, String> held = new LinkedHashMap<>();
        if (callers != null) {
            callers.endpoints().forEach(endpoint -> held.put(endpoint, endpoint.toString()));
        }
        return held;
    }
}
