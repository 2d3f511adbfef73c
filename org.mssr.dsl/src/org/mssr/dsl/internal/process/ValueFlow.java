package org.mssr.dsl.internal.process;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.values.Expr;

/**
 * Finds the values that can reach a condition, by going back from each one through variables, arguments and payloads.
 * A process is looked at once for each choice of endpoints, so that a flag in one mutex does not make the counter in
 * another count.
 */
final class ValueFlow {
    /** An endpoint, by the {@code new} that made it. Nothing is known of one that came in a message. */
    private record Seat(Span session, RoleId role) {}

    private record Context(Definition definition, Map<Integer, Seat> parameters) {}

    /** Somewhere that a value can be. */
    private sealed interface Place {}

    private record Variable(Call call, int slot) implements Place {}

    private record Result(Call call, Expr expression) implements Place {}

    private record Payload(Seat sender, RoleId receiver, String label, int index) implements Place {}

    /** What all senders put there, or only those whose seat is not known. */
    private record AnyPayload(boolean isOfAllSenders, String label, int index) implements Place {}

    private static final class Call implements FollowedValues {
        private final Map<Step.Invoke, Call> callees = new IdentityHashMap<>();
        private final Set<Expr> expressions = Collections.newSetFromMap(new IdentityHashMap<>());
        private final BitSet slots = new BitSet();

        @Override
        public boolean follows(Expr expression) {
            return expressions.contains(expression);
        }

        @Override
        public boolean follows(int slot) {
            return slots.get(slot);
        }

        @Override
        public FollowedValues inside(Step.Invoke call) {
            return callees.get(call);
        }
    }

    private final Map<Context, Call> calls = new HashMap<>();
    private final Deque<Context> unread = new ArrayDeque<>();
    private final ListMultimap<Place, Place> sources = ArrayListMultimap.create();
    private final Numbering<Place> needed = new Numbering<>();

    private ValueFlow() {}

    static FollowedValues of(Definition system, Budget budget) {
        ValueFlow flow = new ValueFlow();
        Call start = flow.callOf(new Context(system, Map.of()));
        while (!flow.unread.isEmpty()) {
            Context context = flow.unread.remove();
            budget.spend(context.definition.steps().size());
            // Steps are numbered breadth first, so a variable gets its seat before it is read.
            Map<Integer, Seat> seats = new HashMap<>(context.parameters);
            Call call = flow.calls.get(context);
            context.definition.steps().forEach(step -> flow.read(step, call, seats));
        }
        for (int next = 0; next < flow.needed.size(); next++) {
            flow.follow(flow.needed.get(next));
        }
        return start;
    }

    private Call callOf(Context context) {
        return calls.computeIfAbsent(context, key -> {
            unread.add(context);
            return new Call();
        });
    }

    private void follow(Place place) {
        sources.get(place).forEach(needed::add);
        if (place instanceof Variable variable) {
            variable.call.slots.set(variable.slot);
        } else if (place instanceof Result result) {
            result.call.expressions.add(result.expression);
            result.expression.reads().forEach(read -> needed.add(new Variable(result.call, read.slot())));
        }
    }

    private void read(Step step, Call call, Map<Integer, Seat> seats) {
        if (step.isIfOnData()) {
            needed.add(new Result(call, step.expressions().get(0)));
        } else if (step instanceof Step.Assign let) {
            sources.put(new Variable(call, let.slot()), new Result(call, let.value()));
            seats.put(let.slot(), seatOf(let.value(), seats));
        } else if (step instanceof Step.Open open) {
            open.slots()
                    .forEach((role, slot) ->
                            seats.put(slot, new Seat(open.origin().span(), role)));
        } else if (step instanceof Step.Invoke invoke) {
            readCall(invoke, call, seats);
        } else if (step instanceof Step.Send send) {
            readSend(send, call, seatOf(send.channel(), seats));
        } else if (step instanceof Step.Receive receive) {
            receive.branches().forEach(branch -> readBranch(branch, call, seatOf(receive.channel(), seats)));
        }
    }

    private static Seat seatOf(Expr expression, Map<Integer, Seat> seats) {
        return expression instanceof Expr.Read read ? seats.get(read.slot()) : null;
    }

    private void readCall(Step.Invoke invoke, Call caller, Map<Integer, Seat> seats) {
        List<Expr> arguments = invoke.expressions();
        Map<Integer, Seat> parameters = new HashMap<>();
        for (int i = 0; i < arguments.size(); i++) {
            parameters.put(i, seatOf(arguments.get(i), seats));
        }
        Call callee = callOf(new Context(invoke.callee(), parameters));
        caller.callees.put(invoke, callee);
        for (int i = 0; i < arguments.size(); i++) {
            sources.put(new Variable(callee, i), new Result(caller, arguments.get(i)));
        }
    }

    private void readSend(Step.Send send, Call call, Seat seat) {
        for (int i = 0; i < send.arguments().size(); i++) {
            Place sent = new Result(call, send.arguments().get(i));
            sources.put(new AnyPayload(true, send.label(), i), sent);
            sources.put(
                    seat == null
                            ? new AnyPayload(false, send.label(), i)
                            : new Payload(seat, send.peer(), send.label(), i),
                    sent);
        }
    }

    private void readBranch(Step.Branch branch, Call call, Seat seat) {
        for (int i = 0; branch.variables() != null && i < branch.variables().size(); i++) {
            Place variable = new Variable(call, branch.variables().get(i));
            sources.put(variable, new AnyPayload(seat == null, branch.label(), i));
            if (seat != null) {
                sources.put(variable, new Payload(new Seat(seat.session, branch.peer()), seat.role, branch.label(), i));
            }
        }
    }
}
