package org.mssr.runtime.grpc.internal;

import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.State;

/**
 * A role's side of a session without buffers. The receiver decides the fate of each offer, so a sender that gives up has
 * to ask, and learns either that it is withdrawn or that it was taken.
 */
final class Rendezvous extends Side {
    Rendezvous(Station station) {
        super(station);
    }

    @Override
    void send(Strand strand) {
        if (!strand.rejectIfTooLarge()) {
            strand.offer();
        }
    }

    @Override
    void joined(Link link) {
        if (port.departure == null && isSendingTo(link)) {
            send(main);
        }
        super.joined(link);
    }

    @Override
    void heed(Link link, Wire.Frame frame) throws Violation {
        switch (frame.getKindCase()) {
            case OFFER -> {
                requireNoOffer(link);
                Offer offer = link.offerIn(frame.getOffer());
                if (inbox.admit(offer)) {
                    station.decode(offer);
                }
            }
            case TAKEN, REFUSED, WITHDRAWN -> answered(link, frame);
            case WITHDRAW -> inbox.withdraw(link);
            case MOVED -> {
                requireNoOffer(link);
                link.follow(frame.getMoved());
            }
            case LEFT -> gone(link, link.departureIn(frame.getLeft()));
            default -> throw Frames.misplaced();
        }
    }

    private static void requireNoOffer(Link link) throws Violation {
        if (link.offer != null) {
            throw new Violation("went on before its message was taken");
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
            completeSend(strand);
        } else if (answer.hasTaken() || !rejectIfTooLate(strand)) {
            throw new Violation("answered against its own view");
        }
    }

    @Override
    void confirm(Offer offer, State before, State after) {
        offer.link.moveAlong(offer.edge);
        offer.link.send(Wire.Frame.newBuilder().setTaken(before.number).build());
    }

    @Override
    void gone(Link link, Departure departure) {
        inbox.discard(link);
        super.gone(link, departure);
    }

    @Override
    void release(Link link) {
        link.finish();
    }

    @Override
    boolean mayExitIn(State state) {
        return state.mayStop();
    }

    @Override
    boolean isOverdue(Link link) {
        return isSendingTo(link) && facing(link).isWithdrawing;
    }
}
