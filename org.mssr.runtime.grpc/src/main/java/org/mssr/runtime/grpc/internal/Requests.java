package org.mssr.runtime.grpc.internal;

import com.google.common.collect.BiMap;
import com.google.common.collect.HashBiMap;
import io.grpc.Status;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;
import org.mssr.runtime.spi.Turn;

/**
 * The steps that one role has asked the keeper for. It checks each answer against the role's own view, and repeats it on
 * the port. Its seat's lock guards it.
 */
final class Requests {
    /** A step that has not been answered. */
    private static final class Request {
        final Wait wait;
        final Wire.Step step;
        boolean isWithdrawing;

        Request(Wait wait, Wire.Step step) {
            this.wait = wait;
            this.step = step;
        }
    }

    private final Seat seat;
    private final Visit visit;

    /** By lane, which is 0 for the role's own port. */
    private final Map<Long, Request> open = new HashMap<>(2);

    private final BiMap<Port, Long> forks = HashBiMap.create(0);

    Requests(Seat seat, Visit visit) {
        this.seat = seat;
        this.visit = visit;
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

    boolean isSending() {
        return open.values().stream().anyMatch(request -> request.step.hasSend());
    }

    boolean isWithdrawing() {
        return open.values().stream().anyMatch(request -> request.isWithdrawing);
    }

    void ask(Wait wait, Wire.Step step) {
        long lane = laneOf(wait.port);
        open.put(lane, new Request(wait, step));
        transmit(lane);
    }

    /** Sends what was asked before there was a line. */
    void transmitAll() {
        List.copyOf(open.keySet()).forEach(this::transmit);
    }

    private void transmit(long lane) {
        Wire.Step step = open.get(lane).step;
        if (step.hasSend() && Frames.frameBytes(step.getSend()) > seat.maxFrameBytes) {
            open.remove(lane).wait.reject(Frames.tooLarge(seat.maxFrameBytes, visit.keeper));
        } else {
            seat.send(Wire.Frame.newBuilder().setLane(lane).setStep(step).build());
        }
    }

    /** Afterwards the wait is gone, unless the keeper has yet to answer. */
    void withdraw(Wait wait) {
        long lane = laneOf(wait.port);
        if (seat.line == null) {
            open.remove(lane);
        } else {
            open.get(lane).isWithdrawing = true;
            seat.restartAnswerClock();
            seat.send(Frames.WITHDRAW.toBuilder().setLane(lane).build());
        }
    }

    /** Returns the lane that the fork had. */
    long endFork(Port fork) {
        long lane = forks.remove(fork);
        Request leaked = open.remove(lane);
        fork.unfork();
        if (leaked != null) {
            leaked.wait.failAsClosed("its exchange");
        }
        return lane;
    }

    /** For when no answer will come. */
    void settleAll(Consumer<Wait> outcome) {
        open.values().forEach(request -> outcome.accept(request.wait));
        open.clear();
    }

    /** {@code closed} is what the role's owner has closed, or null. An answer for a fork that has ended is dropped. */
    void answered(Wire.Frame answer, String closed) throws Violation {
        Request request = open.get(answer.getLane());
        if (answer.getLane() != 0 && !forks.containsValue(answer.getLane())) {
            return;
        } else if (request == null || answer.hasWithdrawn() && !request.isWithdrawing) {
            throw new Violation("answered what it was not asked");
        }
        Wait wait = request.wait;
        if (answer.hasFailure() && closed != null) {
            wait.failAsClosed(closed);
        } else if (answer.hasFailure()) {
            wait.settle(() -> {
                throw Frames.exception(answer.getFailure());
            });
        } else if (!answer.hasWithdrawn()) {
            wait.settle(answer.hasDone() ? done(wait) : delivered(wait, answer));
        }
        open.remove(answer.getLane());
    }

    private static Ticket done(Wait wait) throws Violation {
        Edge empty = wait.port.state.emptySet();
        if (empty == null && wait.edge == null) {
            throw new Violation("answered a receive without a message");
        }
        return empty == null
                ? wait.port.advance(wait.edge, wait.peer, null)
                : wait.port.advance(empty, Turn.ONLY, null);
    }

    /** The thread that waits runs the codecs, so that a slow one holds up nobody else. */
    private Wait.Outcome delivered(Wait wait, Wire.Frame answer) throws Violation {
        Port port = wait.port;
        Wire.Message message = answer.getDelivery();
        Edge edge = wait.edge != null || port.state.emptySet() != null ? null : Frames.edgeOf(message, port);
        if (edge == null || wait.forks != (answer.getFork() != 0) || forks.containsValue(answer.getFork())) {
            throw new Violation(
                    "delivered `" + Violation.tamed(message.getLabel()) + "`, which the protocol does not allow,");
        }
        visit.payloads.check(edge, message.getPayloadList());
        Player sender = new Player(edge.peer(), Frames.peerIndex(message, edge));
        Object[] payload = new Parcel(List.of(), sender.equals(visit.keeper) ? seat.certificate : null)
                .behind(new Object[message.getPayloadCount()]);
        Ticket next = wait.forks
                ? port.fork(edge, new Port(seat, sender.role(), sender.index(), visit.layout.sizes), payload)
                : port.advance(edge, sender.index(), payload);
        if (wait.forks) {
            forks.put(next.port, answer.getFork());
        }
        return () -> {
            try {
                Object[] values = visit.payloads.decode(edge, message.getPayloadList());
                System.arraycopy(values, 0, payload, 0, values.length);
                return next;
            } catch (Violation violation) {
                seat.refused(Status.Code.DATA_LOSS, violation.getMessage());
                throw new PeerFailedException(
                        port + " cannot receive: " + sender + " " + violation.getMessage(),
                        sender.toString(),
                        Violation.tamed(answer.getStanding().getState()));
            }
        };
    }
}
