package org.mssr.runtime.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import org.mssr.runtime.Handler;
import org.mssr.runtime.RaceOverException;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Part;
import org.mssr.runtime.spi.Turn;

/**
 * A turn at a {@link Port}. It makes sure that each state is used once. A message to or from a set takes many steps of
 * the port, and if it is cut short the same ticket goes on from where the port has got to.
 */
public final class Ticket implements Turn, Wait.Outcome {
    private static final long UNTIMED = Long.MAX_VALUE;

    public final Port port;

    /** The edge that led here, or null. */
    public final Edge arrival;

    private final Object owner;
    private final String state;
    private final int peer;
    private final Object[] received;

    /** After a message from a set, the ticket of each member's part. */
    private List<Ticket> parts = List.of();

    Ticket(Port port, Object owner, String state, Edge arrival, int peer, Object[] received) {
        this.port = port;
        this.owner = owner;
        this.state = state;
        this.arrival = arrival;
        this.peer = peer;
        this.received = received;
    }

    @Override
    public Ticket get() {
        return this;
    }

    @Override
    public Turn send(String message, int index, Object[] payload) throws InterruptedException {
        return send(message, index, payload, UNTIMED);
    }

    @Override
    public Turn send(String message, int index, Object[] payload, Duration timeout)
            throws InterruptedException, TimeoutException {
        return inTime(send(message, index, payload, nanos(timeout)), timeout);
    }

    @Override
    public Turn receive() throws InterruptedException {
        return receive(UNTIMED);
    }

    @Override
    public Turn receive(Duration timeout) throws InterruptedException, TimeoutException {
        return inTime(receive(nanos(timeout)), timeout);
    }

    private static long nanos(Duration timeout) {
        long nanos = TimeUnit.NANOSECONDS.convert(Objects.requireNonNull(timeout, "timeout"));
        return Math.max(0, Math.min(nanos, UNTIMED - 1));
    }

    private static long now(long nanos) {
        return nanos == UNTIMED ? 0 : System.nanoTime();
    }

    private static long left(long nanos, long start) {
        return Math.max(0, nanos - (now(nanos) - start));
    }

    private Turn inTime(Turn next, Duration timeout) throws TimeoutException {
        if (next == null) {
            throw new TimeoutException(this + " found no partner within " + timeout);
        }
        return next;
    }

