package org.mssr.runtime.internal;

import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeSet;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Part;

/** Reads sets of members from a port's cells, for whoever has redeemed its ticket. */
final class Peers {
    private Peers() {}

    /** The value of a set or an index that the state knows. */
    static SortedSet<Integer> inStatic(Ticket ticket, String name) {
        Port port = ticket.port;
        int[] cells = port.state.statics.get(name);
        if (cells == null || port.cells == null) {
            throw new IllegalStateException(ticket.name() + " cannot read " + name + " in the middle of "
                    + (port.cells == null ? "a concurrent exchange" : "a message with a set"));
        }
        return inCells(port, cells, name);
    }

    /** The members to which the message can go now. */
    static SortedSet<Integer> ofMessage(Port port, String message) {
        SortedSet<Integer> peers = new TreeSet<>();
        for (List<Edge> edges :
                port.state.byMessage.getOrDefault(message, Map.of()).values()) {
            for (Edge edge : edges) {
                if (edge.part() == Part.NONE) {
                    peers.addAll(port.peerIndices(edge));
                } else if (edge.part() != Part.EMPTY) {
                    peers.addAll(
                            edge.among().length == 0 ? port.peerIndices(edge) : inCells(port, edge.among(), message));
                }
            }
        }
        return peers;
    }

    private static SortedSet<Integer> inCells(Port port, int[] cells, String name) {
        SortedSet<Integer> indices = new TreeSet<>();
        for (int cell : cells) {
            if (port.cells.isUnbounded(cell)) {
                throw new IllegalStateException(
                        name + " holds all who have yet to join, so it can be read only in a session with a size");
            }
            indices.addAll(port.cells.indices(cell));
        }
        return indices;
    }
}
