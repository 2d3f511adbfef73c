package org.mssr.runtime.grpc.internal;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.mssr.runtime.internal.Board;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;

/** What the keeper's own roles take their steps at. It readies their payloads for the wire and passes the steps on. */
final class Desk implements Board {
    private final Keeper keeper;

    /** For each wait of a thread, the one that stands for it at the switchboard, whose lock guards this. */
    private final Map<Wait, Wait> proxies = new HashMap<>();

    /** The lines with news of a step that may not have left this process yet. */
    private final Set<Line> told = new HashSet<>();

    Desk(Keeper keeper) {
        this.keeper = keeper;
    }

    @Override
    public void begin(Wait wait) {
        Port port = wait.port;
        Wait proxy = wait.isFlush()
                ? Wait.toFlush(wait.flushed, wait.isTimed)
                : wait.edge == null
                        ? Wait.toReceive(port, wait.isTimed, wait.forks)
                        : Wait.toSend(
                                port,
                                wait.edge,
                                wait.peer,
                                new Parcel(keeper.payloads.encode(wait.edge, wait.payload), null).behind(wait.payload),
                                wait.isTimed);
        boolean couldStop = port.state.mayStop();
        proxy.whenSettled(() -> {
            keeper.noteSettled(proxy);
            settle(wait, proxy.outcome(), couldStop);
        });
        keeper.board.locked(() -> {
            if (keeper.isClosed()) {
                wait.failAsClosed("the session");
            } else {
                proxies.put(wait, proxy);
                keeper.begin(proxy);
            }
        });
    }

    private void settle(Wait wait, Wait.Outcome outcome, boolean couldStop) {
        proxies.remove(wait);
        boolean mayStop = wait.port.state.mayStop();
        if (wait.port == keeper.own && keeper.isCentre && mayStop != couldStop) {
            keeper.guests.values().forEach(guest -> guest.tell(Frames.PING.toBuilder()));
        }
        // A stream may stop after each message, and cannot wait for each to be written. Closing the session does.
        boolean mayExit = keeper.own.state.mayStop()
                && (keeper.layout.table.buffer() == 0 ? mayStop : wait.port.state.kind == Kind.END);
        wait.settle(mayExit && outcome instanceof Ticket next ? () -> onceFlushed(next) : outcome);
    }

    /** Where the role may stop, its process may exit as soon as the call returns. Its peers must learn of the step even so. */
    private Ticket onceFlushed(Ticket next) {
        Line.awaitFlushed(keeper.locked(this::unflushed), keeper.network.settings.patienceMillis());
        return next;
    }

    private List<Line> unflushed() {
        if (keeper.layout.table.buffer() > 0) {
            keeper.guests.values().stream()
                    .map(guest -> guest.line)
                    .filter(Objects::nonNull)
                    .forEach(told::add);
        }
        return List.copyOf(told);
    }

    void noteTold(Line line) {
        told.add(line);
    }

    void tick() {
        told.removeIf(Line::isFlushed);
    }

    @Override
    public void giveUp(Wait wait) {
        keeper.board.locked(() -> {
            Wait proxy = proxies.remove(wait);
            if (proxy != null) {
                keeper.board.giveUp(proxy);
            }
        });
    }

    /** Under the lock, when the session is closed. */
    void failWaits() {
        for (Wait wait : List.copyOf(proxies.keySet())) {
            giveUp(wait);
            if (wait.outcome() == null) {
                wait.failAsClosed("the session");
            }
        }
    }

    @Override
    public void close(Port port) {
        keeper.board.close(port);
    }

    @Override
    public void endFork(Port fork, String failure) {
        keeper.board.endFork(fork, failure);
    }
}
