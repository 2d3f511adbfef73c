package org.mssr.runtime.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;

/** A label from one role to another. A protocol has one object for each, so they are compared by identity. */
public final class Route {
    public final Role sender;
    public final Role receiver;
    public final String label;

    /** Whether nobody sends this, and it stands for the going of an unreliable sender. */
    public final boolean isGone;

    /** The offers of one family with one label wait in one queue of their receiver. */
    final String queue;

    /** For {@code gone}: the route of one that has been taken before, which no race accepts. */
    public final Route again;

    /** The receiver's states that accept this. */
    final List<State> takers = new ArrayList<>(1);

    /** What {@link Prospects} has worked out. */
    volatile BitSet hopeful;

    private Route(Role sender, Role receiver, String label, boolean isRepeated) {
        this.sender = sender;
        this.receiver = receiver;
        this.label = label;
        this.isGone = sender.isUnreliable && label.equals("gone");
        this.queue = (sender.family + "." + label + (isRepeated ? " again" : "")).intern();
        this.again = isRepeated ? this : isGone ? new Route(sender, receiver, label, true) : null;
    }

    static Route of(Role sender, Role receiver, String label) {
        return new Route(sender, receiver, label, false);
    }

    /** Whether the receiver accepts this, from any sender, in the given state or in one that can follow it. */
    public boolean canBeTakenFrom(State state) {
        return receiver.prospects.canTake(this, state, ProtocolTable.NO_CELL);
    }
}
