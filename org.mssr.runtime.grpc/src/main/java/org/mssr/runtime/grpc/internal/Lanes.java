package org.mssr.runtime.grpc.internal;

import java.lang.System.Logger.Level;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mssr.runtime.SessionException;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.State;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;

/**
 * The steps that a guest asks for. Each is checked against the keeper's own view of the role and taken at the switchboard,
 * and its outcome is sent back. The switchboard's lock guards it.
 */
final class Lanes {
    /** The role's own port or one of its forks, and the step that it is at. */
    private static final class Lane {
        final long number;
        final Port port;

        /** Null between steps. */
        Wire.Step step;

        /** Null until the step's payload is decoded. */
        Wait wait;

        /** Whether a codec is at work on this step, or on an earlier one that has been withdrawn. */
        boolean isDecoding;

        /** Negative unless the step has been asked back while it is decoded. */
        int ticksSinceRecall = -1;

        Lane(long number, Port port) {
            this.number = number;
            this.port = port;
        }
    }

    private final Keeper keeper;
    private final Guest guest;
    private final Port port;
    private final Map<Long, Lane> lanes = new HashMap<>(2);
    private long lastLane;

    Lanes(Keeper keeper, Guest guest, Port port) {
        this.keeper = keeper;
        this.guest = guest;
        this.port = port;
        lanes.put(0L, new Lane(0, port));
    }

    boolean hasForks() {
        return lanes.size() > 1;
    }

    void obey(Wire.Frame frame) throws Violation {
        Lane lane = lanes.get(frame.getLane());
        if (lane == null) {
            throw new Violation("spoke of an exchange that it does not have");
        }
        switch (frame.getKindCase()) {
            case STEP -> ask(lane, frame.getStep());
            case WITHDRAW -> recall(lane);
            case LEFT -> close(lane);
            case END_FORK -> endFork(lane, frame.getEndFork());
            case CLOSE_DOMAIN -> closeDomain(frame.getCloseDomain());
            case PING, KIND_NOT_SET -> {
                // The second is a frame that a later release has added.
            }
            default -> throw Frames.misplaced();
        }
    }

    void requireBetweenSteps() throws Violation {
        requireBetweenSteps(lanes.get(0L));
    }

    private static void requireBetweenSteps(Lane lane) throws Violation {
        if (lane.step != null) {
            throw new Violation("went on before its last step was answered");
        }
    }

    private static boolean receives(State state) {
        return state.kind == Kind.RECEIVE || state.emptySet() != null;
    }

    static Edge sendOf(Wire.Message message, Port sender) throws Violation {
        Edge edge = receives(sender.state) ? null : Frames.edgeOf(message, sender);
        if (edge == null) {
            throw new Violation(
                    "sent `" + Violation.tamed(message.getLabel()) + "`, which the protocol does not allow,");
        }
        return edge;
    }

    private void ask(Lane lane, Wire.Step step) throws Violation {
        State state = lane.port.state;
        requireBetweenSteps(lane);
        if (guest.conveyor != null && !hasForks() && port.departure != null) {
            // Its last steps were not repeated, so its state is unknown. The dismissal is the answer.
            guest.dismissIfOut();

            return;
        } else if (lane.port.isBack() || step.getForks() && (lane.port != port || !state.isRace())) {
            throw new Violation("went beyond a concurrent exchange");
        } else if (!step.hasSend() && !receives(state)) {
            throw new Violation("waited for a message that the protocol does not have");
        }
        lane.step = step;
        lane.ticksSinceRecall = -1;
        if (step.hasSend()) {
            decode(lane);
        } else {
            begin(lane, Wait.toReceive(lane.port, step.getTimed(), step.getForks()));
        }
    }

    /** Users' codecs run elsewhere, one at a time, so that a slow one holds up neither the session nor the network. */
    private void decode(Lane lane) throws Violation {
        Wire.Step step = lane.step;
        Edge edge = sendOf(step.getSend(), lane.port);
        Object[] payload = keeper.payloadAtOnce(edge, step.getSend().getPayloadList());
        if (payload != null) {
            offer(lane, edge, payload);
        } else if (!lane.isDecoding) {
            lane.isDecoding = true;
            keeper.network.decoders.execute(() -> runCodec(lane, step, edge));
        }
    }

