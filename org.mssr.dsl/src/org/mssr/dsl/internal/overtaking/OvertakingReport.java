package org.mssr.dsl.internal.overtaking;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;

/** Puts a run that leaves the protocol, or a doubt, into words. */
final class OvertakingReport {
    private static final String REMOVE = " Or remove the `buffer` line.";

    private final ProtocolGraph graph;
    private final Map<RoleId, Player> players;
    private final Budget budget;

    OvertakingReport(ProtocolGraph graph, Map<RoleId, Player> players, Budget budget) {
        this.graph = graph;
        this.players = players;
        this.budget = budget;
    }

    Diagnostic of(Run run, int capacity) {
        List<Run.Step> receives = Lists.reverse(
                run.steps().stream().filter(step -> !step.action().sends()).toList());
        Map<Run.Step, Signal> places = new IdentityHashMap<>();
        players.keySet().forEach(role -> locate(Map.of(role, run.stepsOf(role)), places));
        Signal taken = places.get(receives.get(0));
        Diagnostic error = tooEarly(run, receives.get(0), places)
                .or(() -> loserIn(run, taken, places)
                        .map(claim -> loser(claim, "can").also(span(taken), takes(taken))))
                .or(() -> receives.stream()
                        .skip(1)
                        .flatMap(receive -> tooEarly(run, receive, places).stream())
                        .findFirst())
                .orElseGet(() -> error(taken, "with a buffer, the roles can end up in different branches")
                        .saying(takes(taken))
                        .withHint("have " + taken.receiver() + " tell " + taken.sender() + " when it is ready for "
                                + Words.code(taken.label()) + "." + REMOVE))
                .withNote("no path of the protocol has the run below.")
                .withTrace(traceOf(run, places));
        return run.longestQueue() <= capacity
                ? error
                : error.withNote("that run needs a buffer of " + run.longestQueue()
                        + ". A protocol has to be safe with a buffer of any size.");
    }

    Diagnostic of(Doubt doubt) {
        Signal one = doubt.one();
        Diagnostic error = switch (doubt.reason()) {
            case EARLY -> early(one, one, doubt.other(), "may");
            case LOSER -> loser(one, "may");
            case RAN_AHEAD ->
                error(one, "with a buffer, " + one.sender() + " may have run ahead before it is gone")
                        .saying(takes(one))
                        .also(span(doubt.other()), one.sender() + " can go on from here until then")
                        .withHint("take this `gone` only where " + one.sender() + " deals with " + one.receiver()
                                + " alone." + REMOVE);
        };
        return error.withNote("no run was found that leaves the protocol here, but there is no proof that none does.");
    }

    /** A view does not know in which branch a message is written. A path that has the steps does, if there is one. */
    private boolean locate(Map<RoleId, List<Run.Step>> parts, Map<Run.Step, Signal> places) {
        Optional<List<Signal>> path = Paths.through(graph, parts, budget);
        path.ifPresent(signals -> parts.forEach((role, steps) -> {
            Iterator<Signal> own =
                    signals.stream().filter(signal -> Action.isOf(role, signal)).iterator();
            steps.forEach(step -> places.put(step, own.next()));
        }));
        return path.isPresent();
    }

    /** The error, if a path has the others' steps and another message in place of this one. */
    private Optional<Diagnostic> tooEarly(Run run, Run.Step receive, Map<Run.Step, Signal> places) {
        RoleId receiver = receive.action().role();
        Map<RoleId, List<Run.Step>> parts = run.parts();
        List<Run.Step> own = parts.getOrDefault(receiver, List.of());
        int at = Iterables.indexOf(own, step -> step == receive);
        if (at < 0 || run.sendOf(receive) == null) {
            return Optional.empty();
        }
        own.subList(at + 1, own.size()).clear();
        for (View.Transition other : players.get(receiver).receivesAt(receive.state())) {
            Run.Step instead = new Run.Step(Action.receiveOf(other.signal()), receive.state());
            own.set(at, instead);
            if (!other.peer().equals(receive.action().peer()) && locate(parts, places)) {
                return Optional.of(
                        early(places.get(run.sendOf(receive)), places.get(receive), places.get(instead), "can"));
            }
        }
        return Optional.empty();
    }

    /** A send in a race that nobody has taken, after which its sender has gone on. Those of the last message come first. */
    private Optional<Signal> loserIn(Run run, Signal taken, Map<Run.Step, Signal> places) {
        return run.parts().values().stream()
                .flatMap(List::stream)
                .filter(run::isQueued)
                .map(places::get)
                .filter(send -> graph.nodes().stream()
                        .filter(ProtocolGraph.Node::isRace)
                        .flatMap(race -> race.edges().stream())
                        .anyMatch(edge -> edge.signal() == send))
                .min(Comparator.comparing(send -> !taken.involves(send.sender())));
    }

    private static Diagnostic early(Signal sent, Signal taken, Signal expected, String can) {
        String label = Words.code(sent.label());
        Diagnostic error = error(
                        sent,
                        "with a buffer, " + label + " from " + sent.sender() + " " + can + " overtake "
                                + Words.code(expected.label()) + " from " + expected.sender() + " on the way to "
                                + sent.receiver())
                .saying("this " + can + " arrive first")
                .also(span(expected), sent.receiver() + " should take this next")
                .withHint("a send no longer waits for its receiver. Have " + sent.sender() + " wait, before it sends "
                        + label + ", for a message that follows " + sent.receiver() + "'s taking "
                        + Words.code(expected.label())
                        + (span(sent).equals(span(taken))
                                ? "."
                                : ", or give the two " + label + " messages different labels.")
                        + REMOVE);
        return span(sent).equals(span(taken))
                ? error
                : error.also(span(taken), sent.receiver() + " mistakes it for this one");
    }

    private static Diagnostic loser(Signal claim, String can) {
        return error(claim, "with a buffer, " + claim.sender() + " " + can + " go on as if it had won this race")
                .saying("this send returns although " + claim.receiver() + " has not taken it")
                .withHint("have " + claim.receiver() + " answer the winner, and " + claim.sender()
                        + " wait for that answer before it goes on." + REMOVE);
    }

    private static String takes(Signal signal) {
        return signal.receiver() + " then takes " + Words.code(signal.label()) + " from " + signal.sender();
    }

    /** A message that is taken at once is one step. */
    private static List<TraceStep> traceOf(Run run, Map<Run.Step, Signal> places) {
        List<TraceStep> trace = new ArrayList<>();
        List<Run.Step> steps = run.steps();
        for (int at = 0; at < steps.size(); at++) {
            Run.Step step = steps.get(at);
            Signal signal = places.get(step);
            boolean isTakenAtOnce = at + 1 < steps.size() && run.sendOf(steps.get(at + 1)) == step;
            TraceStep.Kind half = step.action().sends() ? TraceStep.Kind.QUEUED : TraceStep.Kind.TAKEN;
            trace.add(new TraceStep(
                    span(signal),
                    signal.sender().toString(),
                    signal.receiver().toString(),
                    signal.label(),
                    signal.isGone() || isTakenAtOnce ? TraceStep.Kind.MESSAGE : half));
            at += isTakenAtOnce ? 1 : 0;
        }
        return trace;
    }

    private static Diagnostic error(Signal at, String message) {
        return Diagnostic.error(Code.OVERTAKING, at.origin(), message);
    }

    private static Span span(Signal signal) {
        return signal.origin().span();
    }
}
