package org.mssr.runtime.internal;

import java.util.List;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.spi.Turn;

/** Brings the sends and receives of one session together. Used under the session's lock. */
final class Meetings {
    private static final Object[] NO_PAYLOAD = {};

    final Departures departures;

    /** Null in a session without buffers. */
    final Queues queues;

    private final Roster roster;
    private final Audience audience;

    Meetings(Roster roster, int buffer, Audience audience) {
        this.roster = roster;
        this.audience = audience;
        this.queues = buffer == 0 ? null : new Queues(buffer, this, audience);
        this.departures = new Departures(roster, this, audience);
    }

    void begin(Wait wait) {
        Port port = wait.port;
        port.wait = wait;
        if (port.state.emptySet() != null) {
            stepAlone(wait, port.state.emptySet(), Turn.ONLY);
        } else if (wait.edge != null) {
            send(wait, roster.peerOf(port, wait.edge, wait.peer));
        } else if (wait.source != null) {
            Pipe pipe = pipe(wait.source, port);
            Offer first = pipe == null ? null : pipe.offer;
            if (first != null && port.accepting(first.route, wait.source.index) != null) {
                first.withdraw();
                meet(first, port);
            }
        } else {
            Offer first = port.inbox.firstAccepted();
            if (first == null) {
                departures.endIfHopeless(wait);
            } else {
                first.withdraw();
                meet(first, port);
            }
        }
    }

    private Pipe pipe(Port sender, Port receiver) {
        return queues == null ? null : queues.between(sender, receiver);
    }

    private void send(Wait send, Port receiver) {
        Pipe pipe = pipe(send.port, receiver);
        if (pipe == null) {
            offer(new Offer(send.port, send.edge.route(), send, null), receiver);
        } else {
            queues.send(send, pipe);
        }
    }

    void offerGone(Port gone, Route route, Port receiver) {
        Pipe pipe = pipe(gone, receiver);
        if (pipe == null) {
            offer(new Offer(gone, route, null, null), receiver);
        } else {
            pipe.gone = route;
        }
    }

    void offer(Offer offer, Port receiver) {
        Wait send = offer.send;
        if (receiver.isReceiving() && receiver.accepting(offer.route, offer.sender.index) != null) {
            meet(offer, receiver);
        } else if (endIfTooLate(offer, receiver)) {
            return;
        } else if (send == null) {
            receiver.inbox.add(offer);
        } else if (queues != null) {
            queues.open(send, receiver);
        } else {
            send.isQueued = !receiver.inbox.isEmpty();
            send.offer = offer;
            send.receiver = receiver;
            receiver.inbox.add(offer);
            departures.endIfHopeless(send);
        }
    }

    private void meet(Offer offer, Port receiver) {
        Wait send = offer.send;
        Wait receive = receiver.wait;
        Port sender = offer.sender;
        Edge accepted = receiver.accepting(offer.route, sender.index);
        List<Offer> atReceiver = receive.forks ? List.of() : receiver.endangeredBy(accepted, sender.index);
        Object[] payload = offer.pipe != null
                ? queues.take(offer.pipe)
                : send == null ? NO_PAYLOAD : Sending.deliver(send.payload);
        if (audience.isPresent()) {
            audience.noteMessage(sender.toString(), receiver.toString(), accepted, payload);
        }
        int component = receiver.state.component;
        Ticket received = receive.forks
                ? receiver.fork(accepted, sender, payload)
                : receiver.advance(accepted, sender.index, payload);
        if (offer.pipe != null) {
            boolean isLent = receiver.state.component == component && queues.lend(offer.pipe, received.port);
            receive.settle(received);
            queues.afterTake(offer.pipe, isLent);
        } else if (send == null) {
            receive.settle(received);
            offerGone(sender, offer.route.again, receiver.facing(sender));
        } else {
            List<Offer> atSender = sender.endangeredBy(send.edge, send.peer);
            Ticket sent = sender.advance(send.edge, send.peer, null);
            receive.settle(received);
            send.settle(sent);
            afterStep(receiver, atReceiver);
            afterStep(sender, atSender);
            return;
        }
        afterStep(receiver, atReceiver);
    }

    /** A step that needs no partner. */
    void stepAlone(Wait wait, Edge edge, int peer) {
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
        for (int at = 0; at < offers.size(); at++) {
            if (offers.get(at).queue != null) {
                endIfTooLate(offers.get(at), receiver);
            }
        }
    }

    /** Whether the offer is over because its receiver will never take it. */
    private boolean endIfTooLate(Offer offer, Port receiver) {
        Departure cause = obstacle(offer.sender, offer.route, receiver);
        if (cause == null) {
            return false;
        }
        offer.withdraw();
        Wait send = offer.send;
        if (offer.pipe != null) {
            queues.drop(offer.pipe, cause);
        } else if (send != null && receiver.hasVanished()) {
            send.isLost = true;
            if (queues != null) {
                queues.noteLoss(send.port.own(), receiver.own(), 1, cause);
            }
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
