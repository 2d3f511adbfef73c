package org.mssr.dsl.ide.internal.diagram;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Trace;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.internal.diagnostics.Words;

/** Makes the sequence diagram of a run that gets stuck. Each endpoint is a lane, and those of one stuck thread stand together. */
final class Deadlocks {
    private static final int LONGEST_TRACE = 200;

    private final Set<String> active = new LinkedHashSet<>();

    /** For each sender and receiver, how many of the messages that are queued from here on get taken. */
    private final Multiset<List<String>> taken = HashMultiset.create();

    private Deadlocks() {}

    static Sequence of(String system, Diagnostic stuck) {
        return new Deadlocks().sequence(system, stuck);
    }

    private Sequence sequence(String system, Diagnostic stuck) {
        Trace trace = stuck.trace();
        int earlier = Math.max(0, trace.steps().size() - LONGEST_TRACE);
        trace.steps().stream()
                .filter(step -> step.kind() == TraceStep.Kind.TAKEN)
                .forEach(step -> taken.add(queueOf(step)));
        trace.steps().stream()
                .limit(earlier)
                .filter(step -> step.kind() == TraceStep.Kind.QUEUED)
                .forEach(step -> taken.remove(queueOf(step)));
        List<Sequence.Item> items = new ArrayList<>();
        if (earlier > 0) {
            items.add(new Sequence.Note("after " + Words.count(earlier, "earlier step"), null));
        }
        trace.steps().stream().skip(earlier).forEach(step -> items.add(item(step, Sequence.Accent.NONE)));
        List<Sequence.Item> waits = trace.waits().stream()
                .map(wait -> item(wait, Sequence.Accent.STUCK))
                .toList();
        items.add(new Sequence.Frame(
                stuck.code().id() + ": who waits for whom", "", Sequence.Accent.STUCK, List.of(waits), stuck.span()));
        List<List<String>> groups = trace.threads().stream()
                .map(thread -> thread.stream().filter(active::contains).toList())
                .toList();
        List<String> lanes = Stream.concat(groups.stream().flatMap(List::stream), active.stream())
                .distinct()
                .toList();
        return new Sequence("system " + system, lanes, groups, items);
    }

    private static List<String> queueOf(TraceStep step) {
        return List.of(step.sender(), step.receiver());
    }

    private Sequence.Item item(TraceStep step, Sequence.Accent accent) {
        if (step.sender() == null) {
            return new Sequence.Note("line " + step.span().line() + ": " + step.text(), step.span());
        }
        active.addAll(queueOf(step));
        String message = Sequences.shortened(step.text());
        String text = switch (step.kind()) {
            case MESSAGE -> message;
            case QUEUED -> message + (taken.remove(queueOf(step)) ? " (queued)" : " (queued, not taken)");
            case TAKEN -> "takes " + message + " from " + step.sender();
        };
        String from = step.kind() == TraceStep.Kind.TAKEN ? step.receiver() : step.sender();
        return new Sequence.Arrow(from, step.receiver(), text, accent, step.span());
    }
}
