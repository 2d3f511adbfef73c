package org.mssr.dsl.internal.typing;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Mark;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.FollowedValues;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.values.Expr;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.internal.values.Turns;
import org.mssr.dsl.internal.values.Values;

/** One call that is under way. It never changes, and holds only the variables that can still be read. */
public final class ThreadState {
    /** What a variable holds after its endpoint has been given away. */
    record Moved(Span where) {}

    /** One call without its callers. The slots must not be changed. */
    public record Call(Definition definition, int position, SortedMap<Integer, Object> slots, Round round) {}

    final Definition definition;
    final int position;
    final SortedMap<Integer, Object> slots;

    /** Null unless statements wait for this call to return. The caller's position is that of its call. */
    final ThreadState caller;

    /** The call that the user would look at, or null. It is for messages, so it does not tell frames apart. */
    final Span site;

    /** In a caller it is never fresh, since the innermost call says that for the whole thread. */
    final Round round;

    final FollowedValues followed;

    private int hash;

    ThreadState(
            Definition definition,
            int position,
            SortedMap<Integer, Object> slots,
            ThreadState caller,
            Span site,
            Round round,
            FollowedValues followed) {
        this.definition = definition;
        this.position = position;
        this.slots = slots;
        this.caller = caller;
        this.site = site;
        this.round = round;
        this.followed = followed;
    }

    public Definition definition() {
        return definition;
    }

    public Round round() {
        return round;
    }

    public Step step() {
        Step step = definition.step(position);
        return step instanceof Step.Receive receive && receive.left() != null
                ? receive.from(Members.indicesOf(turnsIn(receive.left().slot()).left()))
                : step;
    }

    /** The thread at each send and receive that it is ready for. In a {@code select}, each has the variables of all. */
    public List<ThreadState> waits() {
        Step step = definition.step(position);
        if (step instanceof Step.Select select) {
            return Arrays.stream(select.next(), 0, select.messages())
                    .mapToObj(message -> with(message, slots))
                    .toList();
        }
        return step instanceof Step.Send || step instanceof Step.Receive ? List.of(this) : List.of();
    }

    public Turns turnsIn(int slot) {
        return (Turns) slots.get(slot);
    }

    /** The calls that are under way, outermost first. */
    public List<Call> frames() {
        return Lists.reverse(stack()).stream()
                .map(frame -> new Call(frame.definition, frame.position, frame.slots, frame.round))
                .toList();
    }

    /** Undoes {@link #frames}. */
    public static ThreadState of(List<Call> frames, FollowedValues followed) {
        ThreadState thread = null;
        for (Call call : frames) {
            thread = new ThreadState(call.definition, call.position, call.slots, thread, null, call.round, followed);
        }
        return thread;
    }

    /** The step, and the calls that wait for it. */
    public List<Step> place() {
        return stack().stream()
                .map(frame -> frame.definition.step(frame.position))
                .toList();
    }

    /** The endpoint of a send or a receive. Null if nothing is known of it. */
    public Endpoint subject() {
        return endpointIn(step() instanceof Step.Send send ? send.channel() : ((Step.Receive) step()).channel());
    }

    /** Null unless the expression is a variable that holds an endpoint. */
    public Endpoint endpointIn(Expr expression) {
        return expression instanceof Expr.Read read && slots.get(read.slot()) instanceof Endpoint endpoint
                ? endpoint
                : null;
    }

    /** The call that has no caller left. */
    public ThreadState outermost() {
        ThreadState frame = this;
        while (frame.caller != null) {
            frame = frame.caller;
        }
        return frame;
    }

    /** Whether all that the thread has left to do lies inside a call of a service. */
    public boolean isInService() {
        return outermost().round.isInService();
    }

    /** All that the thread owns. */
    public Collection<Endpoint> endpoints() {
        Map<Endpoint.Id, Endpoint> owned = new LinkedHashMap<>();
        for (ThreadState frame : stack()) {
            for (Object value : frame.slots.values()) {
                if (value instanceof Endpoint endpoint) {
                    owned.putIfAbsent(endpoint.id(), endpoint);
                }
            }
        }
        return owned.values();
    }

    /** Whether the thread may stop before its next step, since all that it holds is unreliable. */
    public boolean mayVanish() {
        Collection<Endpoint> owned = endpoints();
        return !owned.isEmpty() && owned.stream().allMatch(Endpoint::isUnreliable);
    }

    /** Roughly how many bytes the thread's strings, queues and sets take. */
    public long dataBytes() {
        return stack().stream()
                .flatMap(frame -> frame.slots.values().stream())
                .mapToLong(Values::bytes)
                .sum();
    }

