package org.mssr.runtime.internal;

import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.mssr.runtime.SessionClosedException;
import org.mssr.runtime.internal.ProtocolTable.Edge;

/** A send or a receive that has found no partner yet. */
public final class Wait {
    /** A partner on another core usually comes within this many spins, which is far cheaper than parking. */
    private static final int SPINS = Runtime.getRuntime().availableProcessors() > 1 ? 256 : 0;

    /** How a wait ended. An exception is made by the waiting thread, so that it has that thread's stack. */
    @FunctionalInterface
    public interface Outcome {
        Ticket get();
    }

    public final Port port;
    public final boolean isTimed;

    /** Null for a receive. */
    public final Edge edge;

    public final Object[] payload;
    private final Thread thread = Thread.currentThread();
    private volatile Outcome outcome;
    private volatile boolean isParked;

    Wait(Port port, Edge edge, Object[] payload, boolean isTimed) {
        this.port = port;
        this.edge = edge;
        this.payload = payload;
        this.isTimed = isTimed;
    }

    public Outcome outcome() {
        return outcome;
    }

    public void settle(Outcome result) {
        port.wait = null;
        outcome = result;
        if (isParked) {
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

    public void fail(Departure cause) {
        fail(() -> cause.blame(impossibility(), edge != null));
    }

    /** {@code what} is like "its endpoint". */
    public void failAsClosed(String what) {
        fail(() -> new SessionClosedException(impossibility() + ": " + what + " is closed"));
    }

    /** Returns when there is an outcome, the time is up, or the thread is interrupted. */
    public void await(long nanos) {
        for (int spin = 0; spin < SPINS && outcome == null && nanos > 0; spin++) {
            Thread.onSpinWait();
        }
        long start = isTimed ? System.nanoTime() : 0;
        isParked = outcome == null;
        while (outcome == null && !thread.isInterrupted()) {
            if (!isTimed) {
                LockSupport.park(this);
                continue;
            }
            long left = nanos - (System.nanoTime() - start);
            if (left <= 0) {
                return;
            }
            LockSupport.parkNanos(this, left);
        }
    }

    /** Like "Buyer cannot send ok to Seller". */
    private String impossibility() {
        return port.role + " cannot "
                + (edge == null ? "receive" : "send " + edge.signal().label + " to " + edge.peer());
    }
}
