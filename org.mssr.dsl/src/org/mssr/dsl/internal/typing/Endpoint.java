package org.mssr.dsl.internal.typing;

import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.View;

/**
 * One role's end of a session, as a value that a thread holds.
 *
 * @param view null if the session has no protocol
 * @param state how far along its view the endpoint is
 */
public record Endpoint(Session session, RoleId role, View view, int state) {
    /** What the sessions of a run are told apart by. {@code name} is the variable that {@code new} gave it. */
    public record Session(String name, int id) {}

    /** Which endpoint this is, whatever its state. */
    public record Id(Session session, RoleId role) {
        @Override
        public String toString() {
            return role.equals(RoleId.SELF) ? session.name : session.name + "[" + role + "]";
        }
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

    Endpoint at(int next) {
        return new Endpoint(session, role, view, next);
    }

    @Override
    public String toString() {
        return id().toString();
    }
}
