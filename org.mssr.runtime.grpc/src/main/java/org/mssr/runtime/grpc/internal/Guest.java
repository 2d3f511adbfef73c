package org.mssr.runtime.grpc.internal;

import io.grpc.Status;
import java.lang.System.Logger.Level;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.mssr.runtime.SessionException;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.State;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;

/**
 * A role of another process, at the keeper. It checks each step that the role asks for against the keeper's own view of
 * it, takes it at the switchboard, and sends back the outcome. The switchboard's lock guards it.
 */
final class Guest extends Contact implements Tie {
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

    final Player player;
    boolean isClaimed;

    private final Keeper keeper;
    private final Port port;
    private final Map<Long, Lane> lanes = new HashMap<>(2);
    private long lastLane;

    Guest(Keeper keeper, Port port) {
        this.keeper = keeper;
        this.port = port;
        this.player = Player.of(port);
        lanes.put(0L, new Lane(0, port));
    }

    private boolean isHere() {
        return keeper.guests.get(player) == this;
    }

    @Override
    public boolean isExpected() {
        return keeper.locked(() -> isHere() && line == null && port.departure == null);
    }

    @Override
    public boolean attach(Line newLine, Peer peer, Wire.Frame greeting) {
        return keeper.locked(() -> {
            if (!isExpected() || !isClaimed && port.claimIfFree() == null) {
                return false;
            }
            attach(newLine, peer);
            tell((greeting == null ? Frames.PING : greeting).toBuilder());
            port.inbox.all().stream()
                    .map(offer -> offer.send())
                    .filter(Objects::nonNull)
                    .forEach(this::rejectIfTooLarge);
            return true;
        });
    }

    private void rejectIfTooLarge(Wait send) {
        String objection = keeper.objectionTo(send);
        if (objection != null && send.outcome() == null) {
            keeper.board.giveUp(send);
            send.reject(objection);
        }
    }

    /** Sends a frame, with the keeper's standing if there is room for it. */
    void tell(Wire.Frame.Builder frame) {
        if (line != null) {
            Wire.Frame whole = frame.setStanding(keeper.standing(port)).build();
            keeper.desk.noteTold(line);
            send(
                    whole.getSerializedSize() > maxFrameBytes
                            ? frame.clearStanding().build()
                            : whole);
        }
    }

    @Override
    public void received(Wire.Frame frame) {
        keeper.board.locked(() -> {
            try {
                if (line != null) {
                    heard(frame);
                    obey(frame);
                }
            } catch (Violation violation) {
                drop(violation.getMessage(), Level.WARNING);
            }
        });
    }

    private void obey(Wire.Frame frame) throws Violation {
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

    private void ask(Lane lane, Wire.Step step) throws Violation {
        State state = lane.port.state;
        boolean receives = state.kind == Kind.RECEIVE || state.emptySet() != null;
        keeper.millisIdle = 0;
        if (lane.step != null) {
            throw new Violation("went on before its last step was answered");
        } else if (lane.port.isBack() || step.getForks() && (lane.port != port || !state.isRace())) {
            throw new Violation("went beyond a concurrent exchange");
        } else if (step.hasSend() && (receives || Frames.edgeOf(step.getSend(), lane.port) == null)) {
            throw new Violation(
                    "sent `" + Violation.tamed(step.getSend().getLabel()) + "`, which the protocol does not allow,");
        } else if (!step.hasSend() && !receives) {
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
        Edge edge = Frames.edgeOf(step.getSend(), lane.port);
        List<Wire.Value> values = step.getSend().getPayloadList();
        if (!keeper.reads(edge)) {
            keeper.payloads.check(edge, values);
            offer(lane, edge, new Object[0]);
        } else if (!Payloads.needCodec(values)) {
            offer(lane, edge, keeper.payloads.decode(edge, values));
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
            keeper.board.locked(() -> drop(violation.getMessage(), Level.WARNING));
        }
    }

    private void decoded(Lane lane, Wire.Step step, Edge edge, Object[] payload) {
        lane.isDecoding = false;
        try {
            if (line != null && lane.step == step) {
                offer(lane, edge, payload);
            } else if (line != null && lane.step != null && lane.wait == null) {
                decode(lane);
            }
        } catch (Violation violation) {
            drop(violation.getMessage(), Level.WARNING);
        }
    }

    private void offer(Lane lane, Edge edge, Object[] payload) {
        Wire.Message message = lane.step.getSend();
        Object[] whole = new Parcel(message.getPayloadList(), certificate).behind(payload);
        begin(lane, Wait.toSend(lane.port, edge, Frames.peerIndex(message, edge), whole, lane.step.getTimed()));
        if (lane.ticksSinceRecall >= 0) {
            withdraw(lane);
        }
    }

    private void begin(Lane lane, Wait wait) {
        lane.wait = wait;
        wait.whenSettled(() -> answer(lane, outcomeOf(wait)));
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
        List<Wire.Value> values = next.trailer() instanceof Parcel parcel ? parcel.values() : List.of();
        return frame.setDelivery(Frames.message(edge.peer(), next.senderIndex(), edge, values));
    }

    private void answer(Lane lane, Wire.Frame.Builder frame) {
        lane.step = null;
        lane.wait = null;
        tell(frame.setLane(lane.number));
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
            dismiss();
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
        String fault = tick(false, keeper.network.settings);
        if (fault != null) {
            lost(fault);
        } else if (port.departure != null && lanes.size() == 1) {
            dismiss();
        }
    }

    /** Tells the role that it is out of the session, or else that the keeper is. */
    void dismiss() {
        boolean isOut = port.departure != null;
        tell(Wire.Frame.newBuilder()
                .setLeft(Wire.Left.newBuilder()
                        .setCause(Frames.cause(isOut ? port.departure : keeper.own.departure))
                        .setDismissed(isOut)));
        forget();
        finish();
    }

    private void forget() {
        if (keeper.guests.remove(player, this) && keeper.layout.isUnbounded(port.role)) {
            keeper.members--;
        }
    }

    /** That an unreliable role vanishes is no news. */
    @Override
    public void lost(String how) {
        keeper.board.locked(() -> drop(how, port.role.isUnreliable() ? Level.DEBUG : Level.WARNING));
    }

    @Override
    public void refused(Status.Code code, String how) {
        keeper.board.locked(() -> drop(how, Level.WARNING));
    }

    private void drop(String how, Level level) {
        if (!isHere()) {
            return;
        }
        forget();
        abort(player + " " + how);
        boolean isQuiet = port.role.isUnreliable() || port.state.mayStop() && lanes.size() == 1;
        Departure departure = new Departure(player.toString(), port.state.name, isQuiet, how);
        if (port.departure == null) {
            Network.LOG.log(level, () -> Station.consequence(keeper.own, departure));
        }
        keeper.board.expel(port, departure);
        for (Lane lane : List.copyOf(lanes.values())) {
            if (lane.port != port) {
                keeper.board.endFork(lane.port, how);
            }
        }
    }

    @Override
    public void noteObstacle(String obstacle) {
        keeper.board.locked(() -> blame(obstacle));
    }
}
