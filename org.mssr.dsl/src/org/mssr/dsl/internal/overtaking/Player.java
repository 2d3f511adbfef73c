package org.mssr.dsl.internal.overtaking;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;

/** One role with its view, and what it can do by itself once its sends no longer wait. */
final class Player {
    /** In place of a state, on a path that has the role's own {@code gone}. */
    static final int LEFT = -1;

    final RoleId role;
    final View view;

    private final Budget budget;

    Player(RoleId role, View view, Budget budget) {
        this.role = role;
        this.view = view;
        this.budget = budget;
    }

    /** The state after a message of the protocol. */
    int after(int state, Signal signal) {
        if (!signal.involves(role)) {
            return state;
        } else if (signal.isGone() && signal.sender().equals(role)) {
            return LEFT;
        }
        return view.state(state)
                .transition(new Action(signal, role).peer(), signal.label())
                .target();
    }

    Collection<View.Transition> sendsAt(int state) {
        return movesAt(state, View.Kind.SEND);
    }

    Collection<View.Transition> receivesAt(int state) {
        return movesAt(state, View.Kind.RECEIVE);
    }

    private Collection<View.Transition> movesAt(int state, View.Kind kind) {
        return view.state(state).kind() == kind ? view.state(state).transitions() : List.of();
    }

    /** The states that sends alone lead to, if none of them goes to {@code spared}, which may be null. */
    Search<Integer, Signal> sendingOn(int start, RoleId spared) {
        Search<Integer, Signal> search = new Search<>(start, budget);
        while (search.hasNext()) {
            int state = search.next();
            sendsAt(state).stream()
                    .filter(send -> !send.peer().equals(spared))
                    .forEach(send -> search.add(state, send.signal(), send.target()));
        }
        return search;
    }

    /** Sends with which the role can, without waiting for anybody, make this its next message to the receiver. */
    Optional<List<Signal>> sendsUpTo(int start, RoleId receiver, String label) {
        Search<Integer, Signal> search = sendingOn(start, receiver);
        for (int state : search.places()) {
            View.Transition send = view.state(state).transition(receiver, label);
            if (send != null && view.state(state).kind() == View.Kind.SEND) {
                List<Signal> sends = new ArrayList<>(search.stepsTo(state));
                sends.add(send.signal());
                return Optional.of(sends);
            }
        }
        return Optional.empty();
    }

    /** Whether, if the peer sends no more, the role has no message with anybody else. */
    boolean keepsTo(RoleId peer, int start) {
        Search<Integer, Signal> search = new Search<>(start, budget);
        while (search.hasNext()) {
            int state = search.next();
            for (View.Transition move : view.state(state).transitions()) {
                if (!move.peer().equals(peer)) {
                    return false;
                } else if (move.signal().isGone() || move.signal().sender().equals(role)) {
                    search.add(state, move.signal(), move.target());
                }
            }
        }
        return true;
    }
}
