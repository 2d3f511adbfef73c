package org.mssr.dsl.internal.typing;

import com.google.common.collect.Lists;
import java.util.ArrayList;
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
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.values.Expr;

/** One call that is under way. It never changes, and holds only the variables that can still be read. */
public final class ThreadState {
    /** What a variable holds after its endpoint has been given away. */
    record Moved(Span where) {}

    final Definition definition;
    final int position;
    final SortedMap<Integer, Object> slots;

    /** Null unless statements wait for this call to return. The caller's position is that of its call. */
    final ThreadState caller;

    /** The call that the user would look at, or null. It is for messages, so it does not tell frames apart. */
    final Span site;

    private int hash;

    ThreadState(Definition definition, int position, SortedMap<Integer, Object> slots, ThreadState caller, Span site) {
        this.definition = definition;
        this.position = position;
        this.slots = slots;
        this.caller = caller;
        this.site = site;
    }

    public Step step() {
        return definition.step(position);
    }

    /** The step, and the calls that wait for it. */
    public List<Step> place() {
        return stack().stream().map(ThreadState::step).toList();
    }

    /** The endpoint of a send or a receive. Null if nothing is known of it. */
    public Endpoint subject() {
        Expr.Read channel = step() instanceof Step.Send send ? send.channel() : ((Step.Receive) step()).channel();
        return slots.get(channel.slot()) instanceof Endpoint endpoint ? endpoint : null;
    }

    /** Whether this thread may be left waiting when all else has finished. */
    public boolean isIdleService() {
        return step() instanceof Step.Receive && stack().stream().anyMatch(frame -> frame.definition.isService());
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
        return new ThreadState(definition, newPosition, newSlots, caller, site);
    }

    ThreadState withSlot(int slot, Object value) {
        SortedMap<Integer, Object> changed = new TreeMap<>(slots);
        changed.put(slot, value);
        return with(position, changed);
    }

    /** Replaces endpoints throughout the thread, since a callee shares its endpoints with its callers. */
    ThreadState replacing(Function<Endpoint, Object> replacement) {
        ThreadState rebuilt = null;
        for (ThreadState frame : Lists.reverse(stack())) {
            SortedMap<Integer, Object> changed = new TreeMap<>(frame.slots);
            changed.replaceAll(
                    (slot, value) -> value instanceof Endpoint endpoint ? replacement.apply(endpoint) : value);
            rebuilt = new ThreadState(frame.definition, frame.position, changed, rebuilt, frame.site);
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
        return definition == that.definition && position == that.position && slots.equals(that.slots);
    }

    @Override
    public int hashCode() {
        if (hash == 0) {
            int sum = 1;
            for (ThreadState frame = this; frame != null; frame = frame.caller) {
                sum = (sum * 31 + frame.definition.hashCode()) * 31 + frame.position;
                for (Object value : frame.slots.values()) {
                    sum = sum * 92_821 + value.hashCode();
                }
            }
            hash = sum;
        }
        return hash;
    }
}
