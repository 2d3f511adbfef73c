package org.mssr.runtime.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;

/** One role in one session. Its board's lock guards all that is not atomic. */
public final class Port {
    final Board board;
    public final Role role;

    /** The one ticket that can be used, or null while it is in use or the role is unclaimed. */
    final AtomicReference<Ticket> current = new AtomicReference<>();

    private final AtomicBoolean isClaimed = new AtomicBoolean();

    /** Changes when the endpoint is delegated, so that the old owner's {@code close} does nothing. */
    volatile Object owner;

    /** The waiting sends to this role, oldest first. */
    final Deque<Wait> offers = new ArrayDeque<>(2);

    public State state;
    public Wait wait;
    public Departure departure;

    /** The wait that this role's last step ended, if its thread was parked. */
    Wait sleeper;

    /** Which of the state's edges last had a sender that could still come. Searching from there keeps waits cheap. */
    int witness;

    public Port(Board board, Role role) {
        this.board = board;
        this.role = role;
        this.state = role.states.get(0);
    }

    /** The ticket for the role's first state. */
    Ticket claim() {
        if (isClaimed.getAndSet(true)) {
            throw new IllegalStateException("the endpoint of " + role + " has been handed out already");
        }
        return handOver(role.states.get(0));
    }

    /** Under the board's lock, so that an owner who claims it meanwhile cannot get a step in. */
    public void closeIfUnclaimed() {
        if (!isClaimed.get()) {
            board.close(this);
        }
    }

    /** Null if the time runs out. */
    Ticket exchange(Wait step, long nanos) throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        board.begin(step);
        if (step.outcome() == null) {
            step.await(nanos);
        }
        if (step.outcome() == null) {
            board.giveUp(step);
        }
        // A step that has happened counts, even if the wait was given up meanwhile. An interrupt then stays pending.
        if (step.outcome() != null) {
            return step.outcome().get();
        } else if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return null;
    }

    /** Moves along an edge, and returns the ticket for the new state. */
    public Ticket advance(Edge edge, Object[] payload) {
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
