package org.mssr.dsl.internal.progress;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntBinaryOperator;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.graphs.IntList;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.typing.ThreadState;
import org.mssr.dsl.internal.typing.Typing;

/**
 * The paper's first progress theorem: with one session and one role a thread, the protocol itself says who moves next.
 * It extends to races that serve every waiting sender and whose receiver may idle; docs/theory.md has the argument.
 */
public final class ByTypes {
    /** A node of the protocol, and the state that one role is in there. */
    private record Place(int node, int state) {}

    private record Wait(RoleId role, int state) {}

    private final ProtocolGraph graph;
    private final Set<Wait> impatient = new HashSet<>();
    private final Runnable checkCancelled;

    private ByTypes(ProtocolGraph graph, Runnable checkCancelled) {
        this.graph = graph;
        this.checkCancelled = checkCancelled;
    }

    /** Expects a well-typed system. */
    public static boolean provesFree(Typing system, Runnable checkCancelled) {
        if (system.stops().stream()
                .anyMatch(thread -> thread.endpoints().size() > 1
                        || thread.step() instanceof Step.Exceed
                        || thread.step() instanceof Step.Select)) {
            return false;
        } else if (system.opened().isEmpty()) {
            return true;
        } else if (system.opened().size() > 1
                || !system.opensOnlyAtStart()
                || system.canSpinWithEndpoint()
                || !system.toleratesBuffers()
                || system.opened().get(0).protocol() == null) {
            return false;
        }
        Projection projection = system.opened().get(0).protocol().projection().orElseThrow();
        if (projection
                .graph()
                .signals()
                .flatMap(signal -> signal.sorts().stream())
                .anyMatch(Sort.Channel.class::isInstance)) {
            return false;
        }
        ByTypes check = new ByTypes(projection.graph(), checkCancelled);
        for (ThreadState thread : system.stops()) {
            if (thread.step() instanceof Step.Receive
                    && !(thread.isInService() && thread.round().isFresh())) {
                check.impatient.add(
                        new Wait(thread.subject().role(), thread.subject().state()));
            }
        }
        return projection.views().entrySet().stream()
                .allMatch(role -> check.isAlwaysServed(role.getKey(), role.getValue()));
    }

    /** Whether, wherever the role waits, its turn comes after finitely many messages that others are bound to send. */
    private boolean isAlwaysServed(RoleId role, View view) {
        checkCancelled.run();
        Numbering<Place> places = new Numbering<>();
        IntBinaryOperator numberOf = (node, state) -> places.numberOf(new Place(node, state));
        List<int[]> unseenSteps = new ArrayList<>();
        numberOf.applyAsInt(0, 0);
        for (int next = 0; next < places.size(); next++) {
            ProtocolGraph.Node node = graph.node(places.get(next).node);
            int stateNumber = places.get(next).state;
            View.Position state = view.state(stateNumber);
            boolean mayIdle = state.kind() == View.Kind.END
                    || state.kind() == View.Kind.RECEIVE && !impatient.contains(new Wait(role, stateNumber));
            IntList unseen = new IntList();
            int offered = 0;
            int ownGone = 0;
            for (ProtocolGraph.Edge edge :
                    state.kind() == View.Kind.END ? List.<ProtocolGraph.Edge>of() : node.edges()) {
                Signal signal = edge.signal();
                if (signal.isGone() && signal.sender().equals(role)) {
                    ownGone++;
                } else if (signal.involves(role)) {
                    boolean sends = signal.sender().equals(role);
                    offered += sends ? 1 : 0;
                    numberOf.applyAsInt(
                            edge.target(),
                            state.transition(sends ? signal.receiver() : signal.sender(), signal.label())
                                    .target());
                } else {
                    unseen.add(numberOf.applyAsInt(edge.target(), stateNumber));
                }
            }
            boolean mayRest = node.isRace() || node.edges().size() == ownGone;
            if (mayRest && !mayIdle && offered < state.transitions().size()) {
                return false;
            }
            unseenSteps.add(mayRest || mayIdle ? new int[0] : unseen.toArray());
        }
        return Digraphs.onCycles(places.size(), unseenSteps::get).isEmpty();
    }
}
