package org.mssr.runtime.grpc.internal;

import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.State;
import org.mssr.runtime.internal.Wait;

/**
 * A role's side of a buffered session. Each queue is at its receiver. A sender that has credit sends without asking, and
 * one that has none waits in its own process, so a timeout needs no answer. After one end has left, the line stays until
 * the messages on it are accounted for.
 */
final class Pipelines extends Side {
    Pipelines(Station station) {
        super(station);
    }

    @Override
    void send(Strand strand) {
        Link link = strand.addressee;
        if (!strand.rejectIfTooLarge() && window.hasRoom(link.party)) {
            window.noteSent(link.party);
            link.isLastFromFork = strand != main;
            link.queue(strand.outgoing);
            completeSend(strand);
        }
    }

    @Override
    void joined(Link link) {
        try {
            link.sendEarly();
            super.joined(link);
        } catch (Violation tooLarge) {
            station.lost(link, tooLarge.getMessage());
        }
    }

    @Override
    void heed(Link link, Wire.Frame frame) throws Violation {
        if (link.hasHeardLeft && !frame.hasReceipt()) {
            throw new Violation("went on after it had left");
        }
        switch (frame.getKindCase()) {
            case OFFER -> queued(link, link.offerIn(frame.getOffer()));
            case CREDIT -> credited(link, frame.getCredit());
            case REFUSED -> refused(link, frame.getRefused());
            case MOVED -> link.follow(frame.getMoved());
            case LEFT -> left(link, link.departureIn(frame.getLeft()));
            case RECEIPT -> link.hasReceipt = true;
            default -> throw Frames.misplaced();
        }
        if (link.hasSaidLeft) {
            release(link);
        }
    }

    private void queued(Link link, Offer offer) throws Violation {
        link.moveAlong(offer.edge);
        if (link.offer != null && link.behind.size() + 1 >= station.table.buffer()) {
            throw new Violation("sent more than its buffer holds");
        } else if (!link.hasSaidLeft && !link.isRefused && inbox.admit(offer)) {
            station.decode(offer);
        }
    }

    private void credited(Link link, Wire.Credit credit) throws Violation {
        link.follow(credit.getState());
        window.credit(link.party, credit.getCount(), null);
        if (isSendingTo(link) && !rejectIfTooLate(facing(link))) {
            send(facing(link));
        }
    }

    private void refused(Link link, int state) throws Violation {
        link.follow(state);
        Departure cause = Departure.passing(link.peer.name, link.state);
        if (!window.awaits(link.party)) {
            throw new Violation("answered what it was not asked");
        } else if (link.isLastFromFork) {
            gone(link, cause);
        } else {
            lose(link, cause);
        }
    }

    private void left(Link link, Departure departure) {
        link.hasHeardLeft = true;
        link.send(Frames.RECEIPT);
        gone(link, departure);
    }

    @Override
    void gone(Link link, Departure departure) {
        link.departure = departure;
        lose(link, departure);
        super.gone(link, departure);
    }

    /** The role has gone on as if its messages would be taken, so it is out of the protocol. A fork only ends its exchange. */
    private void lose(Link link, Departure cause) {
        boolean isStranded = window.awaits(link.party) && !link.isLastFromFork;
        link.isExcused |= window.awaits(link.party) && link.isLastFromFork;
        window.isStranded |= isStranded;
        window.lose(link.party, cause);
        if (isStranded && port.departure == null) {
            Wait wait = main.takeWait();
            if (wait != null) {
                wait.fail(cause);
            }
            depart(cause);
        }
    }

    @Override
    void confirm(Offer offer, State before, State after) {
        offer.link.owe(offer.link.party, after.number, offer.link.behind.isEmpty());
    }

    @Override
    void release(Link link) {
        boolean isNeeded =
                link.offer != null || window.awaits(link.party) && !(link.hasReceipt && station.part.isClosed());
        if (!isNeeded) {
            link.finish();
        }
    }

    /** A stream may stop after each message, and cannot wait for each to be written. Closing it does. */
    @Override
    boolean mayExitIn(State state) {
        return state.kind == Kind.END;
    }

    @Override
    boolean isOverdue(Link link) {
        return link.line != null && link.hasSaidLeft && !link.hasReceipt && window.awaits(link.party);
    }
}
