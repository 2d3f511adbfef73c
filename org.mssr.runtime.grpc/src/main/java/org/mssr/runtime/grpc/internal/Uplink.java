package org.mssr.runtime.grpc.internal;

import io.grpc.Status;
import java.lang.System.Logger.Level;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Supplier;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.Wait;

/** The line from one seat to the keeper, from the first call to what is left when it has ended. Its lock guards both. */
final class Uplink extends Contact implements Tie {
    final Seat seat;
    private final Visit visit;
    private final Player player;
    private final ReentrantLock lock = new ReentrantLock();
    final Condition changed = lock.newCondition();

    final Requests requests;
    private final Set<String> closedDomains = new HashSet<>(0);

    /** Null until the keeper has given a newcomer its index. */
    volatile Port port;

    Wire.Standing standing;

    /** What its owner has closed, like "the session", or null. */
    String closed;

    /** Null for as long as the keeper may answer. */
    Aftermath aftermath;

    boolean isTooLate;
    private boolean isDismissed;

    /** Null until the keeper has said its last word, which also shows that it has all that came before the role's. */
    private Departure farewell;

    Uplink(Seat seat, Visit visit, Player player) {
        super(visit.layout.table.buffer(), visit.peerCount(player.role()));
        this.seat = seat;
        this.visit = visit;
        this.player = player;
        this.requests = new Requests(this, visit);
        this.port = player.isAny() ? null : new Port(seat, player.role(), player.index(), visit.layout.sizes);
        this.standing = Wire.Standing.newBuilder()
                .setState(visit.keeper.role().states.get(0).name)
                .build();
        if (visit.layout.addressOf(visit.keeper) == null) {
            blame("its process keeps this session, so it needs this one's address, or this one needs its");
        }
    }

    void locked(Runnable work) {
        lock.lock();
        try {
            work.run();
            changed.signalAll();
        } finally {
            lock.unlock();
        }
        if (!lock.isHeldByCurrentThread()) {
            visit.audience.deliver();
        }
    }

    @Override
    public boolean isExpected() {
        return read(
                () -> line == null && aftermath == null && (port == null || port.state.kind != Kind.END || hasEarly()));
    }

