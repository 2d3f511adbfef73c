package org.mssr.runtime.grpc.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;

/**
 * One role's side of the rendezvous, used under its station's lock. The receiver decides the fate of each offer, so a
 * sender that gives up has to ask, and learns either that it is withdrawn or that it was taken.
 */
final class Rendezvous {
    private static final Wire.Frame WITHDRAW = Wire.Frame.newBuilder()
            .setWithdraw(Wire.Nothing.getDefaultInstance())
            .build();

    final Port port;
    final int roleCount;
    final Map<Role, Link> links = new LinkedHashMap<>();

    private final Station station;
    private final Inbox inbox;
    private final Probes probes = new Probes(this);

    /** This role's send, until it is answered. */
    private Wire.Frame outgoing;

    private boolean isWithdrawing;

    /** What its owner has closed, like "the session", or null. */
    private String closed;

    private boolean hasAnyGone;

    Rendezvous(Station station, int roleCount) {
        this.station = station;
        this.port = station.port;
        this.roleCount = roleCount;
        this.inbox = new Inbox(port);
        port.role.states.forEach(state ->
                state.edges.forEach(edge -> links.computeIfAbsent(edge.peer(), peer -> new Link(port.role, peer))));
    }

    /** {@code offer} is null for a receive. */
    void begin(Wait wait, Wire.Frame offer) {
        if (closed != null) {
            wait.failAsClosed(closed);
        } else if (port.departure != null) {
            wait.fail(port.departure);
        } else {
            port.wait = wait;
            outgoing = offer;
            if (offer == null) {
                takeOffer();
            } else if (!rejectIfTooLate()) {
                transmit(addressee());
            }
        }
    }

    /** The link that this role's send waits on, or null. */
    Link addressee() {
        return outgoing == null ? null : links.get(port.wait.edge.peer());
    }

    /** The link whose answer to a withdrawal is awaited, or null. */
    Link overdue() {
        return isWithdrawing ? addressee() : null;
    }

    private void transmit(Link link) {
        if (outgoing.getSerializedSize() > link.maxFrameBytes) {
            takeSend()
                    .reject("this message has more than the " + link.maxFrameBytes + " bytes that " + link.peer
                            + " accepts");
        } else {
            link.send(outgoing);
        }
    }

    private Wait takeSend() {
        outgoing = null;
        isWithdrawing = false;
        probes.forget();
        return port.wait;
    }

    /** Afterwards the wait is gone, unless its receiver has yet to answer. */
    void withdraw() {
        Link link = addressee();
        if (link == null || link.line == null) {
            endWithdrawn();
        } else if (!isWithdrawing) {
            isWithdrawing = true;
            link.restartAnswerClock();
            link.send(WITHDRAW);
        }
    }

    private void endWithdrawn() {
        Wait wait = outgoing == null ? port.wait : takeSend();
        port.wait = null;
        if (wait != null && closed != null) {
            wait.failAsClosed(closed);
        }
    }

    void close(String what) {
        if (closed == null) {
            closed = what;
            withdraw();
        }
    }

    /** A role that is closed while it sends leaves only once it knows in which state. */
    void leaveIfDone() {
        if (port.departure == null && port.wait == null && (closed != null || port.state.kind == Kind.END)) {
            depart(
                    port.state.kind == Kind.END
                            ? Departure.finishing(port)
                            : Departure.closing(port.role.name, port.role, port.state));
        }
    }

    private void depart(Departure departure) {
        port.departure = departure;
        inbox.clear();
        links.values().forEach(this::sayLeft);
    }

    private void sayLeft(Link link) {
        Wire.Left.Builder left = Wire.Left.newBuilder().setState(port.state.number);
        Departure cause = port.departure;
        if (!cause.role().equals(port.role.name)) {
            left.setCause(Wire.Cause.newBuilder()
                    .setRole(cause.role())
                    .setState(cause.state())
                    .setQuiet(cause.isQuiet())
                    .setHow(Violation.tamed(cause.how())));
        }
        Line line = link.line;
        if (line != null) {
            link.send(Wire.Frame.newBuilder().setLeft(left).build());
            link.line = null;
            link.departure = cause;
            line.finish();
        }
    }

    void joined(Link link) {
        if (port.departure != null) {
            sayLeft(link);
        } else if (addressee() == link) {
            transmit(link);
        } else if (port.state.number != 0) {
            link.send(Wire.Frame.newBuilder().setMoved(port.state.number).build());
        }
    }

    void received(Link link, Wire.Frame frame) throws Violation {
        switch (frame.getKindCase()) {
            case OFFER -> offered(link, frame.getOffer());
            case TAKEN, REFUSED, WITHDRAWN -> answered(link, frame);
            case WITHDRAW -> inbox.withdraw(link);
            case MOVED -> {
                requireNoOffer(link);
                link.follow(frame.getMoved());
            }
            case LEFT -> gone(link, link.departureIn(frame.getLeft()));
            case QUERY -> probes.queried(link, frame.getQuery());
            case ECHO -> probes.echoed(link, frame.getEcho());
            case HELLO -> throw new Violation("said hello twice");
            default -> {
                // A ping, or a frame that a later release has added.
            }
        }
    }

