package org.mssr.runtime.grpc.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.mssr.runtime.internal.Port;

/** The offers that wait for one role, oldest first. Its station's lock guards it. */
final class Inbox {
    private final Port port;
    private final Deque<Offer> offers = new ArrayDeque<>();

    Inbox(Port port) {
        this.port = port;
    }

    void add(Offer offer) {
        offer.link.offer = offer;
        offers.add(offer);
    }

    /** Returns whether the peer had an offer here. */
    boolean drop(Link link) {
        Offer offer = link.offer;
        link.offer = null;
        return offer != null && offers.remove(offer);
    }

    void clear() {
        offers.forEach(offer -> offer.link.offer = null);
        offers.clear();
    }

    /** The offer that the role can take now, or null. */
    Offer firstReady() {
        for (Offer offer : offers) {
            if (offer.payload != null && offer.acceptedBy(port) != null) {
                return offer;
            }
        }
        return null;
    }

    /** Whether there is an offer that the role can take, now or once it is decoded. */
    boolean hasAccepted() {
        return offers.stream().anyMatch(offer -> offer.acceptedBy(port) != null);
    }

    void refuse(Link link) {
        link.send(Wire.Frame.newBuilder().setRefused(port.state.number).build());
    }

    /** Refuses the offers that the role has gone past. */
    void refuseLate() {
        for (Offer offer : List.copyOf(offers)) {
            if (!offer.route.canBeTakenFrom(port.state) && drop(offer.link)) {
                refuse(offer.link);
            }
        }
    }

    /** A codec gets a moment to finish, so that a send with no time to wait still meets a receiver that waits. */
    void withdraw(Link link) {
        if (link.offer != null && link.offer.payload == null) {
            link.offer.isRecalled = true;
        } else {
            giveBack(link);
        }
    }

    private void giveBack(Link link) {
        if (drop(link)) {
            link.send(Frames.WITHDRAWN);
        }
    }

    void tick() {
        for (Offer offer : List.copyOf(offers)) {
            if (offer.isRecalled && ++offer.ticksSinceRecall > 1) {
                giveBack(offer.link);
            }
        }
    }
}