    public String nameOf(int slot) {
        return definition.slotName(slot);
    }

    /** The statement, or if that is in another file than the thread started in, the call that led there. */
    public Span userSpan() {
        List<Span> spans = Stream.concat(
                        Stream.of(step().origin().span()), calls().stream().map(Mark::span))
                .toList();
        Source home = spans.get(spans.size() - 1).source();
        return spans.stream().filter(span -> span.source() == home).findFirst().orElseThrow();
    }

    /** The calls that led here, innermost first. */
    public List<Mark> calls() {
        return stack().stream()
                .filter(frame -> frame.site != null)
                .map(frame -> new Mark(frame.site, "in this call"))
                .toList();
    }

    /** Innermost first. */
    List<ThreadState> stack() {
        List<ThreadState> frames = new ArrayList<>(2);
        for (ThreadState frame = this; frame != null; frame = frame.caller) {
            frames.add(frame);
        }
        return frames;
    }

    ThreadState with(int newPosition, SortedMap<Integer, Object> newSlots) {
        return new ThreadState(definition, newPosition, newSlots, caller, site, round, followed);
    }

    /** At a successor of its step, without the variables that nothing reads from there on. */
    ThreadState at(int successor) {
        Round next = round.isInService() && definition.comesRound(position, successor) ? round.fresh(true) : round;
        return new ThreadState(definition, successor, liveSlots(successor), caller, site, next, followed);
    }

    SortedMap<Integer, Object> liveSlots(int step) {
        SortedMap<Integer, Object> kept = new TreeMap<>();
        BitSet live = definition.liveAt(step);
        for (int slot = live.nextSetBit(0); slot >= 0; slot = live.nextSetBit(slot + 1)) {
            Object value = slots.get(slot);
            if (value != null) {
                kept.put(slot, value);
            }
        }
        return kept;
    }

    /** Without its callers, as a thread of a {@code par} is. */
    ThreadState alone() {
        return new ThreadState(definition, position, slots, null, site, round, followed);
    }

    /** The start of a call that this one makes. */
    ThreadState calling(Step.Invoke call, SortedMap<Integer, Object> arguments, ThreadState returnsTo, Span shown) {
        Definition callee = call.callee();
        return new ThreadState(
                callee, 0, arguments, returnsTo, shown, round.entering(definition, callee), followed.inside(call));
    }

    ThreadState withFreshRound(boolean isFresh) {
        Round changed = round.fresh(isFresh);
        return changed == round ? this : new ThreadState(definition, position, slots, caller, site, changed, followed);
    }

    ThreadState withSlot(int slot, Object value) {
        SortedMap<Integer, Object> changed = new TreeMap<>(slots);
        changed.put(slot, value);
        return with(position, changed);
    }

    /** Replaces endpoints throughout the thread, since a callee shares its endpoints with its callers. */
    public ThreadState replacing(Function<Endpoint, Object> replacement) {
        ThreadState rebuilt = null;
        for (ThreadState frame : Lists.reverse(stack())) {
            SortedMap<Integer, Object> changed = new TreeMap<>(frame.slots);
            changed.replaceAll(
                    (slot, value) -> value instanceof Endpoint endpoint ? replacement.apply(endpoint) : value);
            rebuilt = new ThreadState(
                    frame.definition, frame.position, changed, rebuilt, frame.site, frame.round, frame.followed);
        }
        return rebuilt;
    }

    ThreadState replacing(Endpoint old, Object replacement) {
        return replacing(endpoint -> endpoint.id().equals(old.id()) ? replacement : endpoint);
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof ThreadState that) || hashCode() != that.hashCode()) {
            return false;
        }
        ThreadState mine = this;
        ThreadState theirs = that;
        while (mine != theirs && mine != null && theirs != null && mine.isAlike(theirs)) {
            mine = mine.caller;
            theirs = theirs.caller;
        }
        return mine == theirs;
    }

    private boolean isAlike(ThreadState that) {
        return definition == that.definition
                && position == that.position
                && round.equals(that.round)
                && followed == that.followed
                && slots.equals(that.slots);
    }

    @Override
    public int hashCode() {
        if (hash == 0) {
            int sum = 1;
            for (ThreadState frame = this; frame != null; frame = frame.caller) {
                sum = (sum * 31 + frame.definition.hashCode()) * 31
                        + 2 * frame.position
                        + (frame.round.isFresh() ? 1 : 0);
                for (Object value : frame.slots.values()) {
                    sum = sum * 92_821 + value.hashCode();
                }
            }
            hash = sum;
        }
        return hash;
    }
}
