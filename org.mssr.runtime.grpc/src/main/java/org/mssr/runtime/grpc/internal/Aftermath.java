package org.mssr.runtime.grpc.internal;

import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.Route;
import org.mssr.runtime.internal.Wait;

/** How a role's steps end once the keeper of its session answers no more. Its uplink's lock guards it. */
final class Aftermath {
    private static final Object[] NO_PAYLOAD = {};

    final Departure cause;

    /** Whether the keeper was unreliable. It was then the role's only peer, and the role goes on without it. */
    private final boolean hasVanished;

    /** A race hears of a role's going only once. */
    private boolean isGoneTaken;

    Aftermath(Departure cause, boolean hasVanished) {
        this.cause = cause;
        this.hasVanished = hasVanished;
    }

    void settle(Wait wait, Window window) {
        Port port = wait.port;
        Edge edge = port.state.emptySet();
        if (edge == null && hasVanished && !wait.forks) {
            edge = wait.edge == null ? takeGone(port) : wait.edge;
            window.noteLoss(wait.edge == null ? 0 : 1, cause);
        }
        if (edge == null) {
            wait.fail(cause);
        } else {
            wait.settle(port.advance(edge, edge.peer().index, NO_PAYLOAD));
        }
    }

    private Edge takeGone(Port port) {
        for (Edge edge : port.state.edges) {
            Route route = edge.route();
            if (route.isGone && port.accepting(isGoneTaken ? route.again : route, edge.peer().index) != null) {
                isGoneTaken = true;
                return edge;
            }
        }
        return null;
    }
}
