package org.mssr.dsl.internal.typing;

import com.google.common.collect.Sets;
import java.util.HashSet;
import java.util.Set;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.View;

/**
 * One role's end of a session, as a value that a thread holds.
 *
 * @param view null if the session has no protocol
 * @param state how far along its view the endpoint is
 * @param departed the peers whose {@code gone} it has taken, as far as a race depends on that
 */
public record Endpoint(Session session, RoleId role, View view, int state, Set<RoleId> departed) {
    /**
     * What the sessions of a run are told apart by.
     *
     * @param name the variable that {@code new} gave it
     * @param buffer the capacity of its queues, or 0 if its messages are taken as rendezvous
     */
    public record Session(String name, int id, int buffer) {
        public Session(String name, int id) {
            this(name, id, 0);
        }
    }

    /** Which endpoint this is, whatever its state. */
    public record Id(Session session, RoleId role) {
        @Override
        public String toString() {
            return role.equals(RoleId.SELF) ? session.name : session.name + "[" + role + "]";
        }
    }

    public Endpoint(Session session, RoleId role, View view, int state) {
        this(session, role, view, state, Set.of());
    }

    public boolean isUnreliable() {
        return view != null && view.isUnreliable(role);
    }

    public Id id() {
        return new Id(session, role);
    }

    public Id peer(RoleId other) {
        return new Id(session, other);
    }

    /** Null if the session has no protocol. */
    public View.Position position() {
        return view == null ? null : view.state(state);
    }

    /** The roles to which the view obliges this one to send: now, or after messages that are no more optional. */
    public Set<RoleId> creditors() {
        if (view == null) {
            return Set.of();
        }
        Set<RoleId> creditors = new HashSet<>();
        Numbering<Integer> reached = new Numbering<>();
        reached.add(state);
        for (int next = 0; next < reached.size(); next++) {
            View.Position position = view.state(reached.get(next));
            if (position.isRace()) {
                continue;
            }
            for (View.Transition transition : position.transitions()) {
                reached.add(transition.target());
                if (position.kind() == View.Kind.SEND) {
                    creditors.add(transition.peer());
                }
            }
        }
        return creditors;
    }

    Endpoint after(View.Transition taken) {
        boolean isNews = taken.signal().isGone() && view.racesForGone();
        return new Endpoint(
                session,
                role,
                view,
                taken.target(),
                isNews ? Sets.union(departed, Set.of(taken.peer())).immutableCopy() : departed);
    }

    @Override
    public String toString() {
        return id().toString();
    }
}
