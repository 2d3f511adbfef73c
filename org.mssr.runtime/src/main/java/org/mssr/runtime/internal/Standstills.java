package org.mssr.runtime.internal;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.mssr.runtime.internal.ProtocolTable.Edge;

/** Follows who waits for whom, to find waits that can never be answered. Used under the session's lock. */
final class Standstills {
    /** A waiting port next to one that has gone. */
    record Stranded(Port port, Departure cause) {}

    private final Roster roster;

    Standstills(Roster roster) {
        this.roster = roster;
    }

    /** Null unless the wait leads only to roles that have gone or wait for good themselves, and to one that has gone. */
    Stranded behind(Port start) {
        if (hasActivePeer(start)) {
            return null;
        }
        List<Port> reached = new ArrayList<>(List.of(start));
        Set<Port> seen = new HashSet<>(reached);
        Deque<Port> open = new ArrayDeque<>(reached);
        while (!open.isEmpty()) {
            Port waiting = open.remove();
            if (hasActivePeer(waiting)) {
                return null;
            }
            for (Port peer : awaited(waiting, false)) {
                if (peer.departure == null && seen.add(peer)) {
                    open.add(peer);
                    reached.add(peer);
                }
            }
        }
        for (Port waiting : reached) {
            Departure cause = causeNextTo(waiting);
            if (cause != null) {
                return new Stranded(waiting, cause);
            }
        }
        return null;
    }

    /** Whether a member that has yet to join could send what the port waits for. */
    boolean awaitsNewcomer(Port waiting) {
        return waiting.isReceiving() && waiting.state.edges.stream().anyMatch(edge -> isOpen(waiting, edge));
    }

    private boolean isOpen(Port waiting, Edge edge) {
        return roster.isWithNewcomers(waiting, edge) && roster.shut(edge.peer()) == null;
    }

    private boolean hasActivePeer(Port waiting) {
        if (waiting.wait.edge != null) {
            return isActive(waiting.wait.receiver);
        } else if (waiting.forks != null && !waiting.forks.isEmpty()) {
            // A fork may hold its partner's `gone`, which the race gets when the fork ends.
            return true;
        }
        List<Edge> edges = waiting.state.edges;
        for (int tried = 0; tried < edges.size(); tried++) {
            int at = (waiting.witness + tried) % edges.size();
            Edge edge = edges.get(at);
            if (isOpen(waiting, edge) || roster.anyPeer(waiting, edge, false, this::isActive)) {
                waiting.witness = edges.size() > 1 ? at : waiting.witness;
                return true;
            }
        }
        return false;
    }

    /**
     * A send that can time out counts as active, since its role may then try another label. So does a role that has
     * gone, for as long as the others have not been told.
     */
    private boolean isActive(Port peer) {
        return peer.departure == null
                ? peer.wait == null || peer.wait.isTimed && peer.wait.edge != null
                : peer.isUnannounced;
    }

    private List<Port> awaited(Port waiting, boolean withGone) {
        if (waiting.wait.edge != null) {
            return List.of(waiting.wait.receiver);
        }
        List<Port> peers = new ArrayList<>();
        waiting.state.edges.forEach(edge -> roster.anyPeer(waiting, edge, withGone, peer -> !peers.add(peer)));
        return peers;
    }

    /** A failure is blamed before a quiet exit. Null if none of those that it waits for has gone. */
    private Departure causeNextTo(Port waiting) {
        List<Departure> causes = new ArrayList<>();
        for (Port peer : awaited(waiting, true)) {
            if (peer.departure != null) {
                boolean isExcused = peer.isExcused && waiting.wait.forks;
                causes.add(
                        isExcused ? new Departure(peer.toString(), peer.state.name, true, "has left") : peer.departure);
            }
        }
        if (waiting.wait.edge == null) {
            waiting.state.edges.stream()
                    .filter(edge -> roster.isWithNewcomers(waiting, edge))
                    .forEach(edge -> causes.add(roster.shut(edge.peer())));
        }
        return causes.stream().min(Comparator.comparing(Departure::isQuiet)).orElse(null);
    }
}
