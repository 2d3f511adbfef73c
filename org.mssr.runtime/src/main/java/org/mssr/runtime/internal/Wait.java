package org.mssr.runtime.internal;

import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.mssr.runtime.DeadlockException;
import org.mssr.runtime.SessionClosedException;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.spi.Turn;

/** A send or a receive that has found no partner yet, or a flush. */
public final class Wait {
    /** How a wait ended. An exception is made by the waiting thread, so that it has that thread's stack. */
    @FunctionalInterface
    public interface Outcome {
        Ticket get();
    }

    public final Port port;
    public final boolean isTimed;

    /** Null for a receive and a flush. */
    public final Edge edge;

    /** The index of a send's receiver. */
    public final int peer;

    public final Object[] payload;

    /** Whether this is a receive whose message goes to a new fork, while the port stays at its race. */
    public final boolean forks;

    /** For a wait until the port's queued messages are taken, the ticket to settle it with. Otherwise null. */
    public final Ticket flushed;

    /** Whether this is a send that counts as taken because its receiver has vanished. */
    public boolean isLost;

    /** Null unless it has failed because of a role's going. */
    public Departure cause;

    /** For a receive of the first message that one sender has queued, that sender. */
    Port source;

    /** A send's place in the inbox of its receiver, once it has had to wait there. */
    Offer offer;

    Port receiver;

    /** The full pipe that a send waits for. */
    Pipe pipe;

    /** How many pipes a flush still waits for. */
    int pipesLeft;

    /** Null unless the wait is counted there. */
    WaitingRoom room;

    Wait nextSleeper;

    /** Whether other sends are ahead of this one, so that spinning would only take the core from them. */
    boolean isQueued;

    final Thread thread = Thread.currentThread();
    private Runnable listener;
    private volatile Outcome outcome;
    private volatile boolean isParked;
    private volatile boolean isGivenUp;

    private Wait(Port port, Edge edge, int peer, Object[] payload, boolean isTimed, boolean forks, Ticket flushed) {
        this.flushed = flushed;
        this.port = port;
        this.edge = edge;
        this.peer = peer;
        this.payload = payload;
        this.isTimed = isTimed;
        this.forks = forks;
    }

    public static Wait toSend(Port port, Edge edge, int peer, Object[] payload, boolean isTimed) {
        return new Wait(port, edge, peer, payload, isTimed, false, null);
    }

    public static Wait toReceive(Port port, boolean isTimed, boolean forks) {
        return new Wait(port, null, Turn.ONLY, null, isTimed, forks, null);
    }

    /** For repeating what another process has taken. If it has no outcome at once, it has to be given up. */
    public static Wait toReceiveFrom(Port port, Port sender) {
        Wait receive = toReceive(port, true, false);
        receive.source = sender;
        return receive;
    }

    public static Wait toFlush(Ticket ticket, boolean isTimed) {
        return new Wait(ticket.port, null, Turn.ONLY, null, isTimed, false, ticket);
    }

    public boolean isFlush() {
        return flushed != null;
    }

    /**
     * For a wait that no thread awaits, as when a port stands for a role in another process. Call it before the wait
     * begins. The action runs under the board's lock once there is an outcome, so it must neither block nor use the board.
     */
    public void whenSettled(Runnable action) {
        listener = action;
    }

    public Outcome outcome() {
        return outcome;
    }

    /** The port no longer waits. */
    void end() {
        if (isFlush()) {
            port.flush = null;
        } else {
            port.wait = null;
        }
        if (room != null) {
            room.leave(this);
        }
    }

    public void settle(Outcome result) {
        WaitingRoom left = room;
        end();
        outcome = result;
        if (listener != null) {
            listener.run();
        } else if (isParked && left != null) {
            left.wakeLater(this);
        } else if (isParked) {
            LockSupport.unpark(thread);
        }
    }

    private void fail(Supplier<RuntimeException> reason) {
        settle(() -> {
            throw reason.get();
        });
    }

    /** The payload is at fault, and the state stays usable. */
    public void reject(String reason) {
        fail(() -> new IllegalArgumentException(impossibility() + ": " + reason));
    }

    public void fail(Departure departure) {
        cause = departure;
        fail(() -> departure.blame(impossibility(), edge != null));
    }

    /** For a flush, of whose messages so many will never be taken. */
    public void failAsLost(long count, Departure cause) {
        fail(() -> cause.blame(
                port + " has sent " + count + (count == 1 ? " message" : " messages") + " that nobody will take",
                true));
    }

    void failAsDeadlocked(String report) {
        fail(() -> new DeadlockException(report));
    }

    /** {@code what} is like "its endpoint". */
    public void failAsClosed(String what) {
        fail(() -> new SessionClosedException(impossibility() + ": " + what + " is closed"));
    }

    /** Returns when there is an outcome, the time is up, or the thread is interrupted. */
    public void await(long nanos) {
        long start = isTimed ? System.nanoTime() : 0;
        if (nanos > 0) {
            port.patience.linger(this, nanos);
        }
        isParked = outcome == null;
        while (outcome == null && !thread.isInterrupted()) {
            if (!isTimed) {
                LockSupport.park(this);
                continue;
            }
            long left = nanos - (System.nanoTime() - start);
            if (left <= 0) {
                break;
            }
            LockSupport.parkNanos(this, left);
        }
        if (outcome == null) {
            isGivenUp = true;
        }
    }

    /** Whether only a partner can end it. A thread's interrupt is hidden while it waits for the lock to give up. */
    boolean isForGood() {
        return !isTimed && !thread.isInterrupted() && !isGivenUp;
    }

    /** Whether the receiver will need this sender's thread again at once. It would wait behind all who stay runnable. */
    boolean awaitsReply() {
        return edge != null && port.role.states.get(edge.target()).kind == ProtocolTable.Kind.RECEIVE;
    }

    /** Like "Buyer cannot send ok to Seller". */
    private String impossibility() {
        return port + " cannot "
                + (edge == null
                        ? isFlush() ? "flush" : "receive"
                        : "send " + edge.route().label + " to " + edge.peer().nameOf(peer));
    }

    /** A debugger or a thread dump shows this as what the thread is parked on. */
    @Override
    public String toString() {
        return port + " in state " + port.state.name + " " + Whereabouts.doing(this, false);
    }
}
