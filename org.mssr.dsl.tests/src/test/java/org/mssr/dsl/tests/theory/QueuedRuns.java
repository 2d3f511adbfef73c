package org.mssr.dsl.tests.theory;

import com.google.common.collect.Maps;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;

/** The definition of overtaking, tried on the shortest runs of a protocol's views with queues. */
final class QueuedRuns {
    private static final int CAPACITY = 3;

    private final Projection projection;

    /** What each role has done. The queues follow from it. */
    private final Map<RoleId, List<Communication>> actions;

    private QueuedRuns(Projection projection, Map<RoleId, List<Communication>> actions) {
        this.projection = projection;
        this.actions = actions;
    }

    /** One of the first so many runs that follows no path. */
    static Optional<Map<RoleId, List<Communication>>> broken(Projection projection, int most) {
        Numbering<Map<RoleId, List<Communication>>> runs = new Numbering<>();
        runs.add(Maps.toMap(projection.views().keySet(), role -> List.of()));
        Set<Map<RoleId, List<Communication>>> followed = new HashSet<>();
        for (int next = 0; next < Math.min(most, runs.size()); next++) {
            QueuedRuns run = new QueuedRuns(projection, runs.get(next));
            Map<RoleId, List<Communication>> parts = Maps.toMap(run.actions.keySet(), run::partOf);
            if (followed.add(parts) && !MortalRun.hasPath(projection.graph(), parts)) {
                return Optional.of(run.actions);
            }
            run.actions
                    .keySet()
                    .forEach(role -> run.stepsOf(role).forEach(step -> {
                        Map<RoleId, List<Communication>> longer = new LinkedHashMap<>(run.actions);
                        longer.put(
                                role,
                                Stream.concat(longer.get(role).stream(), Stream.of(step))
                                        .toList());
                        runs.add(longer);
                    }));
        }
        return Optional.empty();
    }

    private List<Communication> stepsOf(RoleId role) {
        return isDead(role)
                ? List.of()
                : stateAfter(role, actions.get(role)).transitions().stream()
                        .map(View.Transition::signal)
                        .filter(signal -> isEnabled(role, signal))
                        .map(Communication::of)
                        .toList();
    }

    private boolean isEnabled(RoleId role, Signal signal) {
        List<Communication> queue = queue(signal.sender(), signal.receiver());
        if (role.equals(signal.sender())) {
            return queue.size() < CAPACITY || isDead(signal.receiver());
        } else if (signal.isGone()) {
            return queue.isEmpty()
                    && (signal.kind() == Signal.Kind.GONE || !actions.get(role).contains(Communication.of(signal)));
        }
        return !queue.isEmpty() && queue.get(0).equals(Communication.of(signal));
    }

    private List<Communication> queue(RoleId sender, RoleId receiver) {
        Predicate<Communication> isBetween =
                step -> step.sender().equals(sender) && step.receiver().equals(receiver) && !isGone(step);
        return actions.get(sender).stream()
                .filter(isBetween)
                .skip(actions.get(receiver).stream().filter(isBetween).count())
                .toList();
    }

    private boolean isGone(Communication step) {
        return step.label().equals("gone")
                && projection.graph().unreliable().contains(step.sender().name());
    }

    /** A role that vanishes unnoticed is one that does no more, so only a {@code gone} kills. */
    private boolean isDead(RoleId role) {
        return actions.values().stream()
                .flatMap(List::stream)
                .anyMatch(step -> step.sender().equals(role) && isGone(step));
    }

    private View.Position stateAfter(RoleId role, List<Communication> steps) {
        View view = projection.views().get(role);
        View.Position state = view.state(0);
        for (Communication step : steps) {
            RoleId peer = role.equals(step.sender()) ? step.receiver() : step.sender();
            state = view.state(state.transition(peer, step.label()).target());
        }
        return state;
    }

    /** Without the last sends that nobody has taken, and what the role does alone with one that has vanished. */
    private List<Communication> partOf(RoleId role) {
        List<Communication> part = new ArrayList<>(isDead(role) ? List.of() : actions.get(role));
        Map<RoleId, Integer> dropped = new HashMap<>();
        while (!part.isEmpty()) {
            Communication last = part.remove(part.size() - 1);
            boolean isLeftOut = last.sender().equals(role)
                    ? isDead(last.receiver())
                            || dropped.merge(last.receiver(), 1, Integer::sum)
                                    <= queue(role, last.receiver()).size()
                    : isGone(last) && isAloneWith(last.sender(), role, stateAfter(role, part), new HashSet<>());
            if (!isLeftOut) {
                part.add(last);
                break;
            }
        }
        return part;
    }

    private boolean isAloneWith(RoleId gone, RoleId role, View.Position state, Set<Integer> seen) {
        return state.transitions().stream()
                .allMatch(move -> move.peer().equals(gone)
                        && (move.signal().sender().equals(gone)
                                        && !move.signal().isGone()
                                || !seen.add(move.target())
                                || isAloneWith(
                                        gone, role, projection.views().get(role).state(move.target()), seen)));
    }
}
