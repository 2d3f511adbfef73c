package org.mssr.dsl.tests.theory;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;

/** One random run of a protocol's views, in which unreliable roles are killed at random points. */
final class MortalRun {
    private static final int STEPS = 14;

    /** A node, and how many of each role's actions the path to it has had. */
    private record Place(int node, Map<RoleId, Integer> done) {}

    private final Projection projection;
    private final Map<RoleId, Integer> states = new LinkedHashMap<>();
    private final Set<RoleId> dead = new HashSet<>();
    private final Map<RoleId, List<Communication>> actions = new LinkedHashMap<>();

    MortalRun(Projection projection, Random random) {
        this.projection = projection;
        for (RoleId role : projection.views().keySet()) {
            states.put(role, 0);
            actions.put(role, new ArrayList<>());
        }
        for (int step = 0; step < STEPS; step++) {
            states.keySet().stream()
                    .filter(role -> isUnreliable(role) && (random.nextInt(6) == 0 || at(role).kind() == View.Kind.END))
                    .forEach(dead::add);
            List<Communication> enabled = enabled();
            if (!enabled.isEmpty()) {
                take(enabled.get(random.nextInt(enabled.size())));
            }
        }
    }

    private boolean isUnreliable(RoleId role) {
        return projection.graph().unreliable().contains(role.name());
    }

    private View.Position at(RoleId role) {
        return projection.views().get(role).state(states.get(role));
    }

    private List<Communication> enabled() {
        List<Communication> steps = new ArrayList<>();
        for (RoleId role : Sets.difference(states.keySet(), dead)) {
            for (View.Transition move : at(role).transitions()) {
                boolean hasLeft = dead.contains(move.peer());
                View.Position other = at(move.peer());
                if (at(role).kind() == View.Kind.RECEIVE
                        ? hasLeft && move.label().equals("gone")
                        : hasLeft
                                || other.kind() == View.Kind.RECEIVE && other.transition(role, move.label()) != null) {
                    steps.add(Communication.of(move.signal()));
                }
            }
        }
        return steps;
    }

    private void take(Communication step) {
        for (RoleId role : List.of(step.sender(), step.receiver())) {
            if (!dead.contains(role)) {
                RoleId peer = role.equals(step.sender()) ? step.receiver() : step.sender();
                states.put(role, at(role).transition(peer, step.label()).target());
                actions.get(role).add(step);
            }
        }
    }

    /** Whether a role waits although nobody can move or is about to leave. */
    boolean isStuck() {
        List<RoleId> alive = List.copyOf(Sets.difference(states.keySet(), dead));
        return enabled().isEmpty()
                && alive.stream().noneMatch(role -> isUnreliable(role) && at(role).kind() == View.Kind.END)
                && alive.stream().anyMatch(role -> at(role).kind() != View.Kind.END);
    }

    /**
     * Whether one path has each survivor's actions as the start of its part. Left out is what a role does last with one
     * that has vanished, if nobody else can ever learn of it.
     */
    boolean followsProtocol() {
        Map<RoleId, List<Communication>> parts = new HashMap<>();
        actions.forEach((role, its) -> parts.put(role, its.subList(0, dead.contains(role) ? 0 : noticeable(role))));
        return hasPath(projection.graph(), parts);
    }

    /** Whether one path has each role's actions as the start of its part. */
    static boolean hasPath(ProtocolGraph graph, Map<RoleId, List<Communication>> parts) {
        Numbering<Place> reached = new Numbering<>();
        reached.add(new Place(0, Map.of()));
        for (int next = 0; next < reached.size(); next++) {
            Place place = reached.get(next);
            if (parts.keySet().stream()
                    .allMatch(role ->
                            place.done.getOrDefault(role, 0) == parts.get(role).size())) {
                return true;
            }
            for (ProtocolGraph.Edge edge : graph.node(place.node).edges()) {
                Map<RoleId, Integer> done = new HashMap<>(place.done);
                Signal signal = edge.signal();
                boolean fits = true;
                for (RoleId role :
                        signal.isGone() ? List.of(signal.receiver()) : List.of(signal.sender(), signal.receiver())) {
                    int had = done.getOrDefault(role, 0);
                    if (had < parts.get(role).size()) {
                        fits &= parts.get(role).get(had).equals(Communication.of(signal));
                        done.put(role, had + 1);
                    }
                }
                if (fits) {
                    reached.add(new Place(edge.target(), done));
                }
            }
        }
        return false;
    }

    /** How many of a role's actions come before it is alone with one that has vanished. */
    private int noticeable(RoleId role) {
        List<Communication> its = actions.get(role);
        View view = projection.views().get(role);
        int state = 0;
        for (int count = 0; count < its.size(); count++) {
            Communication action = its.get(count);
            RoleId peer = role.equals(action.sender()) ? action.receiver() : action.sender();
            boolean isLost = role.equals(action.sender())
                    && Collections.frequency(its.subList(0, count + 1), action)
                            > Collections.frequency(actions.get(peer), action);
            state = view.state(state).transition(peer, action.label()).target();
            if (isLost && isAloneWith(peer, view, state, new HashSet<>())) {
                return count;
            }
        }
        return its.size();
    }

    private static boolean isAloneWith(RoleId gone, View view, int state, Set<Integer> seen) {
        return !seen.add(state)
                || view.state(state).transitions().stream()
                        .allMatch(move -> move.peer().equals(gone)
                                && (move.signal().sender().equals(gone)
                                                && !move.signal().isGone()
                                        || isAloneWith(gone, view, move.target(), seen)));
    }

    @Override
    public String toString() {
        return actions.toString();
    }
}
