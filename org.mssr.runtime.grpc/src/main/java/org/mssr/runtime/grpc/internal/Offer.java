package org.mssr.runtime.grpc.internal;

import java.util.List;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.Route;

/** A peer's send that waits at its receiver, whose station's lock guards it. */
final class Offer {
    final Link link;

    /** An edge of the peer's view. */
    final Edge edge;

    /** The same message in the receiver's own table, or null if that has none. */
    final Route route;

    final List<Wire.Value> values;

    /** Null until the values are decoded. The offer keeps its place in the queue meanwhile, but cannot be taken. */
    Object[] payload;

    /** Whether its sender has asked for it back while it was being decoded. */
    boolean isRecalled;

    int ticksSinceRecall;

    Offer(Link link, Edge edge, Route route, List<Wire.Value> values) {
        this.link = link;
        this.edge = edge;
        this.route = route;
        this.values = values;
    }

    /** The port's own edge for this, or null. A label can have other sorts in other states. */
    Edge acceptedBy(Port port) {
        Edge own = port.isBack() || port.parent == null && link.fork != null ? null : port.state.edge(route);
        return own != null && own.sorts().equals(edge.sorts()) ? own : null;
    }
}
