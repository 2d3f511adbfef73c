package org.mssr.dsl.internal.countedviews;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.CountedView;

/** The fifth condition, on counted nodes: a sender may seem to win a race whose receiver has vanished. */
final class CountedWins {
    /** A state, and the cell of the role that has vanished. */
    private record Place(int state, int cell) {}

    private final List<Knowledge> states;
    private final List<List<CountedView.Move>> moves;

    /** The moves of each state are in the order of its actions. */
    CountedWins(List<Knowledge> states, List<List<CountedView.Move>> moves) {
        this.states = states;
        this.moves = moves;
    }

    void check() {
        for (int number = 0; number < states.size(); number++) {
            Knowledge state = states.get(number);
            Viewpoint view = state.view;
            if (Arrays.stream(state.active).noneMatch(node -> view.nodeAt(node).isRace()) || !state.sends()) {
                continue;
            }
            Iterator<CountedView.Move> sends = moves.get(number).iterator();
            for (Viewpoint.Action action : state.offers.keySet()) {
                CountedView.Move send = sends.next();
                if (view.graph.protocol.unreliable().contains(send.peer().name())
                        && !keepsToPeer(send)
                        && !view.canReach(state.nodes, offer -> offer.action().equals(action))) {
                    throw Unproved.suspicion(
                            send.signal().origin().span(), view.role + " may go on as if it had won this race");
                }
            }
        }
    }

    /** Whether after the send, with its peer gone, the role has no message with any other. */
    boolean keepsToPeer(CountedView.Move send) {
        Numbering<Place> reached = new Numbering<>();
        follow(send, reached);
        for (int next = 0; next < reached.size(); next++) {
            Place place = reached.get(next);
            Knowledge state = states.get(place.state);
            for (CountedView.Move move : moves.get(place.state)) {
                if (!move.peer().equals(send.peer()) || move.cell() != place.cell || state.hasSeveralPeers()) {
                    return false;
                } else if (state.sends() || move.signal().isGone()) {
                    follow(move, reached);
                }
            }
        }
        return true;
    }

    private static void follow(CountedView.Move move, Numbering<Place> reached) {
        move.outcomes().forEach(outcome -> reached.add(new Place(outcome.target(), outcome.peerCell())));
    }
}
