package org.mssr.runtime.internal;

import java.util.List;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.spi.Turn;

/** Brings the sends and receives of one session together. Used under the session's lock. */
final class Meetings {
    private static final Object[] NO_PAYLOAD = {};

    final Departures departures;
    private final Roster roster;
    private long offerCount;

    Meetings(Roster roster) {
        this.roster = roster;
        this.departures = new Departures(roster, this);
    }

    void begin(Wait wait) {
        Port port = wait.port;
        port.wait = wait;
        wait.sleeper = port.sleeper;
        port.sleeper = null;
        if (port.state.emptySet() != null) {
            stepAlone(wait, port.state.emptySet(), Turn.ONLY);
        } else if (wait.edge != null) {
            offer(new Offer(port, wait.edge.route(), wait, offerCount++), roster.peerOf(port, wait.edge, wait.peer));
        } else {
            Offer first = port.inbox.firstAccepted();
            if (first == null) {
                departures.endIfHopeless(wait);
            } else {
                port.inbox.remove(first);
                meet(first, port);
            }
        }
    }

    void offerGone(Port gone, Route route, Port receiver) {
        offer(new Offer(gone, route, null, offerCount++), receiver);
    }

    void offer(Offer offer, Port receiver) {
        if (receiver.isReceiving() && receiver.accepting(offer.route(), offer.sender().index) != null) {
            meet(offer, receiver);
        } else if (!endIfTooLate(offer, receiver)) {
            Wait send = offer.send();
            boolean isQueued = !receiver.inbox.isEmpty();
            receiver.inbox.add(offer);
            if (send != null) {
                send.isQueued = isQueued;
                send.offer = offer;
                send.receiver = receiver;
                departures.endIfHopeless(send);
            }
        }
    }

    private void meet(Offer offer, Port receiver) {
        Wait send = offer.send();
        Wait receive = receiver.wait;
        Port sender = offer.sender();
        Edge accepted = receiver.accepting(offer.route(), sender.index);
        List<Offer> atReceiver = receive.forks ? List.of() : receiver.endangeredBy(accepted, sender.index);
        Object[] payload = send == null ? NO_PAYLOAD : Ticket.deliver(send.payload);
        Ticket received = receive.forks
                ? receiver.fork(accepted, sender, payload)
                : receiver.advance(accepted, sender.index, payload);
        if (send == null) {
            receive.settle(received);
            offerGone(sender, offer.route().again, receiver.facing(sender));
            afterStep(receiver, atReceiver);
            return;
        }
        sender.sleeper = receive.isParked() ? receive : null;
        received.port.sleeper = send.isParked() ? send : null;
        List<Offer> atSender = sender.endangeredBy(send.edge, send.peer);
        Ticket sent = sender.advance(send.edge, send.peer, null);
        receive.settle(received);
        send.settle(sent);
        afterStep(receiver, atReceiver);
        afterStep(sender, atSender);
    }

    private void stepAlone(Wait wait, Edge edge, int peer) {
        List<Offer> endangered = wait.port.endangeredBy(edge, peer);
        wait.settle(wait.port.advance(edge, peer, NO_PAYLOAD));
        afterStep(wait.port, endangered);
    }

    private void afterStep(Port port, List<Offer> endangered) {
        endLateOffers(port, endangered);
        leaveIfDone(port);
    }

    /** Once its domain is closed, a member that has joined is done whenever it is where a newcomer would be. */
    void leaveIfDone(Port port) {
        if (port.state.kind == Kind.END) {
            departures.depart(port, Departure.finishing(port));
        } else if (roster.isUnbounded(port.role)
                && roster.shut(port.role) != null
                && port.wait == null
                && port.state.mayStop()
                && port.state.name.equals(port.start.name)) {
            departures.depart(port, roster.shut(port.role));
        }
    }

    void endLateOffers(Port receiver, List<Offer> offers) {
        for (Offer offer : offers) {
            if (receiver.inbox.contains(offer)) {
                endIfTooLate(offer, receiver);
            }
        }
    }

    /** Whether the offer is over because its receiver will never take it. */
    private boolean endIfTooLate(Offer offer, Port receiver) {
        Departure cause = obstacle(offer.sender(), offer.route(), receiver);
        if (cause == null) {
            return false;
        }
        receiver.inbox.remove(offer);
        Wait send = offer.send();
        if (send != null && receiver.hasVanished()) {
            send.isLost = true;
            stepAlone(send, send.edge, send.peer);
        } else if (send != null) {
            boolean isLast = !cause.isQuiet() || !hasOtherWay(send.port);
            send.fail(cause);
            if (isLast) {
                departures.depart(send.port, cause);
            } else {
                leaveIfDone(send.port);
            }
        }
        return true;
    }

    private boolean hasOtherWay(Port sender) {
        return sender.state.edges.stream()
                .anyMatch(edge -> roster.anyPeer(
                        sender,
                        edge,
                        true,
                        peer -> peer.hasVanished() || obstacle(sender, edge.route(), peer) == null));
    }

    private static Departure obstacle(Port sender, Route route, Port receiver) {
        return receiver.canTake(route, sender.index)
                ? receiver.departure
                : Departure.passing(receiver.toString(), receiver.state);
    }
}
