package org.mssr.runtime.grpc.internal;

import com.google.common.collect.BiMap;
import com.google.common.collect.HashBiMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;
import org.mssr.runtime.spi.Turn;

/**
 * The steps of one role in a session that another process keeps. It asks the keeper for each, checks the answer against the
 * role's own view, and repeats it on the port. With buffers, a send that has credit and a receive of a message that is in
 * stock need no answer. Its uplink's lock guards it.
 */
final class Requests {
    /** A send waits so long for credit before it is left to the keeper, which can tell if it waits for good. */
    private static final int TICKS_HELD = 4;

    /** Only the keeper has a {@code gone}, so a receiver whose stock never runs out still asks this often. */
    private static final int TICKS_UNASKED = 40;

    /** A step that has not been answered. */
    private static final class Request {
        final Wait wait;
        final Wire.Step step;
        boolean isWithdrawing;

        /** Whether it is a send that waits here for credit. */
        boolean isHeld;

        int ticksHeld;

        Request(Wait wait, Wire.Step step) {
            this.wait = wait;
            this.step = step;
        }
    }

    final Window window;
    final Stock stock;

    private final Uplink uplink;
    private final Visit visit;
    private final boolean isBuffered;

    /** By lane, which is 0 for the role's own port. */
    private final Map<Long, Request> open = new HashMap<>(2);

    private final BiMap<Port, Long> forks = HashBiMap.create(0);

    /** Forks that are made after the keeper has gone count down from 0. */
    private long lastOwnLane;

    private int ticksUnasked;

    Requests(Uplink uplink, Visit visit) {
        int buffer = visit.layout.table.buffer();
        this.uplink = uplink;
        this.visit = visit;
        this.isBuffered = buffer > 0;
        this.window = new Window(buffer);
        this.stock = new Stock(buffer);
    }

    /** Null for a fork that has ended. */
    Long laneOf(Port port) {
        return port.parent == null ? Long.valueOf(0) : forks.get(port);
    }

    boolean isEmpty() {
        return open.isEmpty();
    }

    boolean has(Wait wait) {
        Request request = open.get(laneOf(wait.port));
        return request != null && request.wait == wait;
    }

    /** Whether there is a send that may or may not be taken. */
    boolean isSending() {
        return !window.isEmpty() || open.values().stream().anyMatch(request -> request.step.hasSend());
    }

    boolean isWithdrawing() {
        return open.values().stream().anyMatch(request -> request.isWithdrawing);
    }

    /** {@code send} is null for a receive, and for a message with an empty set. */
    void begin(Wait wait, Wire.Message send) throws Violation {
        boolean needNotAsk = isBuffered && forks.isEmpty() && !wait.forks && !window.isStranded;
        if (send != null && rejectIfTooLarge(wait, send)
                || needNotAsk
                        && (send == null ? isStockFresh(wait.port) && takeFromStock(wait) : sendOnCredit(wait, send))) {
            return;
        }
        Wire.Step.Builder step = Wire.Step.newBuilder().setTimed(wait.isTimed).setForks(wait.forks);
        Request request = new Request(wait, (send == null ? step : step.setSend(send)).build());
        wait.port.wait = wait;
        open.put(laneOf(wait.port), request);
        request.isHeld = needNotAsk && send != null;
        if (!request.isHeld) {
            ask(request);
        }
    }

    private boolean rejectIfTooLarge(Wait wait, Wire.Message send) {
        boolean isTooLarge = Frames.frameBytes(send) > uplink.maxFrameBytes;
        if (isTooLarge) {
            wait.reject(Frames.tooLarge(uplink.maxFrameBytes, visit.keeper));
        }
        return isTooLarge;
    }

    private boolean sendOnCredit(Wait wait, Wire.Message send) {
        Party receiver = Party.of(send);
        if (!window.hasRoom(receiver)) {
            return false;
        }
        window.noteSent(receiver);
        uplink.queue(Wire.Frame.newBuilder().setQueued(send).build());
        settle(wait, sent(wait));
        return true;
    }

    private boolean isStockFresh(Port port) {
        return ticksUnasked < TICKS_UNASKED || port.state.edges.stream().noneMatch(edge -> edge.route().isGone);
    }

