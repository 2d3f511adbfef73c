package org.mssr.runtime.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicReference;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;

/** One role in one session. Its switchboard's lock guards all that is not atomic. */
final class Port {
    final Switchboard board;
    final Role role;

    /** The one ticket that can be used, or null while it is in use or the role is unclaimed. */
    final AtomicReference<Ticket> current = new AtomicReference<>();

    /** Changes when the endpoint is delegated, so that the old owner's {@code close} does nothing. */
    volatile Object owner;

    /** The waiting sends to this role, oldest first. */
    final Deque<Wait> offers = new ArrayDeque<>(2);

    State state;
    Wait wait;
    Departure departure;

    /** Which of the state's edges last had a sender that could still come. Searching from there keeps waits cheap. */
    int witness;

    Port(Switchboard board, Role role) {
        this.board = board;
        this.role = role;
        this.state = role.states.get(0);
    }

    /** Moves along an edge, and returns the ticket for the new state. */
    Ticket advance(Edge edge, Object[] payload) {
        state = role.states.get(edge.target());
        return issue(new Ticket(this, owner, state, edge, payload));
    }

    /** Gives the role, in the given state, to a new owner. */
    Ticket handOver(State at) {
        owner = new Object();
        return issue(new Ticket(this, owner, at, null, null));
    }

    private Ticket issue(Ticket ticket) {
        current.set(ticket);
        return ticket;
    }
}
