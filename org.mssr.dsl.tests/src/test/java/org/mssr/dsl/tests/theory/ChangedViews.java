package org.mssr.dsl.tests.theory;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;

/** Changes one state of a view, in a way that may or may not give a supertype. */
final class ChangedViews {
    private ChangedViews() {}

    static View of(View view, Random random) {
        List<View.Position> states = new ArrayList<>(view.states());
        int number = random.nextInt(states.size());
        View.Position state = states.get(number);
        if (state.kind() != View.Kind.END) {
            states.set(number, changed(state, view, random));
        }
        return new View(states);
    }

    private static View.Position changed(View.Position state, View view, Random random) {
        Map<View.Key, View.Transition> moves = new LinkedHashMap<>(state.byKey());
        View.Transition first = state.first();
        boolean isRace = state.isRace();
        switch (random.nextInt(5)) {
            case 0 -> moves.remove(first.key());
            case 1 -> isRace = !isRace;
            default -> {
                List<RoleId> peers = view.states().stream()
                        .flatMap(any -> any.transitions().stream())
                        .map(View.Transition::peer)
                        .toList();
                RoleId peer = random.nextBoolean() ? first.peer() : peers.get(random.nextInt(peers.size()));
                boolean sends = state.kind() == View.Kind.SEND;
                Signal signal = new Signal(
                        sends ? RoleId.SELF : peer,
                        sends ? peer : RoleId.SELF,
                        random.nextBoolean() ? "a" : "b",
                        List.of(),
                        first.signal().origin(),
                        "");
                moves.putIfAbsent(
                        new View.Key(peer, signal.label()), new View.Transition(signal, peer, first.target()));
                isRace |= !sends && !peer.equals(first.peer());
            }
        }
        return new View.Position(
                moves.isEmpty() ? View.Kind.END : state.kind(), isRace && !moves.isEmpty(), moves, state.name(), null);
    }
}
