package org.mssr.runtime.internal;

import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.State;
import org.mssr.runtime.spi.Turn;

/** A turn at a {@link Port}. It makes sure that each state is used once. */
public final class Ticket implements Turn, Wait.Outcome {
    private static final long UNTIMED = -1;

    private final Port port;
    private final Object owner;
    private final State state;
    private final Edge arrival;
    private final Object[] received;

    Ticket(Port port, Object owner, State state, Edge arrival, Object[] received) {
        this.port = port;
        this.owner = owner;
        this.state = state;
        this.arrival = arrival;
        this.received = received;
    }

    @Override
    public Ticket get() {
        return this;
    }

    @Override
    public Turn send(String message, int index, Object[] payload) throws InterruptedException {
        return exchange(edge(message, index), payload, UNTIMED);
    }

    @Override
    public Turn send(String message, int index, Object[] payload, Duration timeout)
            throws InterruptedException, TimeoutException {
        return inTime(exchange(edge(message, index), payload, nanos(timeout)), timeout);
    }

    @Override
    public Turn receive() throws InterruptedException {
        return exchange(null, new Object[0], UNTIMED);
    }

    @Override
    public Turn receive(Duration timeout) throws InterruptedException, TimeoutException {
        return inTime(exchange(null, new Object[0], nanos(timeout)), timeout);
    }

    private Edge edge(String message, int index) {
        Edge edge = state.edge(message, index);
        if (edge == null) {
            throw new IllegalArgumentException(this + " can send " + message + " only to the indices "
                    + state.byMessage.getOrDefault(message, Map.of()).keySet() + ", not to " + index);
        }
        return edge;
    }

    private static long nanos(Duration timeout) {
        return Math.max(0, TimeUnit.NANOSECONDS.convert(Objects.requireNonNull(timeout, "timeout")));
    }

    private Turn inTime(Turn next, Duration timeout) throws TimeoutException {
        if (next == null) {
            throw new TimeoutException(this + " found no partner within " + timeout);
        }
        return next;
    }

    /** Null if the time ran out. Unless the step happens, this ticket and those in the payload stay usable. */
    private Ticket exchange(Edge edge, Object[] payload, long nanos) throws InterruptedException {
        for (Object value : payload) {
            Objects.requireNonNull(value, "a payload cannot be null");
        }
        take();
        int taken = 0;
        Ticket next = null;
        try {
            for (; taken < payload.length; taken++) {
                if (payload[taken] instanceof Ticket delegated) {
                    delegated.take();
                }
            }
            next = port.exchange(
                    new Wait(port, edge, payload, nanos != UNTIMED), nanos == UNTIMED ? Long.MAX_VALUE : nanos);
            return next;
        } finally {
            if (next == null) {
                port.current.set(this);
                for (int position = 0; position < taken; position++) {
                    if (payload[position] instanceof Ticket delegated) {
                        delegated.port.current.set(delegated);
                    }
                }
            }
        }
    }

    private void take() {
        if (!port.current.compareAndSet(this, null)) {
            throw new IllegalStateException(this
                    + (port.owner == owner
                            ? " has been used already. Go on from the state that it returned."
                            : " has been sent to another owner."));
        }
    }

    /** The payload as its receiver gets it. */
    static Object[] deliver(Object[] payload) {
        Object[] delivered = payload;
        for (int position = 0; position < payload.length; position++) {
            if (payload[position] instanceof Ticket delegated) {
                delivered = delivered == payload ? payload.clone() : delivered;
                delivered[position] = delegated.port.handOver(delegated.state);
            }
        }
        return delivered;
    }

    @Override
    public String message() {
        return arrival.message();
    }

    @Override
    public int senderIndex() {
        return arrival.peer().index;
    }

    // The generator writes both ends from one protocol, so the types agree.
    @SuppressWarnings("unchecked")
    @Override
    public <T> T payload(int position) {
        return (T) received[position];
    }

    @Override
    public int index() {
        return port.role.index;
    }

    @Override
    public Turn as(String... table) {
        LocalTypes.require(port.role, state, String.join("", table));
        return this;
    }

    @Override
    public void close() {
        if (port.owner == owner) {
            port.board.close(port);
        }
    }

    @Override
    public String toString() {
        return port.role + " in state " + state.name;
    }
}
