package org.mssr.runtime.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.mssr.runtime.Handler;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Part;
import org.mssr.runtime.spi.Turn;

/**
 * A turn at a {@link Port}. It makes sure that each state is used once. A message to or from a set takes many steps of
 * the port, and if it is cut short the same ticket goes on from where the port has got to.
 */
public final class Ticket implements Turn, Wait.Outcome {
    static final long UNTIMED = Long.MAX_VALUE;

    public final Port port;

    /** The edge that led here, or null. */
    public final Edge arrival;

    final long stamp;

    private final String state;
    private final int peer;
    /** Null where the payload is one int, which is then in {@link #word}. From a set, the ticket of each part. */
    private final Object[] received;

    private final long word;

    Ticket(Port port, String state, Edge arrival, int peer, long word, Object[] received) {
        this.port = port;
        this.stamp = port.nextStamp();

        this.word = word;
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
    public Turn sendInt(String message, int index, long value) throws InterruptedException {
        Ticket next = sendAtOnce(message, index, value, null, UNTIMED);
        return next != null ? next : Sending.byRules(this, message, index, new Object[] {value}, UNTIMED);
    }

    @Override
    public void flush() throws InterruptedException {
        flush(UNTIMED);
    }

    @Override
    public void flush(Duration timeout) throws InterruptedException, TimeoutException {
        if (flush(nanos(timeout)) == null) {
            throw new TimeoutException(name() + " has messages that were not taken within " + timeout);
        }
    }

    private Ticket flush(long nanos) throws InterruptedException {
        if (!port.redeem(this)) {
            throw usedUp();
        }
        try {
            return port.exchange(Wait.toFlush(this, nanos != UNTIMED), nanos);
        } finally {
            port.issue(this);
        }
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

    static long now(long nanos) {
        return nanos == UNTIMED ? 0 : System.nanoTime();
    }

    static long left(long nanos, long start) {
        return Math.max(0, nanos - (now(nanos) - start));
    }

    private Turn inTime(Turn next, Duration timeout) throws TimeoutException {
        if (next == null) {
            throw new TimeoutException(name() + " found no partner within " + timeout);
        }
        return next;
    }

    /** Null if the time ran out. Unless the step happens, this ticket and those in the payload stay usable. */
    private Ticket send(String message, int index, Object[] payload, long nanos) throws InterruptedException {
        boolean delegates = false;
        for (Object value : payload) {
            delegates |= Objects.requireNonNull(value, "a payload cannot be null") instanceof Ticket;
        }
        Ticket next = delegates ? null : sendAtOnce(message, index, 0, payload, nanos);
        return next != null ? next : Sending.byRules(this, message, index, payload, nanos);
    }

    private boolean hasShortcut() {
        return port.shortcut != null && !Thread.currentThread().isInterrupted();
    }

    private Ticket sendAtOnce(String message, int index, long value, Object[] payload, long nanos) {
        if (!hasShortcut()) {
            return null;
        }
        take();
        return orUnused(port.shortcut.send(message, index, value, payload, nanos > 0));
    }

    private Ticket orUnused(Ticket next) {
        if (next == null) {
            port.issue(this);
        }
        return next;
    }

    /** Null if the time ran out. */
    private Ticket receive(long nanos) throws InterruptedException {
        take();
        Ticket next = hasShortcut() ? port.shortcut.receive(nanos > 0) : null;
        return next != null ? next : receiveByRules(nanos);
    }

    private Ticket receiveByRules(long nanos) throws InterruptedException {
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
        return port.issue(new Ticket(port, last.state, telling.arrival, ONLY, 0, all.toArray(Ticket[]::new)));
    }

    private boolean isGone() {
        return arrival.route().isGone;
    }

    void take() {
        if (port.isBack() && port.isCurrent(this)) {
            throw new IllegalStateException(
                    name() + " has finished its exchange. The handler has to return this state.");
        } else if (!port.redeem(this)) {
            throw usedUp();
        }
    }

    /** The ticket of the role's new owner. */
    Ticket handOver() {
        return port.handOver(state);
    }

    private IllegalStateException usedUp() {
        return new IllegalStateException(name()
                + (port.isOwnedBy(this)
                        ? " has been used already. Go on from the state that it returned."
                        : " has been sent to another owner."));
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
        if (!(returned instanceof Ticket ticket && port.isCurrent(ticket))) {
            if (port.parent == null) {
                close();
            }
            throw new IllegalStateException("a handler of " + port + " that began in state " + state + " returned "
                    + (returned == null
                            ? "null"
                            : (returned instanceof Ticket ticket ? ticket.name() : returned)
                                    + ", which is used up or belongs to another exchange")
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
        return (T) (received == null ? (Object) word : received[position]);
    }

    @Override
    public long intPayload() {
        return received == null ? word : (Long) received[0];
    }

    /** The last of what was received, or null. A transport may put there what it knows of the message. */
    public Object trailer() {
        return received == null || received.length == 0 ? null : received[received.length - 1];
    }

    private Stream<Ticket> partsOrNone() {
        return received instanceof Ticket[] parts ? Stream.of(parts) : Stream.empty();
    }

    @Override
    public List<Turn> parts() {
        return partsOrNone()
                .filter(part -> !part.isGone())
                .map(Turn.class::cast)
                .toList();
    }

    @Override
    public SortedSet<Integer> missing() {
        SortedSet<Integer> missing = new TreeSet<>();
        partsOrNone().filter(Ticket::isGone).forEach(part -> missing.add(part.peer));
        return Collections.unmodifiableSortedSet(missing);
    }

    @Override
    public SortedSet<Integer> indices(String name) {
        return read(() -> Peers.inStatic(this, name));
    }

    @Override
    public SortedSet<Integer> recipients(String message) {
        return read(() -> Peers.ofMessage(port, message));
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
        if (port.isOwnedBy(this)) {
            port.board.close(port);
        }
    }

    /** Like "Buyer in state Start". */
    String name() {
        return port + " in state " + state;
    }

    @Override
    public String toString() {
        Wait wait = port.waiting();
        return wait == null || port.lastStamp() != stamp ? name() : name() + " " + Whereabouts.doing(wait, false);
    }
}
