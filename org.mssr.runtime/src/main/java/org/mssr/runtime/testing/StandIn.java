package org.mssr.runtime.testing;

import java.util.ArrayList;
import java.util.List;
import org.mssr.runtime.SessionException;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;

/**
 * Plays one role without a thread. It never leaves a wait standing: a step that cannot happen at once is withdrawn. So a
 * bad guess at a label cannot block it, and who wins a race is decided by whoever moves the stand-ins.
 */
final class StandIn {
    /** A send that its state has. */
    record Send(Edge edge, int peer) {
        String receiver() {
            return edge.peer().nameOf(peer);
        }

        @Override
        public String toString() {
            return edge.route().label + " to " + receiver();
        }
    }

    final Port port;
    private final Run run;
    private Ticket ticket;

    /** The first state of its present loop in which it could have stopped, or null. */
    private ProtocolTable.State home;

    private boolean isHome = true;

    StandIn(Run run, Ticket first) {
        this.run = run;
        this.port = first.port;
        this.ticket = first;
        this.home = port.state.mayStop() ? port.state : null;
    }

    boolean isHere() {
        return port.departure == null;
    }

    boolean mayStop() {
        return isHere() && port.state.mayStop();
    }

    /** Whether it is between its turns. Elsewhere the protocol may let it stop too, but with a lock in its hands. */
    boolean isIdle() {
        return mayStop() && isHome;
    }

    /** Whether its next step needs no partner that sends: it receives, or passes over an empty set. */
    boolean isListening() {
        return isHere() && (port.state.kind == Kind.RECEIVE || port.state.emptySet() != null);
    }

    List<Send> sends() {
        List<Send> sends = new ArrayList<>();
        for (Edge edge : isHere() && !isListening() ? port.state.edges : List.<Edge>of()) {
            if (edge.cell() == ProtocolTable.NO_CELL) {
                sends.add(new Send(edge, edge.peer().index));
            } else {
                ticket.recipients(edge.message()).stream()
                        .filter(peer -> port.pick(List.of(edge), peer) != null)
                        .forEach(peer -> sends.add(new Send(edge, peer)));
            }
        }
        return sends;
    }

    /** Returns whether anything has happened. */
    boolean tryToReceive() {
        long before = run.events;
        if (isListening()) {
            run.board.giveUp(listen(true));
        }
        return run.events != before;
    }

    /** The caller gives it up. */
    Wait listen(boolean isTimed) {
        Wait receive = Wait.toReceive(port, isTimed, false);
        receive.whenSettled(() -> {
            if (moveOn(receive)) {
                run.trace.addReceive(ticket, false);
                dropEndpoints();
            }
        });
        run.board.begin(receive);
        return receive;
    }

    private void dropEndpoints() {
        for (int position = 0;
                ticket.arrival.part() != ProtocolTable.Part.EMPTY && position < ticket.arrival.arity();
                position++) {
            Object value = ticket.payload(position);
            if (value instanceof Ticket delegated) {
                run.unwanted.add(delegated);
            }
        }
    }

    /** Returns whether it has been sent. A stand-in that it goes to is made to receive, unless there is room in a buffer. */
    boolean tryToSend(Send send, Object[] payload) {
        StandIn receiver = run.cast.playing(send.receiver());
        if (offer(send, payload)) {
            return true;
        } else if (!isHere() || receiver == null || !receiver.isListening()) {
            return false;
        }
        Wait receive = receiver.listen(true);
        boolean isSent = isHere() && offer(send, payload);
        run.board.giveUp(receive);
        return isSent;
    }

    private boolean offer(Send send, Object[] payload) {
        Ticket before = ticket;
        int line = run.trace.size();
        Wait wait = Wait.toSend(port, send.edge, send.peer, payload, true);
        wait.whenSettled(() -> {
            if (moveOn(wait)) {
                run.trace.addSend(line, wait);
            }
        });
        run.board.begin(wait);
        run.board.giveUp(wait);
        return ticket != before;
    }

    /** False if the step has failed, as when a race is lost. */
    private boolean moveOn(Wait settled) {
        try {
            ticket = settled.outcome().get();
        } catch (SessionException impossible) {
            run.events += isHere() ? 0 : 1;
            return false;
        }
        run.events++;
        isHome = port.state.name.equals(port.start.name) || home != null && port.state.name.equals(home.name);
        if (port.state.mayStop() && (home == null || port.state.component != home.component)) {
            home = port.state;
        }
        return true;
    }

    void leave() {
        run.note(port + (port.state.mayStop() ? " leaves" : " vanishes"));
        run.board.close(port);
    }

    @Override
    public String toString() {
        return port + " is in state " + port.state.name
                + (!isHere() ? " and has left" : isListening() ? " and waits to receive" : " and can send " + sends());
    }
}
