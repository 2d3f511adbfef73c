package org.mssr.dsl.internal.progress;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Mark;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.exploration.Exploration;
import org.mssr.dsl.internal.order.Order;
import org.mssr.dsl.internal.order.OrderPrinter;
import org.mssr.dsl.internal.order.Ordering;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.typing.Recursion;
import org.mssr.dsl.internal.typing.Typing;

/** Decides whether a system can get stuck, with the cheapest procedure that is certain. */
public final class Progress {
    private Progress() {}

    /** Expects a well-typed system. */
    public static Verdict decide(
            Definition system, Typing typing, Exploration.Options options, Consumer<Diagnostic> problems) {
        Runnable checkCancelled = () -> options.onProgress().accept(0);
        Long bound = system.channelBound();
        if (ByTypes.provesFree(typing, checkCancelled)) {
            return new Verdict(system.name(), Verdict.Kind.DEADLOCK_FREE, Verdict.Procedure.TYPES, 0, bound);
        }
        Optional<Order> order = orderIfItCanDecide(system, typing, checkCancelled);
        if (order.isPresent() && order.get().provesFree()) {
            return new Verdict(system.name(), Verdict.Kind.DEADLOCK_FREE, Verdict.Procedure.ORDER, 0, bound);
        }
        Exploration.Result result = Exploration.of(system, options);
        if (isBeyondBound(result)) {
            Exploration.Result longer = Exploration.withLongQueues(system, options);
            boolean isStuck = longer.kind() == Verdict.Kind.DEADLOCK || longer.kind() == Verdict.Kind.STARVATION;
            boolean isDecided = longer.kind() == Verdict.Kind.DEADLOCK_FREE
                    || isStuck && longer.conditions().isEmpty();
            result = isDecided || isBeyondBound(longer) ? longer : result;
            bound = isDecided ? null : bound;
        }
        Diagnostic problem = result.problem();
        if (problem != null) {
            boolean isDeadlock = result.kind() == Verdict.Kind.DEADLOCK;
            // R makes a send wait for its receive, so its cycles explain nothing where there is a queue.
            boolean hasBuffer = typing.opened().stream().anyMatch(open -> open.buffer() > 0);
            problems.accept(order.filter(any -> isDeadlock && !hasBuffer)
                    .map(its -> withCycle(problem, its))
                    .orElse(problem));
        }
        return new Verdict(
                system.name(),
                result.kind(),
                Verdict.Procedure.EXPLORATION,
                result.states(),
                bound,
                result.conditions());
    }

    /** No other limit comes with a trace. */
    private static boolean isBeyondBound(Exploration.Result result) {
        return result.kind() == Verdict.Kind.UNDECIDED
                && !result.problem().trace().steps().isEmpty();
    }

    private static Optional<Order> orderIfItCanDecide(Definition system, Typing typing, Runnable checkCancelled) {
        boolean hasOnlyPlainProtocols = typing.opened().stream()
                .map(Step.Open::protocol)
                .distinct()
                .allMatch(protocol -> protocol != null
                        && protocol.unreliable().isEmpty()
                        && !protocol.projection().orElseThrow().graph().hasRace());
        if (!hasOnlyPlainProtocols || Recursion.hasLoop(system)) {
            return Optional.empty();
        }
        try {
            return Optional.of(Ordering.of(system, new Budget(Limit.ORDER, checkCancelled)));
        } catch (Budget.Exhausted tooManyPaths) {
            return Optional.empty();
        }
    }

    /** R may have a cycle in branches that were not taken, so it explains only a deadlock that waits on it. */
    private static Diagnostic withCycle(Diagnostic deadlock, Order order) {
        List<Order.Precedence> cycle = order.cycle();
        List<Span> waits = Stream.concat(Stream.of(deadlock.primary()), deadlock.related().stream())
                .map(Mark::span)
                .toList();
        if (cycle.stream().noneMatch(pair -> waits.contains(order.spanOf(pair.earlier())))) {
            return deadlock;
        }
        return deadlock.withNote("the order of events has a cycle: " + OrderPrinter.chain(cycle) + ".")
                .withHint(
                        deadlock.hint().isEmpty()
                                ? "take these messages in the same order in every thread."
                                : deadlock.hint());
    }
}
