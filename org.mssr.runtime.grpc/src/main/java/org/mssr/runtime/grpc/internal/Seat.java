package org.mssr.runtime.grpc.internal;

import io.grpc.Status;
import java.lang.System.Logger.Level;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.SessionClosedException;
import org.mssr.runtime.internal.Board;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.Sizes;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;

/**
 * One role that this process plays in a session that another keeps. The keeper decides each step, so
 * a wait that is given up has to ask whether it has happened.
 */
final class Seat extends Contact implements Board, Tie {
    private final Visit visit;
    private final Player player;
    private final ReentrantLock lock = new ReentrantLock();
    private final Condition changed = lock.newCondition();

    private final Requests requests;
    private final Set<String> closedDomains = new HashSet<>(0);

    /** Null until the keeper has given a newcomer its index. */
    private volatile Port port;

    private Wire.Standing standing;

    /** What its owner has closed, like "the session", or null. */
    private String closed;

    /** Null for as long as the keeper may answer. */
    private Aftermath aftermath;

    private boolean isTooLate;

    Seat(Visit visit, Player player) {
        this.visit = visit;
        this.player = player;
        this.requests = new Requests(this, visit);
        this.port = player.isAny() ? null : new Port(this, player.role(), player.index(), visit.layout.sizes);
        this.standing = Wire.Standing.newBuilder()
                .setState(visit.keeper.role().states.get(0).name)
                .build();
        if (visit.layout.addressOf(visit.keeper) == null) {
            blame("its process keeps this session, so it needs this one's address, or this one needs its");
        }
    }

    Port port() {
        return port;
    }

    private void locked(Runnable work) {
        lock.lock();
        try {
            work.run();
            changed.signalAll();
        } finally {
            lock.unlock();
        }
    }

    /** Returns a newcomer's first turn. An interrupt gives up, and stays pending. */
    Ticket awaitIndex() {
        locked(() -> {
            try {
                while (port == null && aftermath == null) {
                    changed.await();
                }
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                closeAs("the wait was interrupted, so its endpoint");
            }
        });
        String refusal = "no " + player.role() + " can join: ";
        if (port != null) {
            return port.claim();
        } else if (closed != null) {
            throw new SessionClosedException(refusal + closed + " is closed");
        }
        Departure cause = aftermath.cause;
        refusal += cause.role() + " " + cause.how();
        throw isTooLate
                ? new SessionClosedException(refusal)
                : new PeerFailedException(refusal, cause.role(), cause.state());
    }

    @Override
    public boolean isExpected() {
        lock.lock();
        try {
            return line == null && aftermath == null && (port == null || port.state.kind != Kind.END);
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
            port = port == null ? newcomerIn(peer.hello()) : port;
            attach(newLine, peer);
            Optional.ofNullable(greeting).ifPresent(this::send);
            closedDomains.forEach(this::sendCloseDomain);
            if (closed != null) {
                sayLeft();
            } else {
                requests.transmitAll();
            }
            changed.signalAll();
            return true;
        } finally {
            lock.unlock();
        }
    }

    private Port newcomerIn(Wire.Hello welcome) throws Violation {
        Role family = player.role();
        Player given = Player.named(welcome.getTo(), visit.layout.table);
        Map<String, Integer> values = new HashMap<>(visit.layout.givenSizes);
        int size = welcome.getSizesOrDefault(family.name, 0);
        if (size != 0 && visit.layout.isUnbounded(family)) {
            values.put(family.size().name(), size);
        }
        try {
            Sizes sizes = new Sizes(visit.layout.table, values);
            if (given == null || given.role() != family || given.isAny() || given.index() > sizes.of(family.size())) {
                throw new Violation("it gave no index of " + family);
            }
            return new Port(this, family, given.index(), sizes);
        } catch (IllegalArgumentException unsuitable) {
            throw new Violation(unsuitable.getMessage());
        }
    }

    @Override
    public void begin(Wait wait) {
        Wire.Step.Builder step = Wire.Step.newBuilder().setTimed(wait.isTimed).setForks(wait.forks);
        if (wait.edge != null && wait.port.state.emptySet() == null) {
            step.setSend(Frames.message(
                    wait.edge.peer(), wait.peer, wait.edge, visit.payloads.encode(wait.edge, wait.payload)));
        }
        locked(() -> {
            if (closed != null || requests.laneOf(wait.port) == null) {
                wait.failAsClosed(closed == null ? "its exchange" : closed);
            } else if (aftermath != null) {
                aftermath.settle(wait);
            } else {
                requests.ask(wait, step.build());
            }
        });
    }

