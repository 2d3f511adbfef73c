package org.mssr.runtime.internal;

import java.util.List;
import org.mssr.runtime.RaceOverException;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.spi.Turn;

/** A send that goes through the port's board, and the endpoints in its payload. */
final class Sending {
    private Sending() {}

    /** Null if the time ran out. Unless the step happens, the ticket and those in the payload stay usable. */
    static Ticket byRules(Ticket ticket, String message, int index, Object[] payload, long nanos)
            throws InterruptedException {
        ticket.take();
        int taken = 0;
        Ticket next = null;
        try {
            for (; taken < payload.length; taken++) {
                if (payload[taken] instanceof Ticket delegated) {
                    delegated.take();
                }
            }
            next = toEach(ticket, message, index, payload, nanos);
            return next;
        } finally {
            if (next == null) {
                ticket.port.issue(ticket);
                for (int position = 0; position < taken; position++) {
                    if (payload[position] instanceof Ticket delegated) {
                        delegated.port.issue(delegated);
                    }
                }
            }
        }
    }

    private static Ticket toEach(Ticket ticket, String message, int index, Object[] payload, long nanos)
            throws InterruptedException {
        long start = Ticket.now(nanos);
        Ticket next;
        do {
            Wait send = waitFor(ticket, message, index, payload, nanos != Ticket.UNTIMED);
            next = ticket.port.exchange(send, Ticket.left(nanos, start));
            if (send.isLost) {
                drop(payload);
            }
        } while (next != null && ticket.port.state.isWithinSet());
        return next;
    }

    private static Wait waitFor(Ticket ticket, String message, int index, Object[] payload, boolean isTimed) {
        Port port = ticket.port;
        List<Edge> edges = port.state.edges(message, index);
        if (edges.isEmpty() && port.state.isWithinSet()) {
            throw new IllegalStateException(
                    ticket.name() + " has sent `" + port.state.edges.get(0).route().label
                            + "` to some members, and has to send the same to the others");
        } else if (edges.isEmpty() && port.state.mayStop() && !port.state.byMessage.containsKey(message)) {
            throw new RaceOverException(
                    ticket.name() + " cannot send " + message + ": nobody could make its receiver take it");
        }
        int receiver = index == Turn.ONLY && !edges.isEmpty() ? port.firstPeer(edges.get(0)) : index;
        Edge edge = port.pick(edges, receiver);
        if (edge == null) {
            throw new IllegalArgumentException(ticket.name() + " can send " + message + " only to the indices "
                    + Peers.ofMessage(port, message) + ", not to " + index);
        }
        return Wait.toSend(port, edge, receiver, payload, isTimed);
    }

    /** The payload as its receiver gets it. */
    static Object[] deliver(Object[] payload) {
        Object[] delivered = payload;
        for (int position = 0; position < payload.length; position++) {
            if (payload[position] instanceof Ticket delegated) {
                delivered = delivered == payload ? payload.clone() : delivered;
                delivered[position] = delegated.handOver();
            }
        }
        return delivered;
    }

    /** An endpoint that was sent to a role that has vanished goes with it. */
    private static void drop(Object[] payload) {
        for (Object value : deliver(payload)) {
            if (value instanceof Ticket delegated) {
                delegated.close();
            }
        }
    }
}
