package org.mssr.dsl.tests.theory;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.protocol.View.Transition;

/** Tries every run of plain views that need not come from one protocol. It knows nothing of tables or of subtyping. */
final class MixedRun {
    private static final int MOST_STATES = 1_000;
    private static final At LEFT = new At(-1, null);

    /** A sender picks its message first, and then waits for it to be taken. */
    private record At(int state, Transition picked) {
        @Override
        public boolean equals(Object other) {
            return other instanceof At that && state == that.state && Objects.equals(picked, that.picked);
        }

        @Override
        public int hashCode() {
            return 31 * state + (picked == null ? 0 : picked.key().hashCode());
        }
    }

    private final List<RoleId> roles;
    private final Map<RoleId, View> views;
    private String fault;

    private MixedRun(Map<RoleId, View> views) {
        this.roles = List.copyOf(views.keySet());
        this.views = views;
    }

    /** Something that goes wrong, if there is. Too many states count as a fault. */
    static Optional<String> fault(Map<RoleId, View> views) {
        MixedRun run = new MixedRun(views);
        Set<List<At>> seen = new HashSet<>(Set.of(Collections.nCopies(views.size(), new At(0, null))));
        Deque<List<At>> open = new ArrayDeque<>(seen);
        while (!open.isEmpty() && run.fault == null) {
            run.steps(open.remove()).stream().filter(seen::add).forEach(open::add);
            run.check(seen.size() < MOST_STATES, "too many states");
        }
        return Optional.ofNullable(run.fault);
    }

    private List<List<At>> steps(List<At> all) {
        List<List<At>> next = new ArrayList<>();
        List<List<At>> crashes = new ArrayList<>();
        for (RoleId role : roles) {
            View.Position state = stateOf(all, role);
            if (state == null) {
                continue;
            } else if (views.get(role).isUnreliable(role)) {
                crashes.add(with(all, role, LEFT));
            }
            if (pickOf(all, role) != null) {
                send(all, role, next);
            } else if (state.kind() == View.Kind.RECEIVE) {
                state.transitions().stream()
                        .filter(move -> move.signal().isGone() && stateOf(all, move.peer()) == null)
                        .forEach(move -> next.add(with(all, role, new At(move.target(), null))));
            } else {
                int number = all.get(roles.indexOf(role)).state;
                state.transitions().forEach(move -> next.add(with(all, role, new At(number, move))));
                next.addAll(state.mayStop() ? List.of(with(all, role, LEFT)) : List.of());
            }
        }
        if (next.isEmpty()) {
            roles.forEach(role -> check(mayRest(all, role), role + " is stuck"));
        }
        next.addAll(crashes);
        return next;
    }

    private void send(List<At> all, RoleId role, List<List<At>> next) {
        Transition move = pickOf(all, role);
        View.Position there = stateOf(all, move.peer());
        List<At> sent = with(all, role, new At(move.target(), null));
        if (there == null && views.get(role).isUnreliable(move.peer())) {
            next.add(sent);
            return;
        }
        View peer = views.get(move.peer());
        check(
                peer != null && peer.states().stream().anyMatch(state -> state.transition(role, move.label()) != null),
                move.peer() + " does not know " + move.label());
        if (there != null && there.kind() == View.Kind.RECEIVE && there.transition(role, move.label()) != null) {
            Transition taken = there.transition(role, move.label());
            check(taken.signal().payloadText().equals(move.signal().payloadText()), "wrong payload in " + move.label());
            next.add(with(sent, move.peer(), new At(taken.target(), null)));
        }
    }

    /** Only a race, or who waits for one, may be left waiting. */
    private boolean mayRest(List<At> all, RoleId role) {
        View.Position state = stateOf(all, role);
        if (state == null || state.isRace()) {
            return true;
        }
        View.Position there = pickOf(all, role) == null
                ? null
                : stateOf(all, pickOf(all, role).peer());
        return there != null && there.isRace() && there.kind() == View.Kind.RECEIVE;
    }

    private Transition pickOf(List<At> all, RoleId role) {
        return all.get(roles.indexOf(role)).picked;
    }

    /** Null for a role that has left or ended, or never was there. */
    private View.Position stateOf(List<At> all, RoleId role) {
        At at = views.containsKey(role) ? all.get(roles.indexOf(role)) : LEFT;
        View.Position state = at == LEFT ? null : views.get(role).state(at.state);
        return state == null || state.kind() == View.Kind.END ? null : state;
    }

    private List<At> with(List<At> all, RoleId role, At at) {
        List<At> changed = new ArrayList<>(all);
        changed.set(roles.indexOf(role), at);
        return changed;
    }

    private void check(boolean holds, String otherwise) {
        fault = fault == null && !holds ? otherwise : fault;
    }
}
