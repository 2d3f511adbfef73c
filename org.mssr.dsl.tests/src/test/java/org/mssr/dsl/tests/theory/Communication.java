package org.mssr.dsl.tests.theory;

import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;

/** What labels a transition of a global type or of a context: p → q : l. */
record Communication(RoleId sender, RoleId receiver, String label) {
    static Communication of(Signal signal) {
        return new Communication(signal.sender(), signal.receiver(), signal.label());
    }

    boolean meets(ProtocolGraph.Node node) {
        return node.edges().stream()
                .anyMatch(
                        edge -> edge.signal().involves(sender) || edge.signal().involves(receiver));
    }

    /** The node that this leads to from the given one, or -1. */
    int from(ProtocolGraph.Node node) {
        return node.edges().stream()
                .filter(edge -> of(edge.signal()).equals(this))
                .mapToInt(ProtocolGraph.Edge::target)
                .findFirst()
                .orElse(-1);
    }
}
