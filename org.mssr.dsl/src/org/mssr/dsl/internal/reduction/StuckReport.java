package org.mssr.dsl.internal.reduction;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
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
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.SessionNames;
import org.mssr.dsl.internal.typing.ThreadState;

/** Explains a state in which threads wait for good. */
public final class StuckReport {
    private static final int MOST_WAITS = 3;

    private final Map<Endpoint.Id, ThreadState> holders = new HashMap<>();
    private final SessionNames names;

    private final Queues queues;

    private StuckReport(Configuration state, SessionNames names) {
        this.queues = state.queues();
        this.names = names;
        state.threads().forEach(thread -> thread.endpoints().forEach(endpoint -> holders.put(endpoint.id(), thread)));
    }

    /**
     * {@code stuck} are those of the threads that never move again. The rest, if any, go on for ever.
     *
     * @param isCertain whether this has happened in a run, or only can
     */
    public static Diagnostic of(
            Definition system, Configuration state, List<ThreadState> stuck, SessionNames names, boolean isCertain) {
        StuckReport report = new StuckReport(state, names);
        Source home = system.origin().span().source();
        Numbering<ThreadState> shown = new Numbering<>();
        Map<ThreadState, Idleness.Status> hanging = hanging(stuck, state, home);
        hanging.keySet().forEach(shown::add);
        Set<ThreadState> isStuck = new HashSet<>(stuck);
        for (int next = 0; next < shown.size(); next++) {
            report.inTheWayOf(shown.get(next)).stream()
                    .map(report.holders::get)
                    .filter(isStuck::contains)
                    .forEach(shown::add);
        }
        ThreadState first = shown.get(0);
        boolean isDeadlock = stuck.size() == state.threads().size();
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
        return new StuckAdvice(hanging, report.holders, state).addTo(error);
    }

    /** Those that are not idle, with the likeliest culprit first. A server in mid-round mostly waits for another. */
    private static Map<ThreadState, Idleness.Status> hanging(
            List<ThreadState> stuck, Configuration state, Source home) {
        List<Idleness.Status> statuses =
                Idleness.of(stuck.stream().map(Idleness.Facts::of).toList(), state.facts());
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
            Map<List<Object>, List<Offer>> byPeer = new LinkedHashMap<>();
            Offer.of(thread)
                    .forEach(offer -> byPeer.computeIfAbsent(
                                    List.of(offer.link(), offer.sends()), key -> new ArrayList<>())
                            .add(offer));
            for (List<Offer> alike : byPeer.values()) {
                Offer first = alike.get(0);
                String verb = first.sends() ? "waits to send " : "waits for ";
                waits.add(new TraceStep(
                        thread.userSpan(),
                        names.of(first.own().id()),
                        names.of(first.peer()),
                        verb + Words.or(Lists.transform(alike, Offer::label))));
            }
        }
        return new Trace(List.of(), waits, threads);
    }

    private String waiting(ThreadState thread) {
        List<String> parts = new ArrayList<>();
        for (ThreadState wait : thread.waits()) {
            List<Offer> offers = Offer.of(wait);
            View.Kind kind = offers.get(0).sends() ? View.Kind.SEND : View.Kind.RECEIVE;
            String plainly =
                    (parts.isEmpty() ? "waits to " : "to ") + View.describe(kind, Lists.transform(offers, Offer::key));
            parts.add(names.of(wait.subject().id()) + " "
                    + LibraryWait.of(wait).map(known -> known.text).orElse(plainly));
        }
        return parts.size() > MOST_WAITS
                ? parts.get(0) + ", or for any of " + (parts.size() - 1) + " other branches"
                : String.join(", or ", parts);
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

    /** The peers that a thread waits for, or in place of a library's server, the users that hold that up. */
    private List<Endpoint.Id> inTheWayOf(ThreadState thread) {
        return thread.waits().stream()
                .flatMap(wait -> Offer.peersOf(wait)
                        .flatMap(
                                peer -> LibraryWait.of(wait)
                                        .map(known -> known.culprits(holders.get(peer)))
                                        .orElse(List.of(peer))
                                        .stream()))
                .toList();
    }

    private String obstacle(ThreadState thread) {
        Optional<LibraryWait> known = LibraryWait.of(thread);
        if (known.isPresent() && !inTheWayOf(thread).isEmpty()) {
            return known.get().blame(Lists.transform(inTheWayOf(thread), names::of));
        }
        List<Offer> offers = Offer.of(thread);
        for (Offer offer : offers) {
            Mailbox queue = queues.at(offer.link());
            if (queue != null && offer.sends()) {
                return ", but the queue to " + offer.key().peer() + " is full with "
                        + Words.count(queue.size(), "message")
                        + (queue.isAllUnread() ? ", and nobody plays that role any more" : "");
            } else if (queue != null) {
                return ", but the next message from " + offer.key().peer() + " is "
                        + Words.code(queue.head().label());
            }
        }
        List<Endpoint.Id> peers = Offer.peersOf(thread).toList();
        List<ThreadState> others =
                peers.stream().map(holders::get).filter(Objects::nonNull).toList();
        if (!others.isEmpty()) {
            return others.stream().allMatch(thread::equals) ? ", whom this same thread plays" : "";
        } else if (queues.all().stream().flatMap(Mailbox::carried).anyMatch(peers::contains)) {
            return ", whose endpoint is in a message that nobody takes";
        }
        return peers.size() == 1 ? ", whom nobody plays any more" : ", none of whom anybody plays any more";
    }
}
