package org.mssr.runtime.grpc.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.mssr.runtime.internal.Port;

/**
 * The offers that wait for one role, oldest first. Of a sender's queue only the first is here, so senders take turns. Its
 * station's lock guards it.
 */
final class Inbox {
    private final Port port;
    private final Deque<Offer> offers = new ArrayDeque<>();

    Inbox(Port port) {
        this.port = port;
    }

    /** False if the role has gone past the offer, and has refused it. */
    boolean admit(Offer offer) {
        Link link = offer.link;
        if (link.offer != null) {
            link.behind.add(offer);
        } else if (isLate(offer)) {
            refuse(link);
            return false;
        } else {
            link.offer = offer;
            offers.add(offer);
        }
        return true;
    }

    private boolean isLate(Offer offer) {
        return offer.route == null || !offer.route.canBeTakenFrom(port.state);
    }

    /** Puts the next of the peer's queue on offer, after the first has been taken. */
    void promote(Link link) {
        if (!link.behind.isEmpty()) {
            admit(link.behind.remove());
        }
    }

    /** Removes the peer's first offer. Returns whether it had one. */
    boolean drop(Link link) {
        Offer offer = link.offer;
        link.offer = null;
        return offer != null && offers.remove(offer);
    }

    /** Removes them all. */
    void discard(Link link) {
        drop(link);
        link.behind.clear();
        link.undecoded.clear();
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

    /** Whether there is an offer that the role can take: now, once it is decoded, or after its sender's fork. */
    boolean hasProspect() {
        return offers.stream().anyMatch(offer -> offer.acceptedBy(port) != null || offer.link.fork != null);
    }

    private void refuse(Link link) {
        discard(link);
        link.isRefused = true;
        link.send(Wire.Frame.newBuilder().setRefused(port.state.number).build());
    }

    /** Refuses the offers that the role has gone past. */
    void refuseLate() {
        List.copyOf(offers).stream().filter(this::isLate).forEach(offer -> refuse(offer.link));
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
        if (link.offer != null) {
            discard(link);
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
