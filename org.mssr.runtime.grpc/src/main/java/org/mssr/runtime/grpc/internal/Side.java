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
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;

/**
 * One role's side of its links to its peers, used under its station's lock: its receives, forks and departures. How a
 * message gets across is left to {@link Rendezvous} and {@link Pipelines}. To its peer, a fork looks like the role itself.
 */
abstract class Side {
    final Port port;
    final Map<Role, Link> links = new LinkedHashMap<>();
    final Station station;
    final Strand main;
    final Inbox inbox;
    final Window window;
    final Probes probes = new Probes(this);
    private boolean hasAnyGone;

    Side(Station station) {
        this.station = station;
        this.port = station.port;
        this.main = new Strand(port);
        this.inbox = new Inbox(port);
        this.window = new Window(station.table.buffer());
        Layout.peersOf(port.role).forEach(peer -> links.put(peer, new Link(port.role, peer, station.table.buffer())));
    }

    /** The strand has a send that its receiver may yet take. */
    abstract void send(Strand strand);

    /** Deals with a frame that is about a message. */
    abstract void heed(Link link, Wire.Frame frame) throws Violation;

    /** Tells the sender of an offer that has just been taken from the inbox, by a role that was in {@code before}. */
    abstract void confirm(Offer offer, State before, State after);

    /** Ends the line if nothing more has to pass on it, now that one of its ends has left. */
    abstract void release(Link link);

    /** Whether a step that ends in this state returns only once its news has left the process, which may then exit. */
    abstract boolean mayExitIn(State state);

    /** Whether the peer is to answer a frame at once. */
    abstract boolean isOverdue(Link link);

    final Strand facing(Link link) {
        return link.fork == null ? main : link.fork;
    }

    private Link linkOf(Port fork) {
        return links.get(fork.partner.role);
    }

    /** Null for a fork that has ended. */
    final Strand strandOf(Port own) {
        Strand strand = own == port ? main : linkOf(own).fork;
        return strand != null && strand.port == own ? strand : null;
    }

