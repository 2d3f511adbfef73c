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
    final Role peer;

    /** The peer's last known state. It may have gone on since, by messages with others. */
    State state;

    /** Null before the peer has joined, and after the link has ended. */
    Line line;

    Departure departure;

    /** The peer's send that waits here, or null. */
    Offer offer;

    /** Whether a codec is at work on an offer of this peer's, which may have been withdrawn since. */
    boolean isDecoding;

    /** What stood in the way of the last attempt to join. */
    String obstacle = "";

    int maxFrameBytes = Integer.MAX_VALUE;

    /** Counted in ticks rather than read from a clock, so that a pause of this process is not blamed on the peer. */
    private long millisUnheard;

    /** For how long the answer to a withdrawal has been awaited, with no large message that it could be behind. */
    private long millisUnanswered;

    private long beats;
    private long bulk;
    private boolean hasBulkSincePing;
    private long millisUnspoken;
    private long millisBetweenPings;
    private final Role self;
    private final Map<State, BitSet> hiddenSuccessors = new HashMap<>();

    Link(Role self, Role peer) {
        this.self = self;
        this.peer = peer;
        this.state = peer.states.get(0);
    }

    void attach(Line newLine, Wire.Hello hello) {
        line = newLine;
        maxFrameBytes = Math.max(Settings.SMALLEST_LIMIT, hello.getMaxFrameBytes());
        millisBetweenPings = hello.getPatienceMillis() / 4;
        millisUnheard = 0;
    }

    void send(Wire.Frame frame) {
        if (line != null) {
            millisUnspoken = 0;
            line.send(frame);
        }
    }

    void heard(Wire.Frame frame) {
        millisUnheard = 0;
        if (frame.getReceiving()) {
            millisUnanswered = 0;
        }
    }

    /** The withdrawal that is sent now gets its full time, however soon it follows the last. */
    void restartAnswerClock() {
        millisUnanswered = 0;
    }

    /** Returns for how long the peer has been silent, has owed an answer, or has not joined. */
    long tick(boolean owesAnswer) {
        millisUnanswered = owesAnswer ? millisUnanswered + Settings.TICK_MILLIS : 0;
        if (line != null) {
            feel(line.pulse());
            pingIfDue();
        }
        millisUnheard += Settings.TICK_MILLIS;
        return Math.max(millisUnheard, millisUnanswered);
    }

    private void feel(Pulse pulse) {
        if (pulse.beats() != beats) {
            beats = pulse.beats();
            millisUnheard = 0;
        }
        if (pulse.bulk() != bulk) {
            bulk = pulse.bulk();
            millisUnanswered = 0;
            hasBulkSincePing = true;
        }
    }

    /** Behind frames that have yet to leave, pings would only pile up. */
    private void pingIfDue() {
        millisUnspoken += Settings.TICK_MILLIS;
        if (millisUnspoken >= millisBetweenPings && line.isFlushed()) {
            send(Wire.Frame.newBuilder()
                    .setPing(Wire.Nothing.getDefaultInstance())
                    .setReceiving(hasBulkSincePing)
                    .build());
            hasBulkSincePing = false;
        }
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
                    && edge.route().label.equals(label)) {
                return edge;
            }
        }
        throw new Violation("sent `" + Violation.tamed(label) + "`, which the protocol does not allow,");
    }

    /** Why the peer will never take this send, or null if it may. */
    Departure obstacleTo(Edge send) {
        return send.route().canBeTakenFrom(state) ? departure : Departure.passing(peer.name, state);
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
        return Departure.closing(peer.name, peer, state);
    }
}