    private void runCodec(Lane lane, Wire.Step step, Edge edge) {
        try {
            Object[] payload = keeper.payloads.decode(edge, step.getSend().getPayloadList());
            keeper.board.locked(() -> decoded(lane, step, edge, payload));
        } catch (Violation violation) {
            keeper.board.locked(() -> guest.drop(violation.getMessage(), Level.WARNING));
        }
    }

    private void decoded(Lane lane, Wire.Step step, Edge edge, Object[] payload) {
        lane.isDecoding = false;
        try {
            if (guest.line != null && lane.step == step) {
                offer(lane, edge, payload);
            } else if (guest.line != null && lane.step != null && lane.wait == null) {
                decode(lane);
            }
        } catch (Violation violation) {
            guest.drop(violation.getMessage(), Level.WARNING);
        }
    }

    private void offer(Lane lane, Edge edge, Object[] payload) {
        Wire.Message message = lane.step.getSend();
        Object[] whole = new Parcel(message.getPayloadList(), guest.certificate).behind(payload);
        begin(lane, Wait.toSend(lane.port, edge, Frames.peerIndex(message, edge), whole, lane.step.getTimed()));
        if (lane.ticksSinceRecall >= 0) {
            withdraw(lane);
        }
    }

    private void begin(Lane lane, Wait wait) {
        lane.wait = wait;
        wait.whenSettled(() -> {
            keeper.noteSettled(wait);
            answer(lane, outcomeOf(wait));
        });
        keeper.begin(wait);
    }

    private Wire.Frame.Builder outcomeOf(Wait wait) {
        Wire.Frame.Builder frame = Wire.Frame.newBuilder();
        Ticket next;
        try {
            next = wait.outcome().get();
        } catch (SessionException | IllegalArgumentException impossible) {
            return frame.setFailure(Frames.failure(impossible));
        }
        Edge edge = next.arrival;
        if (wait.edge != null || edge.part() == ProtocolTable.Part.EMPTY) {
            return frame.setDone(Frames.NOTHING);
        } else if (wait.forks) {
            lanes.put(++lastLane, new Lane(lastLane, next.port));
            frame.setFork(lastLane);
        }
        List<Wire.Value> values =
                next.trailer() instanceof Parcel parcel && !parcel.isCopied ? parcel.values : List.of();
        return frame.setDelivery(Frames.message(edge.peer(), next.senderIndex(), edge, values));
    }

    private void answer(Lane lane, Wire.Frame.Builder frame) {
        lane.step = null;
        lane.wait = null;
        guest.tell(frame.setLane(lane.number));
    }

    /** A codec gets a moment to finish, so that a send with no time to wait still meets a receiver that waits. */
    private void recall(Lane lane) {
        if (lane.step != null && lane.wait == null) {
            lane.ticksSinceRecall = Math.max(0, lane.ticksSinceRecall);
        } else {
            withdraw(lane);
        }
    }

    private void withdraw(Lane lane) {
        if (lane.wait != null) {
            keeper.board.giveUp(lane.wait);
        }
        if (lane.step != null) {
            answer(lane, Frames.WITHDRAWN.toBuilder());
        }
    }

    private void close(Lane lane) {
        keeper.board.close(lane.port);
        if (lane.port == port) {
            guest.dismiss();
        }
    }

    private void endFork(Lane lane, String failure) throws Violation {
        if (lane.port == port || failure.isEmpty() && !lane.port.isBack() && lane.port.departure == null) {
            throw new Violation("ended an exchange that is not over");
        }
        keeper.board.endFork(lane.port, failure.isEmpty() ? null : Violation.tamed(failure));
        lane.step = null;
        lanes.remove(lane.number);
    }

    private void closeDomain(String domain) throws Violation {
        if (!keeper.layout.serves(port.role, domain)) {
            throw new Violation("closed a domain that it does not serve");
        }
        keeper.closeUnclaimed(domain);
    }

    void tick() {
        for (Lane lane : List.copyOf(lanes.values())) {
            if (lane.step != null && lane.ticksSinceRecall >= 0 && ++lane.ticksSinceRecall > 1) {
                withdraw(lane);
            }
        }
    }

    /** When the guest is lost. */
    void endForks(String how) {
        for (Lane lane : List.copyOf(lanes.values())) {
            if (lane.port != port) {
                keeper.board.endFork(lane.port, how);
            }
        }
    }
}