    <T> T read(Supplier<T> reader) {
        lock.lock();
        try {
            return reader.get();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public boolean attach(Line newLine, Peer peer, Wire.Frame greeting) throws Violation {
        lock.lock();
        try {
            if (!isExpected()) {
                return false;
            }
            port = port == null ? seat.newcomerIn(peer.hello()) : port;
            attach(newLine, peer);
            Optional.ofNullable(greeting).ifPresent(this::send);
            closedDomains.forEach(this::sendCloseDomain);
            catchUp();
            changed.signalAll();
            return true;
        } finally {
            lock.unlock();
        }
    }

    private void catchUp() {
        try {
            sendEarly();
            if (closed != null) {
                sayLeft();
            } else {
                requests.transmitAll();
                endIfDone();
            }
        } catch (Violation tooLarge) {
            fail(tooLarge.getMessage());
        }
    }

    /** What was queued for the role comes before the keeper's going. */
    void settleAlone(Wait wait) {
        try {
            if (visit.isClosed() || !requests.takeFromStock(wait) && !requests.awaitForks(wait)) {
                aftermath.settle(wait, requests.window);
            }
        } catch (Violation violation) {
            requests.stock.clear();
            wait.fail(new Departure(visit.keeper.toString(), keepersState(), false, violation.getMessage()));
        }
    }

    boolean owesReceipt() {
        return line != null && farewell == null && (closed != null || aftermath != null) && !requests.window.isEmpty();
    }

    /** Whether it has queued messages that the keeper may not have yet. */
    boolean isDelivering() {
        return read(() -> hasEarly() || owesReceipt());
    }

    static Wire.Frame.Builder left() {
        return Wire.Frame.newBuilder().setLeft(Wire.Left.getDefaultInstance());
    }

    /** A role that is closed before it has reached the keeper still calls, to say so. */
    void closeAs(String what) {
        if (closed == null) {
            closed = what;
            restartAnswerClock();
            if (aftermath != null) {
                settleRequests();
            } else if (line != null) {
                requests.failHeld(closed);
                sayLeft();
            } else if (port == null) {
                end(ownEnd());
            } else {
                settleRequests();
            }
        }
    }

    /** The keeper still answers the steps that are out. */
    private void sayLeft() {
        send(left().build());
        endIfDone();
    }

    void endIfDone() {
        if (aftermath != null || hasEarly()) {
            return;
        } else if (closed == null && port.state.kind == Kind.END) {
            // In the keeper's version of the protocol, the role may have more that it could send.
            send(left().build());
            end(ownEnd());
        } else if (closed != null && requests.isEmpty()) {
            end(ownEnd());
        }
    }

    void closeWithSession() {
        closeAs("the session");
        requests.window.close();
        if (line == null && aftermath == null && !hasEarly()) {
            end(ownEnd());
        }
    }

    private Aftermath ownEnd() {
        return new Aftermath(new Departure(player.toString(), "", true, "has left"), false);
    }

    void closeDomain(String domain) {
        locked(() -> {
            closedDomains.add(domain);
            sendCloseDomain(domain);
        });
    }

    private void sendCloseDomain(String domain) {
        send(Wire.Frame.newBuilder().setCloseDomain(domain).build());
    }

    @Override
    public void received(Wire.Frame frame) {
        locked(() -> {
            try {
                for (Wire.Frame one : Frames.partsOf(frame)) {
                    if (line != null) {
                        heard(one);
                        standing = one.hasStanding() ? one.getStanding() : standing;
                        obey(one);
                    }
                }
                release();
            } catch (Violation violation) {
                fail(violation.getMessage());
            }
        });
    }

    private void obey(Wire.Frame frame) throws Violation {
        switch (frame.getKindCase()) {
            case DONE, DELIVERY, FAILURE, WITHDRAWN -> {
                if (aftermath == null) {
                    requests.answered(frame, closed);
                    endIfDone();
                }
            }
            case CREDIT -> {
                requests.credited(frame.getCredit());
                endIfDone();
            }
            case QUEUED -> requests.stock.add(frame.getQueued());
            case DISCARD -> requests.stock.discard(Party.of(frame.getDiscard()));
            case LEFT -> dismissed(frame.getLeft());
            case PING, KIND_NOT_SET -> {
                // The second is a frame that a later release has added.
            }
            default -> throw Frames.misplaced();
        }
    }

    private void dismissed(Wire.Left left) {
        farewell = Frames.departure(left.getCause(), left.getCause().getQuiet());
        isDismissed = left.getDismissed();
        if (isDismissed) {
            requests.stock.clear();
        }
        if (aftermath == null) {
            end(new Aftermath(
                    farewell, !left.getDismissed() && visit.keeper.role().isUnreliable()));
        }
        if (!left.getDismissed()) {
            loseAll(farewell);
        }
    }

    void tick() {
        locked(() -> {
            boolean owesAnswer =
                    line != null && aftermath == null && (closed != null || requests.isWithdrawing()) || owesReceipt();
            String fault = aftermath == null || line != null ? tick(owesAnswer, visit.network.settings) : null;
            requests.tick();
            if (port != null && port.state.kind == Kind.END) {
                endIfDone();
            }
            if (fault != null) {
                lost(fault);
            }
        });
    }

    /** A send that is out may have been taken, so its failure is no lost race. */
    @Override
    public void lost(String how) {
        locked(() -> {
            boolean vanishes = visit.keeper.role().isUnreliable();
            drop(how, vanishes || standing.getMayStop() && !requests.isSending(), vanishes);
        });
    }

    @Override
    public void refused(Status.Code code, String how) {
        locked(() -> {
            isTooLate = code == Status.Code.ALREADY_EXISTS;
            fail(how);
        });
    }

    void distrust(Violation violation) {
        refused(Status.Code.DATA_LOSS, violation.getMessage());
    }

    private String keepersState() {
        return Violation.tamed(standing.getState());
    }

    private void fail(String how) {
        requests.stock.clear();
        drop(how, false, false);
    }

    private void drop(String how, boolean isQuiet, boolean vanishes) {
        Departure cause = new Departure(visit.keeper.toString(), keepersState(), isQuiet, how);
        abort(visit.keeper + " " + how);
        if (aftermath == null) {
            end(new Aftermath(cause, vanishes));
            Network.LOG.log(
                    closed != null || vanishes ? Level.DEBUG : Level.WARNING,
                    () -> (port == null ? player.role() : port) + (isQuiet ? " goes on" : " fails") + " without "
                            + visit.keeper + ", which " + how);
        }
        boolean wasTold = farewell != null && !farewell.role().equals(String.valueOf(port));
        loseAll(wasTold ? farewell : cause);
        release();
    }

    private void loseAll(Departure cause) {
        requests.window.isStranded |=
                !requests.window.isEmpty() && !visit.keeper.role().isUnreliable();
        requests.window.loseAll(cause);
    }

    private void end(Aftermath rest) {
        aftermath = rest;
        if (port != null) {
            noteEnd(rest.cause);
        }
        settleRequests();
        release();
    }

    /** The last step notes a role that has finished. */
    private void noteEnd(Departure cause) {
        boolean isOut = closed != null || port.state.kind == Kind.END || isDismissed;
        if (!isOut) {
            visit.noteRemoteExit(visit.keeper.role(), keepersState(), cause);
        } else if (port.state.kind == Kind.END) {
            port.departure = Departure.finishing(port);
        } else {
            port.departure = closed == null ? cause : Departure.closing(port.toString(), port.role, port.state);
            visit.noteExit(port.toString(), port.state.name, port.departure);
        }
    }

    /** After the role's end, the line stays for the credit that a flush would wait for. */
    void release() {
        if (aftermath != null && (line == null || requests.window.isEmpty() || farewell != null && visit.isClosed())) {
            finish();
            visit.forget(seat);
        }
    }

    void settleRequests() {
        requests.settleAll(closed == null ? this::settleAlone : wait -> wait.failAsClosed(closed));
    }

    @Override
    public void noteObstacle(String obstacle) {
        locked(() -> blame(obstacle));
    }
}
