package org.mssr.dsl.internal.process;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.values.Expr;

/** A process, service or system, for one choice of its statics. It exists before its body, since it may call itself. */
public final class Definition {
    /** A parameter lives in the slot that has its position. The sort is null if the user gave none. */
    public record Parameter(String name, Sort sort, Origin origin) {}

    /** What a slot holds: a variable, or its part for one role. {@code owner} is compared with {@code equals}. */
    public record Slot(Object owner, String variable, RoleId role) {
        @Override
        public String toString() {
            return variable + (role == null ? "" : "[" + role + "]");
        }
    }

    private final String name;
    private final Origin origin;
    private final List<Sort> sorts;
    private final boolean isService;
    private final List<Parameter> parameters;
    private List<Step> steps;
    private List<Slot> slots;
    private Runnable expansion;
    private BitSet[] live;
    private int[] ranks;
    private CallLoop callLoop;

    public Definition(String name, Origin origin, List<Sort> sorts, boolean isService, List<Parameter> parameters) {
        this.name = name;
        this.origin = origin;
        this.sorts = sorts;
        this.isService = isService;
        this.parameters = parameters;
        this.slots = parameters.stream()
                .map(parameter -> new Slot(parameter, parameter.name, null))
                .toList();
        markBroken();
    }

    /** Step 0 is the first. */
    public void define(List<Step> body, List<Slot> itsSlots) {
        steps = body;
        slots = itsSlots;
        live = null;
        ranks = null;
        callLoop = null;
    }

    public void markBroken() {
        define(List.of(new Step.Broken(origin, new int[0])), slots);
    }

    /** Puts the body off until it is needed, since a template can have far more instances than any run calls. */
    public void defineLater(Runnable work) {
        expansion = work;
    }

    public String name() {
        return name;
    }

    public Origin origin() {
        return origin;
    }

    /** What its sort parameters stand for. */
    public List<Sort> sorts() {
        return sorts;
    }

    public boolean isService() {
        return isService;
    }

    public List<Parameter> parameters() {
        return parameters;
    }

    public List<Step> steps() {
        if (expansion != null) {
            Runnable work = expansion;
            expansion = null;
            work.run();
        }
        return steps;
    }

    public List<Slot> slots() {
        steps();
        return slots;
    }

    public Step step(int number) {
        return steps().get(number);
    }

    public String slotName(int slot) {
        return slots().get(slot).toString();
    }

    public Stream<Step.Invoke> calls() {
        return steps().stream().filter(Step.Invoke.class::isInstance).map(Step.Invoke.class::cast);
    }

    /** Whether nothing is left to do when the call returns. */
    public boolean isLast(Step.Invoke call) {
        return step(call.next()[0]) instanceof Step.Finish;
    }

    /** The slots that may still be read from a step on. Callers must not change the result. */
    public BitSet liveAt(int step) {
        if (live == null) {
            live = Liveness.of(steps(), slots.size());
        }
        return live[step];
    }

    /** Whether a {@code rec} comes round between a step and this successor of it. */
    public boolean comesRound(int step, int successor) {
        if (ranks == null) {
            ranks = Digraphs.ranks(steps().size(), number -> step(number).next());
        }
        boolean isInSet = step(step) instanceof Step.Tally tally && successor != tally.next()[1];
        return ranks[successor] <= ranks[step] && !isInSet;
    }

    /** The recursion that a call of this process enters. Expects all that it calls to be defined. */
    public CallLoop callLoop() {
        if (callLoop == null) {
            callLoop = CallLoop.enteredAt(this);
        }
        return callLoop;
    }

    /** Where a slot is first read from a step on. Null if only a statement with an error might read it. */
    public Origin firstRead(int start, int slot) {
        Numbering<Integer> reached = new Numbering<>();
        reached.add(start);
        for (int next = 0; next < reached.size(); next++) {
            Step step = step(reached.get(next));
            Optional<Expr.Read> found = step.expressions().stream()
                    .flatMap(Expr::reads)
                    .filter(read -> read.slot() == slot)
                    .findFirst();
            if (found.isPresent()) {
                return found.get().origin();
            }
            Arrays.stream(step.next())
                    .filter(successor -> liveAt(successor).get(slot))
                    .forEach(reached::add);
        }
        return null;
    }

    /** The least bound that stands in for an unbounded channel in all that it can call, or null. */
    public Long channelBound() {
        return closure().stream()
                .flatMap(definition -> definition.steps().stream())
                .flatMap(step -> step instanceof Step.Exceed exceed ? Stream.of(exceed.bound()) : Stream.empty())
                .min(Comparator.naturalOrder())
                .orElse(null);
    }

    /** This definition and all that it can call, callers first. */
    public List<Definition> closure() {
        Numbering<Definition> reached = new Numbering<>();
        reached.add(this);
        for (int next = 0; next < reached.size(); next++) {
            reached.get(next).calls().forEach(call -> reached.add(call.callee()));
        }
        return reached.values();
    }
}
