package org.mssr.runtime.internal;

import java.util.BitSet;
import java.util.Comparator;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;

/** A label from one role to another. A protocol has one object for each, so they are compared by identity. */
public final class Signal {
    final Role sender;
    final Role receiver;
    public final String label;
    private volatile BitSet hopeful;

    Signal(Role sender, Role receiver, String label) {
        this.sender = sender;
        this.receiver = receiver;
        this.label = label;
    }

    /** Whether the receiver accepts this in the given state or in any that can follow it. */
    public boolean canBeTakenFrom(State state) {
        BitSet known = hopeful;
        if (known == null) {
            known = statesThatLeadToIt();
            hopeful = known;
        }
        return known.get(state.number);
    }

    private BitSet statesThatLeadToIt() {
        // Edges never lead to a higher component, so one pass from the lowest settles each in turn.
        BitSet components = new BitSet();
        receiver.states.stream()
                .sorted(Comparator.comparingInt(state -> state.component))
                .forEach(state -> {
                    if (state.bySignal.containsKey(this)
                            || state.edges.stream()
                                    .anyMatch(edge -> components.get(receiver.states.get(edge.target()).component))) {
                        components.set(state.component);
                    }
                });
        BitSet states = new BitSet();
        receiver.states.forEach(state -> states.set(state.number, components.get(state.component)));
        return states;
    }
}
