package org.mssr.runtime;

import java.util.List;
import org.mssr.runtime.internal.listeners.FlightRecording;
import org.mssr.runtime.internal.listeners.Logging;
import org.mssr.runtime.internal.listeners.WithPayloads;

/**
 * Sees what happens in a session; see {@link Session#listen}. A session's events come one at a time and in order, on the
 * threads of its roles, which wait for the listener. So it must not wait for the session. What it throws is logged.
 */
public interface SessionListener {
    /**
     * A message that has been taken. Roles are named like {@code Buyer} or {@code Client[3]}.
     *
     * @param payload empty, unless the listener {@linkplain #wantsPayloads() wants it}. An endpoint is given as a text.
     */
    record Message(String protocol, String sender, String receiver, String label, List<Object> payload) {
        /** Like "Buyer -> Seller: offer(3)". */
        @Override
        public String toString() {
            String values = payload.toString();
            return sender + " -> " + receiver + ": " + label
                    + (payload.isEmpty() ? "" : "(" + values.substring(1, values.length() - 1) + ")");
        }
    }

    /** A role that is out of the session, in the named state. {@code reason} is like "Buyer has finished". */
    record Exit(String protocol, String role, String state, String reason) {}

    default void onMessage(Message message) {}

    /** A role has finished, or has left where it may. */
    default void onDeparture(Exit exit) {}

    /** A role has stopped where it may not, or has failed with one that did, or in a deadlock. */
    default void onFailure(Exit exit) {}

    /** Payloads can be large or secret, so a listener has to ask for them. */
    default boolean wantsPayloads() {
        return false;
    }

    /** This listener, with payloads. */
    default SessionListener withPayloads() {
        return new WithPayloads(this);
    }

    /** Logs messages and departures at the given level, and failures as warnings. */
    static SessionListener logging(System.Logger logger, System.Logger.Level level) {
        return new Logging(logger, level);
    }

    /** Emits the JFR events {@code org.mssr.Message}, {@code org.mssr.Departure} and {@code org.mssr.Failure}. */
    static SessionListener flightRecorder() {
        return new FlightRecording();
    }
}
