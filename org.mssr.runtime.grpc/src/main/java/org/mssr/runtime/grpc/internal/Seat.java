package org.mssr.runtime.grpc.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.SessionClosedException;
import org.mssr.runtime.internal.Board;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.Sizes;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;
import org.mssr.runtime.internal.Whereabouts;

/**
 * One role that this process plays in a session that another keeps. The keeper decides each step, so a wait that is given
 * up has to ask whether it has happened.
 */
final class Seat implements Board {
    final Uplink uplink;
    private final Visit visit;
    private final Player player;
    private final Requests requests;

    Seat(Visit visit, Player player) {
        this.visit = visit;
        this.player = player;
        this.uplink = new Uplink(this, visit, player);
        this.requests = uplink.requests;
    }

    Port port() {
        return uplink.port;
    }

    /** Returns a newcomer's first turn. An interrupt gives up, and stays pending. */
    Ticket awaitIndex() {
        uplink.locked(() -> {
            try {
                while (port() == null && uplink.aftermath == null) {
                    uplink.changed.await();
                }
            } catch (InterruptedException interrupted) {
                Thread.currentThread().interrupt();
                uplink.closeAs("the wait was interrupted, so its endpoint");
            }
        });
        String refusal = "no " + player.role() + " can join: ";
        if (port() != null) {
            return port().claim();
        } else if (uplink.closed != null) {
            throw new SessionClosedException(refusal + uplink.closed + " is closed");
        }
        Departure cause = uplink.aftermath.cause;
        refusal += cause.role() + " " + cause.how();
        throw uplink.isTooLate
                ? new SessionClosedException(refusal)
                : new PeerFailedException(refusal, cause.role(), cause.state());
    }

    Port newcomerIn(Wire.Hello welcome) throws Violation {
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
        Wire.Message send = wait.edge == null || wait.port.state.emptySet() != null
                ? null
                : Frames.message(
                        wait.edge.peer(), wait.peer, wait.edge, visit.payloads.encode(wait.edge, wait.payload));
        uplink.locked(() -> {
            if (wait.isFlush()) {
                requests.window.flush(wait);
            } else if (uplink.closed != null || requests.laneOf(wait.port) == null) {
                wait.failAsClosed(uplink.closed == null ? "its exchange" : uplink.closed);
            } else if (uplink.aftermath != null) {
                uplink.settleAlone(wait);
            } else {
                ask(wait, send);
            }
        });
    }

    private void ask(Wait wait, Wire.Message send) {
        try {
            requests.begin(wait, send);
            uplink.endIfDone();
        } catch (Violation violation) {
            uplink.distrust(violation);
            uplink.settleAlone(wait);
        }
    }

    private void awaitWhile(BooleanSupplier condition) {
        while (condition.getAsBoolean()) {
            uplink.changed.awaitUninterruptibly();
        }
    }

    @Override
    public void giveUp(Wait wait) {
        uplink.locked(() -> {
            requests.window.giveUp(wait);
            if (requests.has(wait)) {
                requests.withdraw(wait);
            }
            awaitWhile(() -> requests.has(wait));
        });
    }

    @Override
    public void close(Port own) {
        uplink.locked(() -> {
            if (own == port()) {
                uplink.closeAs("its endpoint");
                awaitWhile(uplink::owesReceipt);
            } else if (requests.laneOf(own) != null) {
                uplink.send(Uplink.left().setLane(requests.laneOf(own)).build());
            }
        });
    }

    void closeWithSession() {
        uplink.locked(uplink::closeWithSession);
    }

    /** After closing: a step that was out may have happened, and what was queued has to arrive. */
    void awaitAnswers() {
        uplink.locked(() -> {
            awaitWhile(() -> !requests.isEmpty() || uplink.owesReceipt());
            uplink.release();
        });
    }

    @Override
    public void endFork(Port fork, String failure) {
        uplink.locked(() -> {
            long lane = requests.endFork(fork, failure != null);
            if (uplink.aftermath == null) {
                uplink.send(Wire.Frame.newBuilder()
                        .setLane(lane)
                        .setEndFork(failure == null ? "" : failure)
                        .build());
            } else {
                uplink.settleRequests();
            }
        });
    }

    String describe() {
        return uplink.read(() -> {
            String absence = uplink.line == null && uplink.aftermath == null
                    ? " has not reached " + visit.keeper + uplink.obstacle
                    : "";
            return port() == null
                    ? "\n  a new " + player.role() + absence
                    : Whereabouts.of(
                            "",
                            List.of(port()),
                            own -> requests.window.describe() + (absence.isEmpty() ? "" : ". It" + absence));
        });
    }
}
