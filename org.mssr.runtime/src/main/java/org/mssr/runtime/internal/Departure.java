package org.mssr.runtime.internal;

import org.mssr.runtime.DomainLeftException;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.RaceOverException;
import org.mssr.runtime.SessionException;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;

/**
 * Why a role is no longer in its session. When one role's going strands another, both share the first one's departure.
 *
 * @param isQuiet whether the protocol allowed it
 * @param how what the role did, like "was closed"
 */
public record Departure(String role, String state, boolean isQuiet, String how) {
    /** The role's owner closes it. */
    public static Departure closing(String name, Role role, State state) {
        boolean isQuiet = state.mayStop() || role.isUnreliable;
        return new Departure(name, state.name, isQuiet, isQuiet ? "has left" : "was closed");
    }

    public static Departure finishing(Port port) {
        return new Departure(port.toString(), port.state.name, true, "has finished");
    }

    /** The receiver is still there, but past every state that takes the message. */
    public static Departure passing(String receiver, State state) {
        return new Departure(receiver, state.name, true, "has gone on, and the race is over");
    }

    /** What to throw at a role that cannot do {@code action} because of this. */
    SessionException blame(String action, boolean isSend) {
        String message = action + ": " + this;
        if (!isQuiet) {
            return new PeerFailedException(message, role, state);
        }
        return isSend ? new RaceOverException(message) : new DomainLeftException(message);
    }

    @Override
    public String toString() {
        return role + " " + how + (isQuiet ? "" : " in state " + state + ", where it may not stop");
    }
}
