package org.mssr.dsl.internal.overtaking;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.collect.SetMultimap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;

/** A run of the views, with queues of any length. A role has vanished once somebody has taken its {@code gone}. */
final class Run {
    /** An action, and the state that its role was in. */
    record Step(Action action, int state) {}

    private final Map<RoleId, Player> players;
    private final List<Step> steps = new ArrayList<>();
    private final Map<RoleId, Integer> states = new HashMap<>();
    private final Map<List<RoleId>, Deque<Step>> queues = new HashMap<>();
    private final Map<Step, Step> sends = new IdentityHashMap<>();

    /** For each role that has vanished, those that know. */
    private final SetMultimap<RoleId, RoleId> told = HashMultimap.create();

    private int longestQueue;

    /** The run of those actions that are possible, in their order. */
    Run(Map<RoleId, Player> players, List<Action> actions) {
        this.players = players;
        actions.forEach(this::add);
    }

    private void add(Action wanted) {
        RoleId role = wanted.role();
        View.Position position = players.get(role).view.state(stateOf(role));
        View.Transition move =
                position.transition(wanted.peer(), wanted.signal().label());
        if (move == null || wanted.sends() != (position.kind() == View.Kind.SEND) || told.containsKey(role)) {
            return;
        }
        Signal signal = move.signal();
        Step step = new Step(new Action(signal, role), stateOf(role));
        Deque<Step> queue = queueOf(signal.sender(), signal.receiver());
        if (wanted.sends()) {
            queue.add(step);
            longestQueue = Math.max(longestQueue, queue.size());
        } else if (!canTake(signal)) {
            return;
        } else if (signal.isGone()) {
            told.put(signal.sender(), role);
        } else {
            sends.put(step, queue.remove());
        }
        states.put(role, move.target());
        steps.add(step);
    }

    boolean canTake(Signal signal) {
        Step head = queueOf(signal.sender(), signal.receiver()).peek();
        if (head != null) {
            return head.action.isEndOf(signal);
        }
        return signal.kind() == Signal.Kind.GONE
                || signal.isGone() && !told.containsEntry(signal.sender(), signal.receiver());
    }

    /** The run with some more sends, and then a receive. A role that has vanished has sent before it did. */
    Run with(List<Signal> sent, Signal received) {
        List<Action> actions = new ArrayList<>(Lists.transform(steps, Step::action));
        for (Signal send : sent) {
            int gone = Iterables.indexOf(
                    actions, action -> action.signal().isGone() && action.peer().equals(send.sender()));
            actions.add(gone < 0 ? actions.size() : gone, Action.sendOf(send));
        }
        actions.add(Action.receiveOf(received));
        return new Run(players, actions);
    }

    Deque<Step> queueOf(RoleId sender, RoleId receiver) {
        return queues.computeIfAbsent(List.of(sender, receiver), pair -> new ArrayDeque<>());
    }

    int stateOf(RoleId role) {
        return states.getOrDefault(role, 0);
    }

    List<Step> steps() {
        return steps;
    }

    List<Step> stepsOf(RoleId role) {
        return steps.stream().filter(step -> step.action.role().equals(role)).toList();
    }

    /** Null unless the step takes a message. */
    Step sendOf(Step receive) {
        return sends.get(receive);
    }

    int longestQueue() {
        return longestQueue;
    }

    boolean isQueued(Step step) {
        return step.action.sends()
                && queueOf(step.action.role(), step.action.peer()).stream().anyMatch(queued -> queued == step);
    }

    /** Runs with the same history differ only in how the roles take turns. */
    Map<RoleId, List<View.Key>> history() {
        return steps.stream()
                .map(Step::action)
                .collect(Collectors.groupingBy(
                        Action::role,
                        Collectors.mapping(
                                action -> new View.Key(
                                        action.peer(), action.signal().label()),
                                Collectors.toList())));
    }

    /** The steps of each role that a path has to have: none of one that has vanished, and none that cannot be noticed. */
    Map<RoleId, List<Step>> parts() {
        Map<RoleId, List<Step>> parts = new LinkedHashMap<>();
        steps.stream()
                .filter(step -> !told.containsKey(step.action.role()))
                .forEach(step -> parts.computeIfAbsent(step.action.role(), role -> new ArrayList<>())
                        .add(step));
        for (List<Step> part : parts.values()) {
            while (!part.isEmpty() && goesUnnoticed(Iterables.getLast(part))) {
                part.remove(part.size() - 1);
            }
        }
        return parts;
    }

    private boolean goesUnnoticed(Step last) {
        Action action = last.action;
        return action.sends()
                ? told.containsKey(action.peer()) || isQueued(last)
                : action.signal().isGone() && players.get(action.role()).keepsTo(action.peer(), last.state);
    }
}
