package org.mssr.runtime.testing;

import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.Wait;

/** A step that the tested role waits in. The session learns of it only when it is begun, so others can come first. */
final class Call {
    final Wait wait;

    /** What stands for it at the switchboard. */
    final Wait proxy;

    /** Not if it only passes over an empty set. */
    final boolean isSend;

    boolean isBegun;

    Call(Wait wait) {
        this.wait = wait;
        this.isSend = wait.edge != null && wait.port.state.emptySet() == null;
        this.proxy = wait.isFlush()
                ? Wait.toFlush(wait.flushed, wait.isTimed)
                : wait.edge == null
                        ? Wait.toReceive(wait.port, wait.isTimed, wait.forks)
                        : Wait.toSend(wait.port, wait.edge, wait.peer, wait.payload, wait.isTimed);
    }

    String receiver() {
        return wait.edge.peer().nameOf(wait.peer);
    }

    @Override
    public String toString() {
        Port port = wait.port;
        return wait.edge == null
                ? port + (wait.isFlush() ? " flushes" : " waits") + " in state " + port.state.name
                : port + " sends " + Values.show(wait.edge.route().label, wait.payload) + " to " + receiver();
    }
}
