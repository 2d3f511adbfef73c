package org.mssr.runtime.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.mssr.runtime.internal.ProtocolTable.Edge;

/** Ends the waits that can never be answered, once roles have gone or races are over. Used under the session's lock. */
final class Departures {
    private final Port[] ports;
    private final Set<Port> closedByOwner = new HashSet<>();
    private final Deque<Port> unannounced = new ArrayDeque<>();
    private boolean hasAnyGone;
    private boolean isAnnouncing;

    Departures(Port[] ports) {
        this.ports = ports;
    }

    void close(Port port) {
        if (port.departure != null) {
            return;
        }
        closedByOwner.add(port);
        Wait wait = port.wait;
        if (wait != null) {
            withdraw(wait);
            refuse(wait);
        }
        depart(port, Departure.closing(port.role, port.state));
    }

    void withdraw(Wait wait) {
        wait.port.wait = null;
        if (wait.edge != null) {
            peerOf(wait.edge).offers.remove(wait);
        }
    }

    /** Fails a wait of a role that is out of the session. */
    void refuse(Wait wait) {
        if (closedByOwner.contains(wait.port)) {
            wait.failAsClosed("its endpoint");
        } else {
            wait.fail(wait.port.departure);
        }
    }

    /** A chain of stranded roles can be as long as the protocol has roles, so this does not recurse. */
    void depart(Port port, Departure departure) {
        if (port.departure != null) {
            return;
        }
        port.departure = departure;
        hasAnyGone = true;
        unannounced.add(port);
        if (isAnnouncing) {
            return;
        }
        isAnnouncing = true;
        while (!unannounced.isEmpty()) {
            rejectLateOffers(unannounced.remove());
            for (int next = 0; next < ports.length && unannounced.isEmpty(); next++) {
                if (ports[next].wait != null && ports[next].wait.edge == null) {
                    endIfHopeless(ports[next].wait);
                }
            }
        }
        isAnnouncing = false;
    }

    void rejectLateOffers(Port receiver) {
        for (Wait send : receiver.offers.isEmpty() ? List.<Wait>of() : List.copyOf(receiver.offers)) {
            if (send.outcome() == null) {
                rejectIfTooLate(send);
            }
        }
    }

    /** Whether the send has failed because its receiver will never take it. */
    boolean rejectIfTooLate(Wait send) {
        Departure cause = obstacle(send.edge);
        if (cause == null) {
            return false;
        }
        withdraw(send);
        send.fail(cause);
        if (!cause.isQuiet() || send.port.state.edges.stream().allMatch(edge -> obstacle(edge) != null)) {
            depart(send.port, cause);
        }
        return true;
    }

    private Departure obstacle(Edge send) {
        Port receiver = peerOf(send);
        if (!send.signal().canBeTakenFrom(receiver.state)) {
            return Departure.passing(receiver.role, receiver.state);
        }
        return receiver.departure;
    }

    /**
     * Follows who waits for whom. If that leads only to roles that have gone or that wait for good themselves, a
     * receiver next to one that has gone is told, and the others hear of it through that one.
     */
    void endIfHopeless(Wait start) {
        if (!hasAnyGone || hasActivePeer(start.port)) {
            return;
        }
        Set<Port> reached = new HashSet<>(Set.of(start.port));
        Deque<Port> open = new ArrayDeque<>(reached);
        Port stranded = null;
        Departure cause = null;
        while (!open.isEmpty()) {
            Port waiting = open.remove();
            if (hasActivePeer(waiting)) {
                return;
            }
            for (Edge edge : awaited(waiting)) {
                Port peer = peerOf(edge);
                if (peer.departure == null) {
                    if (reached.add(peer)) {
                        open.add(peer);
                    }
                } else if (stranded == null || stranded == waiting && cause.isQuiet()) {
                    stranded = waiting;
                    cause = peer.departure;
                }
            }
        }
        if (stranded != null) {
            Wait wait = stranded.wait;
            withdraw(wait);
            wait.fail(cause);
            depart(stranded, cause);
        }
    }

    /** A send that can time out counts as active, since its role may then try another label. */
    private boolean hasActivePeer(Port waiting) {
        List<Edge> edges = awaited(waiting);
        for (int tried = 0; tried < edges.size(); tried++) {
            int at = (waiting.witness + tried) % edges.size();
            Port peer = peerOf(edges.get(at));
            if (peer.departure == null && (peer.wait == null || peer.wait.isTimed && peer.wait.edge != null)) {
                waiting.witness = edges.size() > 1 ? at : waiting.witness;
                return true;
            }
        }
        return false;
    }

    private static List<Edge> awaited(Port waiting) {
        return waiting.wait.edge == null ? waiting.state.edges : List.of(waiting.wait.edge);
    }

    private Port peerOf(Edge edge) {
        return ports[edge.peer().number];
    }
}