    /** Whether it is a receive, and has found its message. */
    boolean takeFromStock(Wait wait) throws Violation {
        boolean receives = wait.edge == null && wait.port.state.emptySet() == null;
        Party sender = receives ? stock.firstAccepted(wait.port, partnersOf(wait.port)) : null;
        if (sender != null) {
            Wire.Message message = stock.take(sender);
            uplink.owe(sender, 0, !stock.has(sender));
            settle(wait, received(wait, message, wait.forks ? --lastOwnLane : 0));
        }
        return sender != null;
    }

    /** The senders whose messages are for the port's forks. */
    private Set<Party> partnersOf(Port port) {
        return port.parent != null || forks.isEmpty()
                ? Set.of()
                : forks.keySet().stream().map(fork -> Party.of(fork.partner)).collect(Collectors.toSet());
    }

    /** Once the keeper has gone: whether the receive has to wait for a fork to end, whose partner has more in stock. */
    boolean awaitForks(Wait wait) {
        boolean waits = wait.edge == null && partnersOf(wait.port).stream().anyMatch(stock::has);
        if (waits) {
            open.put(0L, new Request(wait, Wire.Step.getDefaultInstance()));
        }
        return waits;
    }

    private void ask(Request request) {
        request.isHeld = false;
        if (isBuffered && request.step.hasSend()) {
            window.noteSent(Party.of(request.step.getSend()));
        }
        transmit(request);
    }

    /** Sends what was asked before there was a line. */
    void transmitAll() {
        for (Request request : List.copyOf(open.values())) {
            if (request.step.hasSend() && rejectIfTooLarge(request.wait, request.step.getSend())) {
                abandon(request);
            } else if (!request.isHeld) {
                transmit(request);
            }
        }
    }

    private void transmit(Request request) {
        uplink.send(Wire.Frame.newBuilder()
                .setLane(laneOf(request.wait.port))
                .setStep(request.step)
                .build());
    }

    /** Forgets a step that has not happened. */
    private void abandon(Request request) {
        open.remove(laneOf(request.wait.port));
        request.wait.port.wait = null;
        if (isBuffered && request.step.hasSend() && !request.isHeld) {
            window.retract(Party.of(request.step.getSend()));
        }
    }

    /** Null unless a send waits for credit. */
    private Request held() {
        Request request = open.get(0L);
        return request != null && request.isHeld ? request : null;
    }

    void credited(Wire.Credit credit) throws Violation {
        Wire.Cause loss = credit.getLoss();
        window.isStranded |= credit.hasLoss() && !credit.getVanished();
        window.credit(
                Party.of(credit), credit.getCount(), credit.hasLoss() ? Frames.departure(loss, loss.getQuiet()) : null);
        Request held = held();
        if (held != null && window.isStranded) {
            ask(held);
        } else if (held != null && window.hasRoom(Party.of(held.step.getSend()))) {
            open.remove(0L);
            sendOnCredit(held.wait, held.step.getSend());
        }
    }

    void tick() {
        ticksUnasked = Math.min(ticksUnasked + 1, TICKS_UNASKED);
        Request held = held();
        if (held != null && !held.wait.isTimed && uplink.line != null && ++held.ticksHeld >= TICKS_HELD) {
            ask(held);
        }
    }

    /** {@code closed} is what the role's owner has closed. */
    void failHeld(String closed) {
        Request held = held();
        if (held != null) {
            abandon(held);
            held.wait.failAsClosed(closed);
        }
    }

    /** Afterwards the wait is gone, unless the keeper has yet to answer. */
    void withdraw(Wait wait) {
        long lane = laneOf(wait.port);
        Request request = open.get(lane);
        if (uplink.line == null || request.isHeld) {
            abandon(request);
        } else {
            request.isWithdrawing = true;
            uplink.restartAnswerClock();
            uplink.send(Frames.WITHDRAW.toBuilder().setLane(lane).build());
        }
    }

    /** Returns the lane that the fork had. If it has failed, so has its partner. */
    long endFork(Port fork, boolean hasFailed) {
        long lane = forks.remove(fork);
        Request leaked = open.remove(lane);
        fork.unfork();
        if (leaked != null) {
            leaked.wait.failAsClosed("its exchange");
        }
        if (hasFailed) {
            stock.discard(Party.of(fork.partner));
        }
        return lane;
    }

    /** For when no answer will come. */
    void settleAll(Consumer<Wait> outcome) {
        for (Request request : List.copyOf(open.values())) {
            abandon(request);
            outcome.accept(request.wait);
        }
    }

