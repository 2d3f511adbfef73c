package org.mssr.runtime.grpc.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;
import org.mssr.runtime.internal.Route;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;

/**
 * One role's side of the rendezvous, used under its station's lock. The receiver decides the fate of each offer, so a
 * sender that gives up has to ask, and learns either that it is withdrawn or that it was taken. To its peer, a fork
 * looks like the role itself.
 */
final class Rendezvous {
    final Port port;
    final Map<Role, Link> links = new LinkedHashMap<>();

    private final Station station;
    private final Strand main;
    private final Inbox inbox;
    private final Probes probes = new Probes(this);
    private boolean hasAnyGone;

    Rendezvous(Station station) {
        this.station = station;
        this.port = station.port;
        this.main = new Strand(port);
        this.inbox = new Inbox(port);
        Layout.peersOf(port.role).forEach(peer -> links.put(peer, new Link(port.role, peer)));
    }

    private Strand facing(Link link) {
        return link.fork == null ? main : link.fork;
    }

    private Link linkOf(Port fork) {
        return links.get(fork.partner.role);
    }

    /** Null for a fork that has ended. */
    Strand strandOf(Port own) {
        Strand strand = own == port ? main : linkOf(own).fork;
        return strand != null && strand.port == own ? strand : null;
    }

    /** {@code offer} is null for a receive. */
    void begin(Wait wait, Wire.Frame offer) {
        Strand strand = strandOf(wait.port);
        if (strand == null || strand.closed != null) {
            wait.failAsClosed(strand == null ? "its exchange" : strand.closed);
        } else if (wait.port.departure != null) {
            wait.fail(wait.port.departure);
        } else if (offer == null) {
            wait.port.wait = wait;
            takeOffer(strand);
        } else {
            wait.port.wait = wait;
            strand.address(links.get(wait.edge.peer()), offer);
            if (!rejectIfTooLate(strand)) {
                strand.transmit();
            }
        }
    }

    boolean isSendingTo(Link link) {
        return facing(link).addressee == link;
    }

    /** Whether the answer to a withdrawal is awaited from this peer. */
    boolean isOverdue(Link link) {
        return isSendingTo(link) && facing(link).isWithdrawing;
    }

    void withdraw(Strand strand) {
        probes.forget();
        strand.withdraw();
    }

    void close(String what) {
        if (main.closed == null) {
            main.closed = what;
            withdraw(main);
            links.values().stream().filter(link -> link.fork != null).forEach(link -> link.fork.abandon(what));
        }
    }

    void closeFork(Port fork) {
        Strand strand = strandOf(fork);
        if (strand != null && !fork.isBack()) {
            strand.abandon("its endpoint");
            expel(linkOf(fork), "was closed");
        }
    }

    /** What the peer has offered meanwhile goes to the race. If the handler has failed, so has the peer. */
    void endFork(Port fork, String failure) {
        Link link = linkOf(fork);
        link.fork.abandon("its exchange");
        if (failure != null) {
            expel(link, failure);
        }
        link.fork = null;
        fork.unfork();
        probes.forget();
        if (main.isReceiving()) {
            takeOffer(main);
        }
    }

    private void expel(Link link, String how) {
        if (link.departure == null) {
            Departure cause = new Departure(port.role.name, link.fork.port.state.name, false, how);
            sayLeft(link, cause, true);
            gone(link, cause);
        }
    }

