package org.mssr.runtime.internal;

import java.util.concurrent.locks.LockSupport;
import java.util.function.Supplier;
import org.mssr.runtime.internal.ProtocolTable.Edge;

/** A send or a receive that has found no partner yet. */
final class Wait {
    /** A partner on another core usually comes within this many spins, which is far cheaper than parking. */
    private static final int SPINS = Runtime.getRuntime().availableProcessors() > 1 ? 256 : 0;

    /** How a wait ended. An exception is made by the waiting thread, so that it has that thread's stack. */
    @FunctionalInterface
    interface Outcome {
        Ticket get();
    }

    final Port port;
    final boolean isTimed;

    /** Null for a receive. */
    final Edge edge;

    final Object[] payload;
    private final Thread thread = Thread.currentThread();
    private volatile Outcome outcome;
    private volatile boolean isParked;

    Wait(Port port, Edge edge, Object[] payload, boolean isTimed) {
        this.port = port;
        this.edge = edge;
        this.payload = payload;
        this.isTimed = isTimed;
    }

    Outcome outcome() {
        return outcome;
    }

    void settle(Outcome result) {
        port.wait = null;
        outcome = result;
        if (isParked) {
            LockSupport.unpark(thread);
        }
    }

    void fail(Supplier<RuntimeException> reason) {
        settle(() -> {
            throw reason.get();
        });
    }

    /** Returns when there is an outcome, the time is up, or the thread is interrupted. */
    void await(long nanos) {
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
    String impossibility() {
        return port.role + " cannot "
                + (edge == null ? "receive" : "send " + edge.signal().label + " to " + edge.peer());
    }
}
