package org.mssr.dsl.internal.overtaking;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;

/**
 * Looks for a run that no path of the protocol has. Sends at the end of a run do not count, so a run grows by one
 * receive at a time, with the sends that its two ends need first.
 */
final class RunSearch {
    private static final int STEP_COST = 20;

    private final ProtocolGraph graph;
    private final Map<RoleId, Player> players;
    private final Budget budget;
    private final Deque<Run> open = new ArrayDeque<>();
    private final Set<Object> seen = new HashSet<>();
    private final long lastStep;
    private Run broken;
    private boolean isPartial;

    /** Searches the runs that start with some actions, until it has spent so many {@code steps} of the budget. */
    RunSearch(ProtocolGraph graph, Map<RoleId, Player> players, List<Action> start, long steps, Budget budget) {
        this.graph = graph;
        this.players = players;
        this.budget = budget;
        this.lastStep = budget.spent() + steps;
        visit(new Run(players, start));
        while (!open.isEmpty() && goesOn()) {
            Run run = open.remove();
            players.values().forEach(receiver -> extend(run, receiver));
        }
    }

    Optional<Run> broken() {
        return Optional.ofNullable(broken);
    }

    /** Whether it has seen each run, however long its queues get. */
    boolean isExhaustive() {
        return !isPartial;
    }

    private boolean goesOn() {
        isPartial |= broken != null || budget.spent() > lastStep;
        return broken == null && budget.spent() <= lastStep;
    }

    private void extend(Run run, Player receiver) {
        sendOn(receiver, run.stateOf(receiver.role), null, (own, state) -> {
            for (View.Transition receive : receiver.receivesAt(state)) {
                Signal signal = receive.signal();
                if (run.canTake(signal)) {
                    visit(run.with(own, signal));
                } else if (!signal.isGone()
                        && run.queueOf(receive.peer(), receiver.role).isEmpty()) {
                    sendAndTake(run, own, signal);
                }
            }
        });
    }

    private void sendAndTake(Run run, List<Signal> own, Signal signal) {
        Player sender = players.get(signal.sender());
        sendOn(
                sender,
                run.stateOf(sender.role),
                signal.receiver(),
                (earlier, state) -> sender.sendsAt(state).stream()
                        .map(View.Transition::signal)
                        .filter(Action.receiveOf(signal)::isEndOf)
                        .forEach(send -> visit(
                                run.with(Lists.newArrayList(Iterables.concat(own, earlier, List.of(send))), signal))));
    }

    /** Visits the sequences of sends that spare a role, shortest first, with the state after each. It skips loops. */
    private void sendOn(Player player, int start, RoleId spared, ObjIntConsumer<List<Signal>> visitor) {
        Deque<List<View.Transition>> sequences = new ArrayDeque<>(List.of(List.of()));
        while (!sequences.isEmpty() && goesOn()) {
            List<View.Transition> sequence = sequences.remove();
            int state = sequence.isEmpty() ? start : Iterables.getLast(sequence).target();
            visitor.accept(Lists.transform(sequence, View.Transition::signal), state);
            for (View.Transition send : player.sendsAt(state)) {
                budget.spend(1L + sequence.size());
                if (send.peer().equals(spared)) {
                    continue;
                } else if (sequence.stream().anyMatch(earlier -> earlier == send)) {
                    isPartial = true;
                } else {
                    sequences.add(
                            Stream.concat(sequence.stream(), Stream.of(send)).toList());
                }
            }
        }
    }

    private void visit(Run run) {
        budget.spend((long) STEP_COST * run.steps().size());
        if (broken == null && seen.add(run.history())) {
            open.add(run);
            broken = Paths.through(graph, run.parts(), budget).isPresent() ? null : run;
        }
    }
}