    /** A role that is closed while it sends leaves only once it knows in which state. */
    void leaveIfDone() {
        if (port.departure == null && port.wait == null && (main.closed != null || port.state.kind == Kind.END)) {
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
        sayLeft(link, port.departure, !port.departure.role().equals(port.role.name));
        if (link.fork != null) {
            strandFork(link);
        }
    }

    private void sayLeft(Link link, Departure cause, boolean withCause) {
        Wire.Left.Builder left = Wire.Left.newBuilder().setState(facing(link).port.state.number);
        if (withCause) {
            left.setCause(Frames.cause(cause));
        }
        if (link.line != null) {
            link.send(Wire.Frame.newBuilder().setLeft(left).build());
            link.departure = cause;
            link.finish();
        }
    }

    void joined(Link link) {
        if (port.departure != null) {
            sayLeft(link);
        } else if (isSendingTo(link)) {
            main.transmit();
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
            case QUERY -> probes.queried(link, link.inOwnNumbers(frame.getQuery(), station.table));
            case ECHO -> probes.echoed(link, link.inOwnNumbers(frame.getEcho(), station.table));
            case HELLO -> throw new Violation("said hello twice");
            case PING, KIND_NOT_SET -> {
                // The second is a frame that a later release has added.
            }
            default -> throw Frames.misplaced();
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
        Route route = link.ownRoute(edge);
        if (route != null && route.canBeTakenFrom(port.state)) {
            inbox.add(new Offer(link, edge, route, offer.getPayloadList()));
            station.decode(link.offer);
        } else {
            inbox.refuse(link);
        }
    }

    void decoded(Offer offer, Object[] payload) {
        Strand strand = facing(offer.link);
        offer.payload = new Parcel(List.of(), offer.link.certificate).behind(payload);
        if (strand.isReceiving() && offer.acceptedBy(strand.port) != null) {
            take(offer);
        } else if (offer.isRecalled) {
            inbox.withdraw(offer.link);
        }
    }

    private void takeOffer(Strand strand) {
        Offer offer = strand == main ? inbox.firstReady() : linkOf(strand.port).offer;
        if (offer != null && offer.payload != null && offer.acceptedBy(strand.port) != null) {
            take(offer);
        } else if (strand == main) {
            strandIfHopeless();
        }
    }

    private void take(Offer offer) {
        Link link = offer.link;
        Port own = facing(link).port;
        Edge edge = offer.acceptedBy(own);
        inbox.drop(link);
        link.moveAlong(offer.edge);
        link.send(Wire.Frame.newBuilder().setTaken(own.state.number).build());
        if (own.wait.forks) {
            Ticket next = port.fork(edge, station.standIn(link.peer), offer.payload);
            link.fork = new Strand(next.port);
            probes.forget();
            port.wait.settle(next);
        } else {
            step(own, edge, offer.payload, link);
        }
    }

    private void answered(Link link, Wire.Frame answer) throws Violation {
        Strand strand = facing(link);
        if (strand.addressee != link || answer.hasWithdrawn() && !strand.isWithdrawing) {
            throw new Violation("answered what it was not asked");
        } else if (answer.hasWithdrawn()) {
            strand.endWithdrawn();
            return;
        }
        link.follow(answer.hasTaken() ? answer.getTaken() : answer.getRefused());
        Edge accepted = link.receiveOf(strand.port.wait.edge);
        if (answer.hasTaken() && accepted != null) {
            link.moveAlong(accepted);
            step(strand.port, strand.takeWait().edge, null, link);
        } else if (answer.hasTaken() || !rejectIfTooLate(strand)) {
            throw new Violation("answered against its own view");
        }
    }

    /** {@code payload} is null for a send. */
    private void step(Port own, Edge edge, Object[] payload, Link partner) {
        State before = own.state;
        Ticket next = own.advance(edge, edge.peer().index, payload);
        List<Link> told = new ArrayList<>(payload == null ? List.of() : List.of(partner));
        probes.forget();
        if (own == port && port.state.mayStop() != before.mayStop()) {
            Wire.Frame moved =
                    Wire.Frame.newBuilder().setMoved(port.state.number).build();
            for (Link link : links.values()) {
                if (link != partner && link.fork == null) {
                    link.send(moved);
                    told.add(link);
                }
            }
        }
        // Where the role may stop, its process may exit as soon as the call returns. The peers must learn of the step
        // even so.
        own.wait.settle(own.state.mayStop() ? station.onceFlushed(told, next) : next);
        if (own.state.component != before.component) {
            inbox.refuseLate();
        }
    }

    /** Whether the send has failed because its receiver will never take it. */
    private boolean rejectIfTooLate(Strand strand) {
        Departure cause = strand.addressee.obstacleTo(strand.port.wait.edge);
        if (cause == null) {
            return false;
        }
        probes.forget();
        strand.takeWait().fail(cause);
        if (strand == main
                && (!cause.isQuiet()
                        || port.state.edges.stream()
                                .allMatch(edge -> links.get(edge.peer()).obstacleTo(edge) != null))) {
            depart(cause);
        }
        return true;
    }

    void gone(Link link, Departure departure) {
        link.departure = departure;
        hasAnyGone = true;
        inbox.drop(link);
        link.finish();
        if (link.fork != null) {
            link.isExcused = true;
            strandFork(link);
        }
        if (main.addressee == link) {
            rejectIfTooLate(main);
        } else {
            strandIfHopeless();
        }
    }

    private static void strandFork(Link link) {
        link.fork.port.departure = link.departure;
        Wait wait = link.fork.takeWait();
        if (wait != null) {
            wait.fail(link.departure);
        }
    }

    /** The peers that this role cannot go on without. Empty if it is free to act, or may be after a timeout. */
    List<Link> awaited() {
        if (main.addressee != null) {
            return port.wait.isTimed || main.isWithdrawing ? List.of() : List.of(main.addressee);
        }
        boolean waits = port.departure == null
                && port.state.kind == Kind.RECEIVE
                && !inbox.hasAccepted()
                && links.values().stream().allMatch(link -> link.fork == null);
        return waits ? senders().distinct().toList() : List.of();
    }

    private Stream<Link> senders() {
        return port.state.edges.stream().map(edge -> links.get(edge.peer()));
    }

    /** Ends a receive whose senders have all gone, or wait for good themselves. A failure is blamed before a quiet exit. */
    void strandIfHopeless() {
        if (hasAnyGone
                && main.isReceiving()
                && (probes.isStuck() || senders().allMatch(link -> link.departure != null))) {
            Departure cause = senders()
                    .map(link -> link.isExcused && port.wait.forks
                            ? new Departure(link.peer.name, link.state.name, true, "has left")
                            : link.departure)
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
