package org.mssr.runtime.grpc.internal;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;

/** What a role knows of one peer. Its station's lock guards it. */
final class Link {
    private static final Wire.Frame PING =
            Wire.Frame.newBuilder().setPing(Wire.Nothing.getDefaultInstance()).build();

    final Role peer;

    /** The peer's last known state. It may have gone on since, by messages with others. */
    State state;

    /** Null before the peer has joined, and after the link has ended. */
    Line line;

    Departure departure;

    /** The peer's send that waits here, or null. */
    Offer offer;

    /** What stood in the way of the last attempt to join. */
    String obstacle = "";

    int maxFrameBytes = Integer.MAX_VALUE;

    /** Counted in ticks rather than read from a clock, so that a pause of this process is not blamed on the peer. */
    private long millisUnheard;

    private long millisUnspoken;
    private long millisBetweenPings;
    private final Role self;
    private final Map<State, BitSet> hiddenSuccessors = new HashMap<>();

    /** An edge of the peer's view, with its payload. */
    record Offer(Link link, Edge edge, Object[] payload) {}

    Link(Role self, Role peer) {
        this.self = self;
        this.peer = peer;
        this.state = peer.states.get(0);
    }

    void attach(Line newLine, Wire.Hello hello) {
        line = newLine;
        maxFrameBytes = Math.max(Settings.SMALLEST_LIMIT, hello.getMaxFrameBytes());
        millisBetweenPings = hello.getPatienceMillis() / 4;
        heard();
    }

    void send(Wire.Frame frame) {
        if (line != null) {
            millisUnspoken = 0;
            line.send(frame);
        }
    }

    void heard() {
        millisUnheard = 0;
    }

    /** Returns for how long the peer has been silent, or has not joined. */
    long tick() {
        millisUnspoken += Settings.TICK_MILLIS;
        if (millisUnspoken >= millisBetweenPings) {
            send(PING);
        }
        millisUnheard += Settings.TICK_MILLIS;
        return millisUnheard;
    }

    /** Believes a state that the peer claims only if it can have got there without a message on this link. */
    void follow(int claimed) throws Violation {
        if (claimed != state.number) {
            if (claimed < 0
                    || !hiddenSuccessors
                            .computeIfAbsent(state, this::reachedWithOthers)
                            .get(claimed)) {
                throw new Violation("claimed a state that it cannot be in");
            }
            state = peer.states.get(claimed);
        }
    }

    private BitSet reachedWithOthers(State start) {
        BitSet reached = new BitSet();
        Deque<State> open = new ArrayDeque<>(List.of(start));
        while (!open.isEmpty()) {
            for (Edge edge : open.remove().edges) {
                if (edge.peer() != self && !reached.get(edge.target())) {
                    reached.set(edge.target());
                    open.add(peer.states.get(edge.target()));
                }
            }
        }
        return reached;
    }

    /** The send that the peer's view has for a label. */
    Edge sendOf(String label) throws Violation {
        for (Edge edge : state.edges) {
            if (state.kind != ProtocolTable.Kind.RECEIVE
                    && edge.peer() == self
                    && edge.signal().label.equals(label)) {
                return edge;
            }
        }
        throw new Violation("sent `" + Violation.tamed(label) + "`, which the protocol does not allow,");
    }

    /** Why the peer will never take this send, or null if it may. */
    Departure obstacleTo(Edge send) {
        return send.signal().canBeTakenFrom(state) ? departure : Departure.passing(peer, state);
    }

    /** How the peer has gone, by its last frame. Where it may stop, it cannot pass a failure on. */
    Departure departureIn(Wire.Left left) throws Violation {
        follow(left.getState());
        Wire.Cause cause = left.getCause();
        if (left.hasCause()) {
            return new Departure(
                    Violation.tamed(cause.getRole()),
                    Violation.tamed(cause.getState()),
                    cause.getQuiet() || state.mayStop(),
                    Violation.tamed(cause.getHow()));
        }
        return Departure.closing(peer, state);
    }
}
