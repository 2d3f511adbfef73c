package org.mssr.runtime.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * The rules of a buffered session. A send that finds its receiver waiting is a rendezvous, and any other goes into a
 * {@link Pipe}. The first message of each pipe is an offer like any other, unless the receiver has the pipe on loan.
 * Used under the session's lock.
 */
final class Queues {
    /** The most that a receiver takes from one sender before it looks at the others. */
    static final int BATCH = 256;

    /** Messages that nobody will take, and why the last of them was lost. */
    record Loss(long count, Departure cause) {}

    final Set<Wait> flushes = new LinkedHashSet<>();

    /** Endpoints in lost messages. Closing them takes their own session's lock, so it is done outside this one. */
    final List<Ticket> orphans = new ArrayList<>(0);

    Switchboard.LossListener losses = (sender, receiver, count, cause) -> {};

    private final int capacity;
    private final Meetings meetings;
    private final Audience audience;

    /** By sender and then receiver, and the other way round. A fork uses the pipes of its role. */
    private final Map<Port, Map<Port, Pipe>> outgoing = new HashMap<>();

    private final Map<Port, Map<Port, Pipe>> incoming = new HashMap<>();

    Queues(int capacity, Meetings meetings, Audience audience) {
        this.capacity = capacity;
        this.meetings = meetings;
        this.audience = audience;
    }

    /** Null if nothing is queued. */
    Pipe between(Port sender, Port receiver) {
        return outgoing.getOrDefault(sender.own(), Map.of()).get(receiver.own());
    }

    List<Pipe> from(Port sender) {
        return List.copyOf(outgoing.getOrDefault(sender, Map.of()).values());
    }

    List<Pipe> to(Port receiver) {
        return List.copyOf(incoming.getOrDefault(receiver, Map.of()).values());
    }

    List<Pipe> all() {
        return outgoing.values().stream()
                .flatMap(pipes -> pipes.values().stream())
                .toList();
    }

    /** For the first message that has to wait for this receiver. */
    void open(Wait send, Port receiver) {
        Pipe pipe = new Pipe(send.port.own(), receiver.own(), capacity);
        outgoing.computeIfAbsent(pipe.sender, key -> new HashMap<>(2)).put(pipe.receiver, pipe);
        incoming.computeIfAbsent(pipe.receiver, key -> new HashMap<>(2)).put(pipe.sender, pipe);
        append(send, pipe);
        offerNext(pipe);
        meetings.stepAlone(send, send.edge, send.peer);
    }

    void send(Wait send, Pipe pipe) {
        if (!pipe.hasRoom()) {
            pipe.divertReceiver();
        }
        if (pipe.hasRoom()) {
            append(send, pipe);
            meetings.stepAlone(send, send.edge, send.peer);
        } else {
            pipe.blocked = send;
            send.pipe = pipe;
            send.receiver = pipe.receiver;
            send.isQueued = true;
            meetings.departures.endIfHopeless(send);
        }
    }

    private void append(Wait send, Pipe pipe) {
        Object[] payload = Sending.deliver(send.payload);
        for (Object value : payload) {
            if (value instanceof Ticket endpoint) {
                pipe.delegated.add(new Pipe.Delegated(pipe.sent(), endpoint));
            }
        }
        pipe.append(send.edge.route(), 0, payload);
        pipe.isFromFork = send.port.parent != null;
        if (send.port.shortcut != null) {
            send.port.shortcut.outlet = pipe;
        }
    }

    /** Takes the first message. Its receiver must not go on before {@link #lend} has been called. */
    Object[] take(Pipe pipe) {
        pipe.offer = null;
        Object[] payload = pipe.take();
        forgetTaken(pipe);
        return payload;
    }

    private static void forgetTaken(Pipe pipe) {
        while (!pipe.delegated.isEmpty() && pipe.delegated.element().number() < pipe.taken()) {
            pipe.delegated.remove();
        }
    }

    /** Whether the receiver may take the next messages without the lock. It must not pass one that a flush waits for. */
    boolean lend(Pipe pipe, Port taker) {
        boolean isLent = taker.shortcut != null && !audience.isPresent();
        if (isLent) {
            long limit = pipe.taken() + BATCH;
            taker.shortcut.borrow(pipe, pipe.flush == null ? limit : Math.min(limit, pipe.sent() - 1));
        }
        return isLent;
    }

    /** Tells the sender, if it waits, that a message has been taken. */
    void afterTake(Pipe pipe, boolean isLent) {
        Wait send = pipe.blocked;
        if (send != null && pipe.hasRoom()) {
            pipe.blocked = null;
            append(send, pipe);
            meetings.stepAlone(send, send.edge, send.peer);
        } else if (pipe.size() == 0) {
            passFlush(pipe);
        }
        if (!isLent && between(pipe.sender, pipe.receiver) == pipe) {
            offerNext(pipe);
        }
    }

    /** Before any step of the port under the lock, so that the rules see all that waits for it. */
    void recall(Port port) {
        Pipe pipe = port.shortcut == null ? null : port.shortcut.endLoan();
        if (pipe != null && between(pipe.sender, port) == pipe) {
            offerNext(pipe);
        }
    }