    private static void requireNoOffer(Link link) throws Violation {
        if (link.offer != null) {
            throw new Violation("went on before its message was taken");
        }
    }

    private void offered(Link link, Wire.Offer offer) throws Violation {
        requireNoOffer(link);
        link.follow(offer.getState());
        Edge edge = link.sendOf(offer.getLabel());
        if (edge.route().canBeTakenFrom(port.state)) {
            inbox.add(new Offer(link, edge, offer.getPayloadList()));
            station.decode(link.offer);
        } else {
            inbox.refuse(link);
        }
    }

    void decoded(Offer offer, Object[] payload) {
        offer.payload = payload;
        if (port.wait != null && outgoing == null && inbox.accepting(offer) != null) {
            take(offer);
        } else if (offer.isRecalled) {
            inbox.withdraw(offer.link);
        }
    }

    private void takeOffer() {
        Offer offer = inbox.firstReady();
        if (offer != null) {
            take(offer);
        } else {
            strandIfHopeless();
        }
    }

    private void take(Offer offer) {
        Link link = offer.link;
        inbox.drop(link);
        link.state = link.peer.states.get(offer.edge.target());
        Wire.Frame taken = Wire.Frame.newBuilder().setTaken(port.state.number).build();
        step(inbox.accepting(offer), offer.payload, link, taken);
    }

    private void answered(Link link, Wire.Frame answer) throws Violation {
        if (addressee() != link || answer.hasWithdrawn() && !isWithdrawing) {
            throw new Violation("answered what it was not asked");
        } else if (answer.hasWithdrawn()) {
            endWithdrawn();
            return;
        }
        link.follow(answer.hasTaken() ? answer.getTaken() : answer.getRefused());
        Edge accepted = link.state.edge(port.wait.edge.route());
        if (answer.hasTaken() && accepted != null) {
            link.state = link.peer.states.get(accepted.target());
            step(takeSend().edge, null, link, null);
        } else if (answer.hasTaken() || !rejectIfTooLate()) {
            throw new Violation("answered against its own view");
        }
    }

    private void step(Edge edge, Object[] payload, Link partner, Wire.Frame receipt) {
        State before = port.state;
        Ticket next = port.advance(edge, edge.peer().index, payload);
        List<Link> told = new ArrayList<>();
        probes.forget();
        if (receipt != null) {
            partner.send(receipt);
            told.add(partner);
        }
        if (port.state.mayStop() != before.mayStop()) {
            Wire.Frame moved =
                    Wire.Frame.newBuilder().setMoved(port.state.number).build();
            for (Link link : links.values()) {
                if (link != partner) {
                    link.send(moved);
                    told.add(link);
                }
            }
        }
        // Where the role may stop, its process may exit as soon as the call returns. The peers must learn of the step
        // even so.
        port.wait.settle(port.state.mayStop() ? station.onceFlushed(told, next) : next);
        if (port.state.component != before.component) {
            inbox.refuseLate();
        }
    }

    /** Whether this role's send has failed because its receiver will never take it. */
    private boolean rejectIfTooLate() {
        Departure cause = addressee().obstacleTo(port.wait.edge);
        if (cause == null) {
            return false;
        }
        takeSend().fail(cause);
        if (!cause.isQuiet()
                || port.state.edges.stream()
                        .allMatch(edge -> links.get(edge.peer()).obstacleTo(edge) != null)) {
            depart(cause);
        }
        return true;
    }

    void gone(Link link, Departure departure) {
        Line line = link.line;
        link.line = null;
        link.departure = departure;
        hasAnyGone = true;
        inbox.drop(link);
        if (line != null) {
            line.finish();
        }
        if (addressee() == link) {
            rejectIfTooLate();
        } else {
            strandIfHopeless();
        }
    }

    /** The peers that this role cannot go on without. Empty if it is free to act, or may be after a timeout. */
    List<Link> awaited() {
        if (outgoing != null) {
            return port.wait.isTimed || isWithdrawing ? List.of() : List.of(addressee());
        }
        boolean waits = port.departure == null && port.state.kind == Kind.RECEIVE && !inbox.hasAccepted();
        return waits
                ? port.state.edges.stream()
                        .map(edge -> links.get(edge.peer()))
                        .distinct()
                        .toList()
                : List.of();
    }

    /** Ends a receive whose senders have all gone, or wait for good themselves. A failure is blamed before a quiet exit. */
    void strandIfHopeless() {
        if (hasAnyGone
                && port.wait != null
                && outgoing == null
                && (probes.isStuck()
                        || port.state.edges.stream().allMatch(edge -> links.get(edge.peer()).departure != null))) {
            Departure cause = port.state.edges.stream()
                    .map(edge -> links.get(edge.peer()).departure)
                    .filter(Objects::nonNull)
                    .min(Comparator.comparing(Departure::isQuiet))
                    .orElseThrow();
            port.wait.fail(cause);
            depart(cause);
        }
    }

    void tick() {
        inbox.tick();
        if (hasAnyGone && port.state.kind == Kind.RECEIVE) {
            probes.tick();
        }
    }
}
