package org.mssr.runtime.grpc.internal;

import java.util.List;
import org.mssr.runtime.internal.ProtocolTable.Edge;

/** A peer's send that waits at its receiver, whose station's lock guards it. */
final class Offer {
    final Link link;

    /** An edge of the peer's view. */
    final Edge edge;

    final List<Wire.Value> values;

    /** Null until the values are decoded. The offer keeps its place in the queue meanwhile, but cannot be taken. */
    Object[] payload;

    /** Whether its sender has asked for it back while it was being decoded. */
    boolean isRecalled;

    int ticksSinceRecall;

    Offer(Link link, Edge edge, List<Wire.Value> values) {
        this.link = link;
        this.edge = edge;
        this.values = values;
    }
}