    private void offerNext(Pipe pipe) {
        if (pipe.closeIfEmpty()) {
            remove(pipe);
        } else {
            pipe.offer = new Offer(pipe.sender, pipe.peek(pipe.taken()), null, pipe);
            meetings.offer(pipe.offer, pipe.receiver.facing(pipe.sender));
        }
    }

    private void remove(Pipe pipe) {
        unlink(outgoing, pipe.sender, pipe.receiver);
        unlink(incoming, pipe.receiver, pipe.sender);
        if (pipe.sender.shortcut != null && pipe.sender.shortcut.outlet == pipe) {
            pipe.sender.shortcut.outlet = null;
        }
        if (pipe.gone != null) {
            meetings.offerGone(pipe.sender, pipe.gone, pipe.receiver.facing(pipe.sender));
        }
    }

    private static void unlink(Map<Port, Map<Port, Pipe>> pipes, Port one, Port other) {
        Map<Port, Pipe> ofOne = pipes.get(one);
        ofOne.remove(other);
        if (ofOne.isEmpty()) {
            pipes.remove(one);
        }
    }

    /**
     * The receiver will never take the first message, and so none of the others. Their sender has gone on as if it had,
     * and is out of the protocol, unless the receiver is one that may vanish, or the exchange was a concurrent one.
     */
    void drop(Pipe pipe, Departure cause) {
        if (between(pipe.sender, pipe.receiver) != pipe) {
            return;
        }
        long lost = empty(pipe);
        noteLoss(pipe.sender, pipe.receiver, lost, cause);
        remove(pipe);
        Wait send = pipe.blocked;
        if (lost > 0 && pipe.isFromFork) {
            pipe.receiver.isExcused = true;
        } else if (lost > 0 && !pipe.receiver.hasVanished()) {
            meetings.departures.expel(pipe.sender, cause);
        }
        passFlush(pipe);
        if (send != null && send.outcome() == null) {
            pipe.blocked = null;
            send.pipe = null;
            meetings.offer(new Offer(send.port, send.edge.route(), send, null), pipe.receiver.facing(pipe.sender));
        }
    }

    /** Stops both ends for good, and returns how many messages were left. */
    private long empty(Pipe pipe) {
        pipe.divertSender();
        pipe.divertReceiver();
        if (pipe.offer != null) {
            pipe.offer.withdraw();
        }
        forgetTaken(pipe);
        pipe.delegated.forEach(endpoint -> orphans.add(endpoint.endpoint()));
        pipe.delegated.clear();
        return pipe.size();
    }

    /** When the session is over. */
    void clear() {
        for (Pipe pipe : all()) {
            empty(pipe);
            pipe.gone = null;
            remove(pipe);
        }
    }

    /** Like ". Queued for it: 3 from Reader", or nothing. */
    String describe(Port receiver) {
        String queued = Whereabouts.some(
                to(receiver).stream()
                        .filter(pipe -> pipe.size() > 0)
                        .map(pipe -> pipe.size() + " from " + pipe.sender)
                        .sorted(),
                ", ");
        return queued.isEmpty() ? "" : ". Queued for it: " + queued;
    }

    void noteLoss(Port sender, Port receiver, long count, Departure cause) {
        if (count > 0) {
            losses.onLoss(sender, receiver, count, cause);
            sender.loss = new Loss(count + (sender.loss == null ? 0 : sender.loss.count), cause);
        }
    }

    /** From the moment that a port has gone, its steps come to the lock. What it has queued stays. */
    void stop(Port gone) {
        from(gone).forEach(Pipe::divertSender);
        to(gone).forEach(Pipe::divertReceiver);
    }

    void flush(Wait flush) {
        Port port = flush.port;
        for (Pipe pipe : from(port.own())) {
            pipe.divertReceiver();
            if (pipe.size() > 0 && (port.parent == null || pipe.receiver == port.partner)) {
                pipe.flush = flush;
                flush.pipesLeft++;
            }
        }
        port.flush = flush;
        flushes.add(flush);
        endIfFlushed(flush);
    }

    private void passFlush(Pipe pipe) {
        Wait flush = pipe.flush;
        if (flush != null) {
            pipe.flush = null;
            flush.pipesLeft--;
            endIfFlushed(flush);
        }
    }

    /** A role that is still in the session has only lost messages to those who may vanish, and is told once. */
    private void endIfFlushed(Wait flush) {
        if (flush.pipesLeft > 0 || !flushes.remove(flush)) {
            return;
        }
        Port sender = flush.port.own();
        Loss loss = sender.loss;
        if (loss == null) {
            flush.settle(flush.flushed);
        } else {
            sender.loss = sender.departure == null ? null : loss;
            flush.failAsLost(loss.count, loss.cause);
        }
    }

    void withdraw(Wait wait) {
        if (wait.pipe != null && wait.pipe.blocked == wait) {
            wait.pipe.blocked = null;
        }
        flushes.remove(wait);
    }
}
