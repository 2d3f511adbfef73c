package org.mssr.dsl.internal.overtaking;

import java.util.List;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;

/** One end of a message. With a buffer, the send and the receive are steps of their own. */
record Action(Signal signal, RoleId role) {
    static Action sendOf(Signal signal) {
        return new Action(signal, signal.sender());
    }

    static Action receiveOf(Signal signal) {
        return new Action(signal, signal.receiver());
    }

    /** A message that is taken at once. Nobody sends a {@code gone}. */
    static List<Action> bothEndsOf(Signal signal) {
        return signal.isGone() ? List.of(receiveOf(signal)) : List.of(sendOf(signal), receiveOf(signal));
    }

    /** Whether the role takes part in the message. It takes none in its own {@code gone}. */
    static boolean isOf(RoleId role, Signal signal) {
        return signal.receiver().equals(role) || signal.sender().equals(role) && !signal.isGone();
    }

    boolean sends() {
        return role.equals(signal.sender());
    }

    RoleId peer() {
        return sends() ? signal.receiver() : signal.sender();
    }

    /** Whether the other is the same message, wherever it is written. */
    boolean isEndOf(Signal other) {
        return signal.sender().equals(other.sender())
                && signal.receiver().equals(other.receiver())
                && signal.label().equals(other.label());
    }
}