    /** Null if the time ran out. Unless the step happens, this ticket and those in the payload stay usable. */
    private Ticket send(String message, int index, Object[] payload, long nanos) throws InterruptedException {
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
            next = sendToEach(message, index, payload, nanos);
            return next;
        } finally {
            if (next == null) {
                port.issue(this);
                for (int position = 0; position < taken; position++) {
                    if (payload[position] instanceof Ticket delegated) {
                        delegated.port.issue(delegated);
                    }
                }
            }
        }
    }

    private Ticket sendToEach(String message, int index, Object[] payload, long nanos) throws InterruptedException {
        long start = now(nanos);
        Ticket next;
        do {
            Wait send = sendOf(message, index, payload, nanos != UNTIMED);
            next = port.exchange(send, left(nanos, start));
            if (send.isLost) {
                drop(payload);
            }
        } while (next != null && port.state.isWithinSet());
        return next;
    }

    private Wait sendOf(String message, int index, Object[] payload, boolean isTimed) {
        List<Edge> edges = port.state.edges(message, index);
        if (edges.isEmpty() && port.state.isWithinSet()) {
            throw new IllegalStateException(
                    this + " has sent `" + port.state.edges.get(0).route().label
                            + "` to some members, and has to send the same to the others");
        } else if (port.state.mayStop() && !port.state.byMessage.containsKey(message)) {
            throw new RaceOverException(this + " cannot send " + message + ": nobody could make its receiver take it");
        }
        int receiver = index == ONLY && !edges.isEmpty() ? port.firstPeer(edges.get(0)) : index;
        Edge edge = port.pick(edges, receiver);
        if (edge == null) {
            throw new IllegalArgumentException(
                    this + " can send " + message + " only to the indices " + peersOf(message) + ", not to " + index);
        }
        return Wait.toSend(port, edge, receiver, payload, isTimed);
    }

    /** Null if the time ran out. */
    private Ticket receive(long nanos) throws InterruptedException {
        take();
        Ticket next = null;
        try {
            long start = now(nanos);
            Ticket step;
            do {
                step = port.exchange(Wait.toReceive(port, nanos != UNTIMED, false), left(nanos, start));
            } while (step != null && gather(step));
            next = step == null || port.gathered == null ? step : gathered(step);
            return next;
        } finally {
            if (next == null) {
                port.issue(this);
            }
        }
    }

    /** Whether the step is part of a message from a set that is not whole yet. */
    private boolean gather(Ticket step) {
        if (step.arrival.part() == Part.FIRST || step.arrival.part() == Part.LATER) {
            port.gathered = port.gathered == null ? new ArrayList<>() : port.gathered;
            port.gathered.add(step);
        }
        return port.state.isWithinSet();
    }

    private Ticket gathered(Ticket last) {
        List<Ticket> all = port.gathered;
        port.gathered = null;
        all.sort(Comparator.comparingInt(Ticket::senderIndex));
        Ticket telling = all.stream().filter(Ticket::isGone).findFirst().orElse(last);
        Ticket whole = new Ticket(port, owner, last.state, telling.arrival, ONLY, null);
        whole.parts = all;
        return port.issue(whole);
    }

    private boolean isGone() {
        return arrival.route().isGone;
    }

    void take() {
        if (port.isBack() && port.current.get() == this) {
            throw new IllegalStateException(this + " has finished its exchange. The handler has to return this state.");
        } else if (!port.current.compareAndSet(this, null)) {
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

    /** An endpoint that was sent to a role that has vanished goes with it. */
    private static void drop(Object[] payload) {
        for (Object value : deliver(payload)) {
            if (value instanceof Ticket delegated) {
                delegated.close();
            }
        }
    }

    @Override
    public <X extends Exception> void serve(Handler<Turn, Turn, X> exchange) throws X, InterruptedException {
        Serving.inTurn(this, exchange);
    }

    @Override
    public void serve(Executor executor, Handler<Turn, Turn, ?> exchange) throws InterruptedException {
        Serving.concurrently(this, Objects.requireNonNull(executor, "executor"), exchange);
    }

    /** A fork is ended by whoever started its handler, who can tell its partner why. */
    @Override
    public <M, R, X extends Exception> R run(Handler<M, R, X> handler, M message) throws X, InterruptedException {
        return port.parent == null ? Turn.super.run(handler, message) : handler.handle(message);
    }

    @Override
    public void requireNext(Turn returned) {
        if (returned == null || port.current.get() != returned) {
            if (port.parent == null) {
                close();
            }
            throw new IllegalStateException("a handler of " + port + " that began in state " + state + " returned "
                    + (returned == null ? "null" : returned + ", which is used up or belongs to another exchange")
                    + ". Return the state that its last send or receive gave, or the message's next().");
        }
    }

    @Override
    public String message() {
        return arrival.message();
    }

    @Override
    public int senderIndex() {
        return peer;
    }

    // The generator writes both ends from one protocol, so the types agree.
    @SuppressWarnings("unchecked")
    @Override
    public <T> T payload(int position) {
        return (T) received[position];
    }

    /** The last of what was received, or null. A transport may put there what it knows of the message. */
    public Object trailer() {
        return received == null || received.length == 0 ? null : received[received.length - 1];
    }

    @Override
    public List<Turn> parts() {
        return parts.stream()
                .filter(part -> !part.isGone())
                .map(Turn.class::cast)
                .toList();
    }

    @Override
    public SortedSet<Integer> missing() {
        SortedSet<Integer> missing = new TreeSet<>();
        parts.stream().filter(Ticket::isGone).forEach(part -> missing.add(part.peer));
        return Collections.unmodifiableSortedSet(missing);
    }

    @Override
    public SortedSet<Integer> indices(String name) {
        return read(() -> {
            int[] cells = port.state.statics.get(name);
            if (cells == null || port.cells == null) {
                throw new IllegalStateException(this + " cannot read " + name + " in the middle of "
                        + (port.cells == null ? "a concurrent exchange" : "a message with a set"));
            }
            return indicesIn(cells, name);
        });
    }

    @Override
    public SortedSet<Integer> recipients(String message) {
        return read(() -> peersOf(message));
    }

    private SortedSet<Integer> peersOf(String message) {
        SortedSet<Integer> peers = new TreeSet<>();
        for (List<Edge> edges :
                port.state.byMessage.getOrDefault(message, Map.of()).values()) {
            for (Edge edge : edges) {
                if (edge.part() == Part.NONE) {
                    peers.addAll(port.peerIndices(edge));
                } else if (edge.part() != Part.EMPTY) {
                    peers.addAll(edge.among().length == 0 ? port.peerIndices(edge) : indicesIn(edge.among(), message));
                }
            }
        }
        return peers;
    }

    private SortedSet<Integer> indicesIn(int[] cells, String name) {
        SortedSet<Integer> indices = new TreeSet<>();
        for (int cell : cells) {
            if (port.cells.isUnbounded(cell)) {
                throw new IllegalStateException(
                        name + " holds all who have yet to join, so it can be read only in a session with a size");
            }
            indices.addAll(port.cells.indices(cell));
        }
        return indices;
    }

    /** The cells stand still only while nobody uses this ticket. */
    private SortedSet<Integer> read(Supplier<SortedSet<Integer>> reader) {
        take();
        try {
            return Collections.unmodifiableSortedSet(reader.get());
        } finally {
            port.issue(this);
        }
    }

    @Override
    public int index() {
        return port.index;
    }

    @Override
    public String state() {
        return state;
    }

    @Override
    public Turn as(String... table) {
        take();
        try {
            LocalTypes.require(port.role, port.state, String.join("", table));
            return this;
        } finally {
            port.issue(this);
        }
    }

    @Override
    public void close() {
        if (port.owner == owner) {
            port.board.close(port);
        }
    }

    @Override
    public String toString() {
        return port + " in state " + state;
    }
}
