package org.mssr.dsl.internal.reduction;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Mark;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Trace;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.SessionNames;
import org.mssr.dsl.internal.typing.ThreadState;

/** Explains a state in which threads wait for good. */
public final class StuckReport {
    private final Map<Endpoint.Id, ThreadState> holders = new HashMap<>();
    private final SessionNames names;

    private StuckReport(List<ThreadState> threads, SessionNames names) {
        this.names = names;
        threads.forEach(thread -> thread.endpoints().forEach(endpoint -> holders.put(endpoint.id(), thread)));
    }

    /**
     * {@code stuck} are those of the threads that never move again. The rest, if any, go on for ever.
     *
     * @param isCertain whether this has happened in a run, or only can
     */
    public static Diagnostic of(
            Definition system,
            List<ThreadState> threads,
            List<ThreadState> stuck,
            SessionNames names,
            boolean isCertain) {
        StuckReport report = new StuckReport(threads, names);
        Source home = system.origin().span().source();
        Numbering<ThreadState> shown = new Numbering<>();
        Map<ThreadState, Idleness.Status> hanging = hanging(stuck, threads, home);
        hanging.keySet().forEach(shown::add);
        Set<ThreadState> isStuck = new HashSet<>(stuck);
        for (int next = 0; next < shown.size(); next++) {
            awaited(shown.get(next))
                    .map(report.holders::get)
                    .filter(isStuck::contains)
                    .forEach(shown::add);
        }
        ThreadState first = shown.get(0);
        boolean isDeadlock = stuck.size() == threads.size();
        String what = isDeadlock ? (isCertain ? " is deadlocked: " : " can deadlock: ") : " can starve a thread: ";
        String message = "`" + system.name() + "`" + what + report.waiting(first)
                + (isDeadlock ? "" : " for ever, while others go on");
        List<Mark> marks = shown.values().stream()
                .map(thread ->
                        new Mark(thread.userSpan(), report.waiting(thread) + report.obstacle(thread) + caller(thread)))
                .toList();
        List<Mark> related = new ArrayList<>(marks.subList(1, marks.size()));

        if (marks.stream().noneMatch(mark -> mark.span().source() == home)) {
            related.add(new Mark(system.origin().span(), "in this system"));
        }
        Diagnostic error = Diagnostic.error(isDeadlock ? Code.DEADLOCK : Code.STARVATION, first.userSpan(), message)
                .withMarks(marks.get(0), related)
                .withTrace(report.ending(shown.values()));
        return new StuckAdvice(hanging, report.holders, threads.size()).addTo(error);
    }

    /** Those that are not idle, with the likeliest culprit first. A server in mid-round mostly waits for another. */
    private static Map<ThreadState, Idleness.Status> hanging(
            List<ThreadState> stuck, List<ThreadState> all, Source home) {
        List<Idleness.Status> statuses = Idleness.of(
                stuck.stream().map(Idleness.Facts::of).toList(),
                all.stream().map(Idleness.Facts::of).toList());
        Map<ThreadState, Idleness.Status> hanging = new LinkedHashMap<>();
        IntStream.range(0, stuck.size())
                .filter(i -> statuses.get(i) != Idleness.Status.IDLE)
                .boxed()
                .sorted(Comparator.comparing(
                                (Integer i) -> stuck.get(i).userSpan().source() != home)
                        .thenComparing(i -> statuses.get(i) == Idleness.Status.IN_MID_ROUND)
                        .thenComparing(
                                i -> stuck.get(i).step() instanceof Step.Receive receive && receive.hasSeveralSenders())
                        .thenComparingInt(i -> stuck.get(i).userSpan().start()))
                .forEach(i -> hanging.put(stuck.get(i), statuses.get(i)));
        return hanging;
    }

    private Trace ending(List<ThreadState> stuck) {
        List<TraceStep> waits = new ArrayList<>();
        List<List<String>> threads = new ArrayList<>();
        for (ThreadState thread : stuck) {
            threads.add(thread.endpoints().stream()
                    .map(endpoint -> names.of(endpoint.id()))
                    .toList());
            Map<RoleId, List<String>> labels = new LinkedHashMap<>();
            keysOf(thread)
                    .forEach(key -> labels.computeIfAbsent(key.peer(), peer -> new ArrayList<>())
                            .add(key.label()));
            String verb = thread.step() instanceof Step.Send ? "waits to send " : "waits for ";
            labels.forEach((peer, its) -> waits.add(new TraceStep(
                    thread.userSpan(),
                    names.of(thread.subject().id()),
                    names.of(thread.subject().peer(peer)),
                    verb + Words.or(its))));
        }
        return new Trace(List.of(), waits, threads);
    }

    private static List<View.Key> keysOf(ThreadState thread) {
        return thread.step() instanceof Step.Send send
                ? List.of(new View.Key(send.peer(), send.label()))
                : ((Step.Receive) thread.step())
                        .branches().stream().map(Step.Branch::key).toList();
    }

    /** The endpoints at the other end of a send or a receive. */
    public static Stream<Endpoint.Id> awaited(ThreadState thread) {
        return keysOf(thread).stream().map(View.Key::peer).distinct().map(thread.subject()::peer);
    }

    private String waiting(ThreadState thread) {
        String action =
                View.describe(thread.step() instanceof Step.Send ? View.Kind.SEND : View.Kind.RECEIVE, keysOf(thread));
        return names.of(thread.subject().id()) + " waits to " + action;
    }

    /** Many threads may wait in one helper process, and then its statement alone does not say which this is. */
    private static String caller(ThreadState thread) {
        Span shown = thread.userSpan();
        return thread.place().stream()
                .skip(1)
                .map(call -> call.origin().span())
                .filter(call -> call.source() == shown.source() && !call.equals(shown))
                .findFirst()
                .map(call -> " (called from line " + call.line() + ")")
                .orElse("");
    }

    private String obstacle(ThreadState thread) {
        List<ThreadState> others =
                awaited(thread).map(holders::get).filter(Objects::nonNull).toList();
        if (others.isEmpty()) {
            return awaited(thread).count() == 1
                    ? ", whom nobody plays any more"
                    : ", none of whom anybody plays any more";
        }
        return others.stream().allMatch(thread::equals) ? ", whom this same thread plays" : "";
    }
}
