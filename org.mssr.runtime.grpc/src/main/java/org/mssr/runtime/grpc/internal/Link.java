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
import org.mssr.runtime.internal.Route;

/** What a role knows of one peer. Its station's lock guards it. */
final class Link extends Contact {
    final Role peer;

    /** The peer's last known state. It may have gone on since, by messages with others. */
    State state;

    Departure departure;

    final Party party;

    /** The peer's send that waits here, or null. With a buffer, more may be behind it. */
    Offer offer;

    final Deque<Offer> behind = new ArrayDeque<>(0);

    /** Those of them that wait for a codec. */
    final Deque<Offer> undecoded = new ArrayDeque<>(0);

    /** Whether this role has sent its last word, and with a buffer whether that has arrived. */
    boolean hasSaidLeft;

    boolean hasReceipt;
    boolean hasHeardLeft;

    /** With a buffer, a refusal is also for all that is still on its way. */
    boolean isRefused;

    /** Whether the last message to the peer was part of a concurrent exchange. */
    boolean isLastFromFork;

    /** Whether a codec is at work on an offer of this peer's, which may have been withdrawn since. */
    boolean isDecoding;

    /** The concurrent exchange with this peer, or null. */
    Strand fork;

    /** Whether it went during a concurrent exchange, which the race does not hold against it. */
    boolean isExcused;

    private final boolean isBuffered;
    private final Map<State, BitSet> hiddenSuccessors = new HashMap<>();

    /** By label, what this role may receive from the peer. */
    private final Map<String, Route> incoming;

    /** Once the peer has joined, these are from its own version of the protocol, as is {@link #state}. */
    private Role view;

    private Role self;
    private List<Role> roles = List.of();
    private Map<String, Route> outgoing;

    Link(Role self, Role peer, int buffer) {
        super(buffer, 1);
        this.peer = peer;
        this.party = Party.of(peer, peer.index);
        this.isBuffered = buffer > 0;
        this.incoming = routes(peer, self);
        adopt(self, peer);
    }

    private void adopt(Role own, Role other) {
        self = own;
        view = other;
        state = other.states.get(0);
        outgoing = routes(own, other);
    }

    private static Map<String, Route> routes(Role sender, Role receiver) {
        Map<String, Route> routes = new HashMap<>();
        receiver.states.stream()
                .flatMap(state -> state.edges.stream())
                .map(Edge::route)
                .filter(route -> route.sender == sender)
                .forEach(route -> routes.put(route.label, route));
        return routes;
    }

    @Override
    void attach(Line newLine, Peer other) {
        super.attach(newLine, other);
        roles = List.copyOf(other.table().roles());
        adopt(other.table().role(self.name), other.table().role(peer.name));
    }

    /** Checks what the peer sends against its view. */
    Offer offerIn(Wire.Offer sent) throws Violation {
        follow(sent.getState());
        Edge edge = sendOf(sent.getLabel());
        return new Offer(this, edge, incoming.get(edge.route().label), sent.getPayloadList());
    }

    /** The edge on which the peer's state takes this role's send, or null. */
    Edge receiveOf(Edge send) {
        return state.edge(outgoing.get(send.route().label));
    }

    void moveAlong(Edge peersEdge) {
        state = view.states.get(peersEdge.target());
    }

    /** Null if the asking role is unknown to this version of the protocol. */
    Wire.Probe inOwnNumbers(Wire.Probe probe, ProtocolTable table) throws Violation {
        if (probe.getOrigin() < 0 || probe.getOrigin() >= roles.size()) {
            throw new Violation("asked for a role that does not exist");
        }
        Role origin = table.role(roles.get(probe.getOrigin()).name);
        return origin == null
                ? null
                : probe.toBuilder().setOrigin(origin.number).build();
    }

    /** Believes a state that the peer claims only if it can have got there without a message on this link, or by taking queued ones. */
    void follow(int claimed) throws Violation {
        if (claimed != state.number) {
            if (claimed < 0
                    || !hiddenSuccessors
                            .computeIfAbsent(state, this::reachedWithOthers)
                            .get(claimed)) {
                throw new Violation("claimed a state that it cannot be in");
            }
            state = view.states.get(claimed);
        }
    }

    private BitSet reachedWithOthers(State start) {
        BitSet reached = new BitSet();
        Deque<State> open = new ArrayDeque<>(List.of(start));
        while (!open.isEmpty()) {
            State from = open.remove();
            for (Edge edge : from.edges) {
                boolean isUnseen = edge.peer() != self || isBuffered && from.kind == ProtocolTable.Kind.RECEIVE;
                if (isUnseen && !reached.get(edge.target())) {
                    reached.set(edge.target());
                    open.add(view.states.get(edge.target()));
                }
            }
        }
        return reached;
    }

    /** The send that the peer's view has for a label. */
    private Edge sendOf(String label) throws Violation {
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
        Route route = outgoing.get(send.route().label);
        return route != null && route.canBeTakenFrom(state) ? departure : Departure.passing(peer.name, state);
    }

    /** Like "Seller has not joined". */
    String describe() {
        int queued = offer == null ? 0 : behind.size() + 1;
        return (departure != null
                        ? peer + " is out: " + departure
                        : line == null
                                ? peer + " has not joined" + obstacle
                                : peer + " was last known in state " + state.name)
                + (queued == 0
                        ? ""
                        : ". Waiting here: " + queued + " from it, first `" + offer.edge.route().label + "`");
    }

    /** How the peer has gone, by its last frame. Where it may stop, it cannot pass a failure on. */
    Departure departureIn(Wire.Left left) throws Violation {
        follow(left.getState());
        Wire.Cause cause = left.getCause();
        if (left.hasCause()) {
            return Frames.departure(cause, cause.getQuiet() || state.mayStop());
        }
        return Departure.closing(peer.name, peer, state);
    }
}