    @Override
    public void giveUp(Wait wait) {
        locked(() -> {
            if (requests.has(wait)) {
                requests.withdraw(wait);
            }
            while (requests.has(wait)) {
                changed.awaitUninterruptibly();
            }
        });
    }

    @Override
    public void close(Port own) {
        locked(() -> {
            if (own == port) {
                closeAs("its endpoint");
            } else if (requests.laneOf(own) != null) {
                send(left().setLane(requests.laneOf(own)).build());
            }
        });
    }

    private static Wire.Frame.Builder left() {
        return Wire.Frame.newBuilder().setLeft(Wire.Left.getDefaultInstance());
    }

    /** A role that is closed before it has reached the keeper still calls, to say so. */
    private void closeAs(String what) {
        if (closed == null) {
            closed = what;
            restartAnswerClock();
            if (line != null) {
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

    private void endIfDone() {
        if (closed == null && port.state.kind == Kind.END) {
            // In the keeper's version of the protocol, the role may have more that it could send.
            send(left().build());
            end(ownEnd());
        } else if (closed != null && requests.isEmpty()) {
            end(ownEnd());
        }
    }

    private Aftermath ownEnd() {
        return new Aftermath(new Departure(player.toString(), "", true, "has left"), false);
    }

    void closeWithSession() {
        locked(() -> {
            closeAs("the session");
            if (line == null && aftermath == null) {
                end(ownEnd());
            }
        });
    }

    /** After closing: a step that was out may have happened. */
    void awaitAnswers() {
        locked(() -> {
            while (!requests.isEmpty()) {
                changed.awaitUninterruptibly();
            }
        });
    }

    @Override
    public void endFork(Port fork, String failure) {
        locked(() -> send(Wire.Frame.newBuilder()
                .setLane(requests.endFork(fork))
                .setEndFork(failure == null ? "" : failure)
                .build()));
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
                if (line != null) {
                    heard(frame);
                    standing = frame.hasStanding() ? frame.getStanding() : standing;
                    obey(frame);
                }
            } catch (Violation violation) {
                fail(violation.getMessage());
            }
        });
    }

    private void obey(Wire.Frame frame) throws Violation {
        switch (frame.getKindCase()) {
            case DONE, DELIVERY, FAILURE, WITHDRAWN -> {
                requests.answered(frame, closed);
                endIfDone();
            }
            case LEFT -> {
                Wire.Cause cause = frame.getLeft().getCause();
                end(new Aftermath(
                        Frames.departure(cause, cause.getQuiet()),
                        !frame.getLeft().getDismissed() && visit.keeper.role().isUnreliable()));
            }
            case PING, KIND_NOT_SET -> {
                // The second is a frame that a later release has added.
            }
            default -> throw Frames.misplaced();
        }
    }

    void tick() {
        locked(() -> {
            boolean owesAnswer = line != null && (closed != null || requests.isWithdrawing());
            String fault = aftermath == null ? tick(owesAnswer, visit.network.settings) : null;
            if (port != null && port.state.kind == Kind.END) {
                endIfDone();
            } else if (fault != null) {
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

    private void fail(String how) {
        drop(how, false, false);
    }

    private void drop(String how, boolean isQuiet, boolean vanishes) {
        if (aftermath == null) {
            Departure cause =
                    new Departure(visit.keeper.toString(), Violation.tamed(standing.getState()), isQuiet, how);
            abort(visit.keeper + " " + how);
            end(new Aftermath(cause, vanishes));
            Network.LOG.log(
                    closed != null || vanishes ? Level.DEBUG : Level.WARNING,
                    () -> (port == null ? player.role() : port) + (isQuiet ? " goes on" : " fails") + " without "
                            + visit.keeper + ", which " + how);
        }
    }

    private void end(Aftermath rest) {
        aftermath = rest;
        finish();
        visit.forget(this);
        settleRequests();
    }

    private void settleRequests() {
        requests.settleAll(closed == null ? aftermath::settle : wait -> wait.failAsClosed(closed));
    }

    @Override
    public void noteObstacle(String obstacle) {
        locked(() -> blame(obstacle));
    }
}