    /** {@code offer} is null unless it is a send. */
    final void begin(Wait wait, Wire.Frame offer) {
        Strand strand = strandOf(wait.port);
        if (wait.isFlush()) {
            window.flush(wait);
        } else if (strand == null || strand.closed != null) {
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
                send(strand);
            }
        }
    }

    final boolean isSendingTo(Link link) {
        return facing(link).addressee == link;
    }

    final void withdraw(Strand strand) {
        probes.forget();
        strand.withdraw();
    }

    final void close(String what) {
        if (main.closed == null) {
            main.closed = what;
            withdraw(main);
            links.values().stream().filter(link -> link.fork != null).forEach(link -> link.fork.abandon(what));
        }
    }

    final void closeFork(Port fork) {
        Strand strand = strandOf(fork);
        if (strand != null && !fork.isBack()) {
            strand.abandon("its endpoint");
            expel(linkOf(fork), "was closed");
        }
    }

    /** What the peer has offered meanwhile goes to the race. If the handler has failed, so has the peer. */
    final void endFork(Port fork, String failure) {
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
        boolean isHere = link.departure == null;
        Departure cause = new Departure(port.role.name, link.fork.port.state.name, false, how);
        inbox.discard(link);
        sayLeft(link, cause, true);
        if (isHere) {
            gone(link, cause);
        }
    }

    /** A role that is closed while it sends leaves only once it knows in which state. */
    final void leaveIfDone() {
        if (port.departure == null && port.wait == null && (main.closed != null || port.state.kind == Kind.END)) {
            depart(
                    port.state.kind == Kind.END
                            ? Departure.finishing(port)
                            : Departure.closing(port.role.name, port.role, port.state));
        }
    }

    final void depart(Departure departure) {
        port.departure = departure;
        station.part.noteExit(port.role.name, port.state.name, departure);
        links.values().forEach(inbox::discard);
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
        if (link.line != null && !link.hasSaidLeft) {
            link.send(Wire.Frame.newBuilder().setLeft(left).build());
            link.hasSaidLeft = true;
            link.departure = link.departure == null ? cause : link.departure;
            release(link);
        }
    }

    void joined(Link link) {
        if (port.departure != null) {
            sayLeft(link);
        } else if (port.state.number != 0 && !main.isOffering(link)) {
            link.send(Wire.Frame.newBuilder().setMoved(port.state.number).build());
        }
    }

    final void received(Link link, Wire.Frame frame) throws Violation {
        switch (frame.getKindCase()) {
            case QUERY -> probes.queried(link, link.inOwnNumbers(frame.getQuery(), station.table));
            case ECHO -> probes.echoed(link, link.inOwnNumbers(frame.getEcho(), station.table));
            case HELLO -> throw new Violation("said hello twice");
            case PING, KIND_NOT_SET -> {
                // The second is a frame that a later release has added.
            }
            default -> heed(link, frame);
        }
    }

    final void decoded(Offer offer, Object[] payload) {
        offer.payload = new Parcel(List.of(), offer.link.certificate).behind(payload);
        if (offer == offer.link.offer && !takeIfAwaited(offer) && offer.isRecalled) {
            inbox.withdraw(offer.link);
        }
    }

    private boolean takeIfAwaited(Offer offer) {
        Strand strand = facing(offer.link);
        boolean isAwaited = strand.isReceiving() && offer.acceptedBy(strand.port) != null;
        if (isAwaited) {
            take(offer);
        }
        return isAwaited;
    }

    private void takeOffer(Strand strand) {
        Offer offer = strand == main ? inbox.firstReady() : linkOf(strand.port).offer;
        boolean isAccepted = offer != null && offer.acceptedBy(strand.port) != null;
        if (isAccepted && offer.payload != null) {
            take(offer);
        } else if (strand == main) {
            strandIfHopeless();
        } else if (!isAccepted && linkOf(strand.port).departure != null) {
            strandFork(linkOf(strand.port));
        }
    }

    private void take(Offer offer) {
        Link link = offer.link;
        Port own = facing(link).port;
        Edge edge = offer.acceptedBy(own);
        inbox.drop(link);
        confirm(offer, own.state, port.role.states.get(edge.target()));
        station.part.noteMessage(link.peer, link.peer.index, port, edge, offer.payload);
        if (own.wait.forks) {
            Ticket next = port.fork(edge, station.standIn(link.peer), offer.payload);
            link.fork = new Strand(next.port);
            probes.forget();
            port.wait.settle(next);
        } else {
            step(own, edge, offer.payload, link);
        }
        inbox.promote(link);
        if (link.departure != null) {
            release(link);
        }
    }

    /** Moves the strand past its send, which its receiver has or will get. */
    final void completeSend(Strand strand) {
        Link link = strand.addressee;
        Wait send = strand.takeWait();
        station.part.noteSent(send);
        step(strand.port, send.edge, null, link);
    }

    /** {@code payload} is null for a send. */
    private void step(Port own, Edge edge, Object[] payload, Link partner) {
        State before = own.state;
        Ticket next = own.advance(edge, edge.peer().index, payload);
        probes.forget();
        if (own == port && port.state.mayStop() != before.mayStop()) {
            Wire.Frame moved =
                    Wire.Frame.newBuilder().setMoved(port.state.number).build();
            links.values().stream()
                    .filter(link -> link != partner && link.fork == null && link.departure == null)
                    .forEach(link -> link.send(moved));
        }
        own.wait.settle(mayExitIn(own.state) ? station.onceFlushed(toldOf(before, own, partner, payload), next) : next);
        if (own.state.component != before.component) {
            inbox.refuseLate();
        }
    }

    /** The links with news of a step. The receiver of a rendezvous has it already. */
    private List<Link> toldOf(State before, Port own, Link partner, Object[] payload) {
        boolean isPartnerTold = payload != null || station.table.buffer() > 0;
        boolean areOthersTold = own == port && port.state.mayStop() != before.mayStop();
        List<Link> told = new ArrayList<>(areOthersTold ? links.values() : List.of(partner));
        told.removeIf(link -> link == partner && !isPartnerTold);
        return told;
    }

    /** Whether the send has failed because its receiver will never take it. */
    final boolean rejectIfTooLate(Strand strand) {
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

    /** What the peer has queued here can still be taken. */
    void gone(Link link, Departure departure) {
        link.departure = departure;
        hasAnyGone = true;
        station.part.noteRemoteExit(link.peer, link.state.name, departure);
        release(link);
        if (link.fork != null) {
            link.isExcused = true;
            if (link.offer == null || link.fork.addressee != null) {
                strandFork(link);
            } else if (link.fork.isReceiving()) {
                takeOffer(link.fork);
            }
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
    final List<Link> awaited() {
        if (main.addressee != null) {
            return port.wait.isTimed || main.isWithdrawing ? List.of() : List.of(main.addressee);
        }
        boolean waits = port.departure == null
                && port.state.kind == Kind.RECEIVE
                && !inbox.hasProspect()
                && links.values().stream().allMatch(link -> link.fork == null);
        return waits ? senders().distinct().toList() : List.of();
    }

    private Stream<Link> senders() {
        return port.state.edges.stream().map(edge -> links.get(edge.peer()));
    }

    /** Ends a receive whose senders have all gone, or wait for good themselves. A failure is blamed before a quiet exit. */
    final void strandIfHopeless() {
        if (hasAnyGone
                && main.isReceiving()
                && (probes.isStuck() || senders().allMatch(link -> link.departure != null))
                && !inbox.hasProspect()) {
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

    final void tick() {
        inbox.tick();
        if (hasAnyGone && port.state.kind == Kind.RECEIVE) {
            probes.tick();
        }
    }
}
