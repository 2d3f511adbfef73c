package org.mssr.runtime.grpc.internal;

import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.Wait;

/** A role's own port, or a fork of it that deals with one peer, and the send that it has out. Its station's lock guards it. */
final class Strand {
    final Port port;

    /** The link that its send waits on, or null. */
    Link addressee;

    boolean isWithdrawing;

    /** What its owner has closed, like "the session", or null. */
    String closed;

    Wire.Frame outgoing;

    /** Whether the receiver has the send, and has to be asked to give it back. */
    private boolean isOffered;

    Strand(Port port) {
        this.port = port;
    }

    boolean isReceiving() {
        return port.wait != null && addressee == null;
    }

    void address(Link link, Wire.Frame offer) {
        addressee = link;
        outgoing = offer;
        isOffered = false;
    }

    boolean rejectIfTooLarge() {
        Link link = addressee;
        boolean isTooLarge = outgoing.getSerializedSize() > link.maxFrameBytes;
        if (isTooLarge) {
            takeWait().reject(Frames.tooLarge(link.maxFrameBytes, link.peer));
        }
        return isTooLarge;
    }

    /** Does nothing until the receiver has joined. */
    void offer() {
        isOffered = addressee.line != null;
        addressee.send(outgoing);
    }

    boolean isOffering(Link link) {
        return isOffered && addressee == link;
    }

    /** Forgets the send, if it is one. The caller gives the wait its outcome. */
    Wait takeWait() {
        address(null, null);
        isWithdrawing = false;
        return port.wait;
    }

    /** Afterwards the wait is gone, unless its receiver has yet to answer. */
    void withdraw() {
        if (!isOffered || addressee.line == null) {
            endWithdrawn();
        } else if (!isWithdrawing) {
            isWithdrawing = true;
            addressee.restartAnswerClock();
            addressee.send(Frames.WITHDRAW);
        }
    }

    void endWithdrawn() {
        Wait wait = takeWait();
        port.wait = null;
        if (wait != null && closed != null) {
            wait.failAsClosed(closed);
        }
    }

    /** Ends a fork's wait without asking, as its peer is about to be told that it is over. */
    void abandon(String what) {
        closed = closed == null ? what : closed;
        endWithdrawn();
    }
}
