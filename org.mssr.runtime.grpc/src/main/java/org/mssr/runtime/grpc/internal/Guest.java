package org.mssr.runtime.grpc.internal;

import io.grpc.Status;
import java.lang.System.Logger.Level;
import java.util.Objects;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.Wait;

/** A role of another process, at the keeper: its line, from its joining to its going. The switchboard's lock guards it. */
final class Guest extends Contact implements Tie {
    final Player player;
    final Lanes lanes;

    /** Null in a session without buffers. */
    final Conveyor conveyor;

    boolean isClaimed;

    private final Keeper keeper;
    private final Port port;
    private boolean isDismissed;

    /** Whether the keeper has left, and the guest is kept only to get what was queued for it. */
    private boolean isSentAway;

    Guest(Keeper keeper, Port port) {
        super(keeper.layout.table.buffer(), keeper.peerCount(port.role));
        this.keeper = keeper;
        this.port = port;
        this.player = Player.of(port);
        this.conveyor = keeper.layout.table.buffer() == 0 ? null : new Conveyor(keeper, this, port);
        this.lanes = new Lanes(keeper, this, port);
    }

    boolean isHere() {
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
            catchUp();
            return true;
        });
    }

    private void catchUp() {
        try {
            sendEarly();
            if (isSentAway) {
                dismiss();
            }
        } catch (Violation tooLarge) {
            drop(tooLarge.getMessage(), Level.WARNING);
        }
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
                for (Wire.Frame one : Frames.partsOf(frame)) {
                    heed(one);
                }
                if (conveyor != null) {
                    dismissIfOut();
                }
            } catch (Violation violation) {
                drop(violation.getMessage(), Level.WARNING);
            }
        });
    }

    private void heed(Wire.Frame frame) throws Violation {
        if (line != null) {
            heard(frame);
            keeper.millisIdle = frame.hasStep() || frame.hasQueued() || frame.hasCredit() ? 0 : keeper.millisIdle;
            if (conveyor == null) {
                lanes.obey(frame);
            } else {
                conveyor.received(frame);
            }
        }
    }

    void tick() {
        lanes.tick();
        String fault = tick(owesReceipt(), keeper.network.settings);
        if (fault != null) {
            lost(fault);
        } else {
            dismissIfOut();
        }
    }

    void dismissIfOut() {
        if (port.departure != null && !lanes.hasForks() && isHere()) {
            dismiss();
        }
    }

    /** When the keeper leaves, and the session cannot go on without it. */
    void sendAway() {
        isSentAway = conveyor != null && conveyor.hasCopies();
        if (!isSentAway || line != null) {
            dismiss();
        }
        if (!isSentAway) {
            part();
        }
    }

    /** By ending its stream, it says that it has what was queued for it. */
    boolean owesReceipt() {
        return isSentAway && line != null;
    }

    String describe() {
        Wait wait = port.wait;
        String doing = wait == null
                ? ""
                : wait.edge == null ? ", and waits to receive" : ", and waits to send " + wait.edge.route().label;
        return player
                + (port.departure != null
                        ? " is out: " + port.departure
                        : line == null
                                ? " has not joined" + obstacle
                                : " in state " + port.state.name + " is in another process" + doing);
    }

    /** Tells the role that it is out of the session, or else that the keeper is. With buffers, it may still get credit. */
    void dismiss() {
        boolean isOut = port.departure != null;
        if (!isDismissed) {
            isDismissed = true;
            tell(Wire.Frame.newBuilder()
                    .setLeft(Wire.Left.newBuilder()
                            .setCause(Frames.cause(isOut ? port.departure : keeper.own.departure))
                            .setDismissed(isOut)));
        }
        if (conveyor == null || line == null) {
            part();
        }
    }

    private void part() {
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
        Runnable loss = () -> {
            if (isDismissed && !lanes.hasForks()) {
                part();
            } else {
                drop(how, port.role.isUnreliable() ? Level.DEBUG : Level.WARNING);
            }
        };
        keeper.board.locked(conveyor == null ? loss : () -> conveyor.whenIdle(loss));
    }

    @Override
    public void refused(Status.Code code, String how) {
        keeper.board.locked(() -> drop(how, Level.WARNING));
    }

    void drop(String how, Level level) {
        if (!isHere()) {
            return;
        }
        forget();
        abort(player + " " + how);
        boolean isQuiet = port.role.isUnreliable() || port.state.mayStop() && !lanes.hasForks();
        Departure departure = new Departure(player.toString(), port.state.name, isQuiet, how);
        if (port.departure == null) {
            Network.LOG.log(level, () -> Station.consequence(keeper.own, departure));
        }
        keeper.board.expel(port, departure);
        lanes.endForks(how);
    }

    @Override
    public void noteObstacle(String obstacle) {
        keeper.board.locked(() -> blame(obstacle));
    }
}