    /** {@code closed} is what the role's owner has closed, or null. An answer for a fork that has ended is dropped. */
    void answered(Wire.Frame answer, String closed) throws Violation {
        Request request = open.get(answer.getLane());
        if (answer.getLane() != 0 && !forks.containsValue(answer.getLane())) {
            return;
        } else if (request == null || request.isHeld || answer.hasWithdrawn() && !request.isWithdrawing) {
            throw new Violation("answered what it was not asked");
        }
        Wait wait = request.wait;
        if (answer.hasDone() || answer.hasDelivery()) {
            Wait.Outcome outcome = answer.hasDone() ? done(wait) : delivered(wait, answer);
            window.isStranded = false;
            open.remove(answer.getLane());
            settle(wait, outcome);
            return;
        }
        abandon(request);
        if (answer.hasFailure() && closed != null) {
            wait.failAsClosed(closed);
        } else if (answer.hasFailure()) {
            wait.settle(() -> {
                throw Frames.exception(answer.getFailure());
            });
        }
    }

    /** After its last step the role's process may exit, so what the keeper has not answered has to be written first. */
    private void settle(Wait wait, Wait.Outcome outcome) {
        Port port = wait.port;
        if (port.state.kind != Kind.END) {
            wait.settle(outcome);
            return;
        }
        List<Line> lines = isBuffered && uplink.line != null ? List.of(uplink.line) : List.of();
        wait.settle(() -> {
            Ticket last = outcome.get();
            Line.awaitFlushed(lines, visit.network.settings.patienceMillis());
            visit.noteExit(port.toString(), port.state.name, Departure.finishing(port));
            visit.audience.deliver();
            return last;
        });
    }

    private Ticket done(Wait wait) throws Violation {
        Edge empty = wait.port.state.emptySet();
        if (empty == null && wait.edge == null) {
            throw new Violation("answered a receive without a message");
        }
        return empty == null ? sent(wait) : wait.port.advance(empty, Turn.ONLY, null);
    }

    private Ticket sent(Wait wait) {
        visit.noteSent(wait);
        return wait.port.advance(wait.edge, wait.peer, null);
    }

    private Wait.Outcome delivered(Wait wait, Wire.Frame answer) throws Violation {
        Wire.Message message = answer.getDelivery();
        Party sender = Party.of(message);
        if (wait.forks != (answer.getFork() != 0) || forks.containsValue(answer.getFork())) {
            throw forbidden(message);
        }
        // There may be more of them.
        ticksUnasked = message.getLabel().equals("gone") ? ticksUnasked : 0;
        return received(wait, stock.has(sender) ? stock.take(sender) : message, answer.getFork());
    }

    private static Violation forbidden(Wire.Message message) {
        return new Violation(
                "delivered `" + Violation.tamed(message.getLabel()) + "`, which the protocol does not allow,");
    }

    /** The thread that waits runs the codecs, so that a slow one holds up nobody else. */
    private Wait.Outcome received(Wait wait, Wire.Message message, long lane) throws Violation {
        Port port = wait.port;
        Edge edge = wait.edge != null || port.state.emptySet() != null ? null : Frames.edgeOf(message, port);
        if (edge == null) {
            throw forbidden(message);
        }
        visit.payloads.check(edge, message.getPayloadList());
        Player sender = new Player(edge.peer(), Frames.peerIndex(message, edge));
        Object[] payload = new Parcel(List.of(), sender.equals(visit.keeper) ? uplink.certificate : null)
                .behind(new Object[message.getPayloadCount()]);
        Ticket next = wait.forks
                ? port.fork(edge, new Port(uplink.seat, sender.role(), sender.index(), visit.layout.sizes), payload)
                : port.advance(edge, sender.index(), payload);
        if (wait.forks) {
            forks.put(next.port, lane);
        }
        Wire.Standing standing = uplink.standing;
        return () -> {
            try {
                Object[] values = visit.payloads.decode(edge, message.getPayloadList());
                System.arraycopy(values, 0, payload, 0, values.length);
                visit.noteMessage(sender.role(), sender.index(), port, edge, values);
                visit.audience.deliver();
                return next;
            } catch (Violation violation) {
                uplink.distrust(violation);
                throw new PeerFailedException(
                        port + " cannot receive: " + sender + " " + violation.getMessage(),
                        sender.toString(),
                        Violation.tamed(standing.getState()));
            }
        };
    }
}
