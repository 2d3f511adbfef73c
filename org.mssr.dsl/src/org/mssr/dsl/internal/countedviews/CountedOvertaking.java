package org.mssr.dsl.internal.countedviews;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.protocol.CountedView;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;

/** The conditions on a protocol with a buffer, on counted nodes. Stranded roles count as being at the same node. */
final class CountedOvertaking {
    private final Map<RoleId, CountedSubsets> everyRole;

    /** For each role, the sending states with a node from which the protocol may never need it again. */
    private final ListMultimap<RoleId, Integer> stranded = ArrayListMultimap.create();

    CountedOvertaking(Map<RoleId, CountedSubsets> everyRole) {
        this.everyRole = everyRole;
    }

    /** Throws {@link Unproved}. */
    void check() {
        CountedArrival arrival = new CountedArrival(everyRole, true);
        everyRole.forEach((role, its) -> {
            for (int number = 0; number < its.states.size(); number++) {
                Knowledge state = its.states.get(number);
                arrival.check(state);
                checkLeaving(its, number);
                if (!its.sendsAt(number).isEmpty()
                        && Arrays.stream(state.active)
                                .anyMatch(node -> its.view.nodeAt(node).isRace())) {
                    checkUntaken(its, number);
                    if (!its.view.canReach(state.nodes, offer -> true)) {
                        stranded.put(role, number);
                    }
                }
            }
        });
        everyRole.forEach((role, its) -> stranded.get(role).forEach(state -> checkStranded(its, state)));
    }

    /** A send that a race does not offer has to leave its sender waiting for the race's receiver. */
    private static void checkUntaken(CountedSubsets role, int number) {
        Knowledge state = role.states.get(number);
        Iterator<CountedView.Move> sends = role.sendsAt(number).iterator();
        for (Viewpoint.Action action : state.offers.keySet()) {
            CountedView.Move send = sends.next();
            if (Arrays.stream(state.active)
                            .anyMatch(node -> !state.lacking(node, action).isEmpty())
                    && !new CountedWins(role.states, role.moves).keepsToPeer(send)) {
                throw loser(role, send);
            }
        }
    }

    /** Before its {@code gone} is taken, a role can have done nothing that its receiver has not seen. */
    private static void checkLeaving(CountedSubsets role, int number) {
        Knowledge state = role.states.get(number);
        List<CountedView.Move> moves = role.moves.get(number);
        if (moves.isEmpty() || !role.view.graph.protocol.unreliable().contains(role.view.role.name())) {
            return;
        }
        state.nodes.stream()
                .forEach(node -> role.view.leavingAt(node).forEach(arc -> {
                    Signal gone = arc.rule().edge().signal();
                    int member = role.view.graph.memberAt(arc.rule().edge(), gone.receiver());
                    List<Viewpoint.Offer> offers = role.view.offersAt(node);
                    CountedView.Move move = moves.get(0);
                    boolean isHeld = offers.isEmpty()
                            ? (member < 0
                                            ? move.peer().equals(gone.receiver())
                                            : move.peer()
                                                            .name()
                                                            .equals(gone.receiver()
                                                                    .name())
                                                    && move.cell() == arc.tagOf(member))
                                    && keepsToPeer(role, number)
                            : !state.hasSeveralPeers()
                                    && offers.stream()
                                            .allMatch(offer ->
                                                    offer.signal().receiver().equals(gone.receiver()));
                    if (!isHeld) {
                        throw Unproved.suspicion(
                                gone.origin().span(),
                                "with a buffer, " + role.view.role + " may have run ahead before it is gone");
                    }
                }));
    }

    private void checkStranded(CountedSubsets role, int start) {
        boolean receives = role.sendingOn(start, null).stream()
                .filter(state -> role.sendsAt(state).isEmpty())
                .boxed()
                .flatMap(state -> role.moves.get(state).stream())
                .anyMatch(receive -> receive.signal().isGone()
                        ? !keepsToPeer(role, start)
                        : canSendWhileStranded(receive.peer(), role.view.role));
        if (receives) {
            throw loser(role, role.sendsAt(start).get(0));
        }
    }

    private boolean canSendWhileStranded(RoleId sender, RoleId receiver) {
        CountedSubsets its = everyRole.get(sender);
        return stranded.get(sender).stream()
                .flatMap(start -> its.sendingOn(start, null).stream().boxed())
                .flatMap(state -> its.sendsAt(state).stream())
                .anyMatch(send -> send.peer().equals(receiver));
    }

    /** Whether the state has one known peer, and if that sends no more, the role has no message with anybody else. */
    private static boolean keepsToPeer(CountedSubsets role, int number) {
        Knowledge state = role.states.get(number);
        return !state.hasSeveralPeers()
                && state.offers.keySet().stream()
                        .allMatch(action -> state.among(action).isEmpty())
                && role.moves.get(number).stream()
                        .filter(move -> state.sends() || move.signal().isGone())
                        .allMatch(new CountedWins(role.states, role.moves)::keepsToPeer);
    }

    private static Unproved loser(CountedSubsets role, CountedView.Move send) {
        return Unproved.suspicion(
                send.signal().origin().span(),
                "with a buffer, " + role.view.role + " may go on as if it had won this race");
    }
}
