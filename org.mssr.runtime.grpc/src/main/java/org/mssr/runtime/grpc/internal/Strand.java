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

    private Wire.Frame outgoing;

    Strand(Port port) {
        this.port = port;
    }

    boolean isReceiving() {
        return port.wait != null && addressee == null;
    }

    void address(Link link, Wire.Frame offer) {
        addressee = link;
        outgoing = offer;
    }

    void transmit() {
        Link link = addressee;
        if (outgoing.getSerializedSize() > link.maxFrameBytes) {
            takeWait().reject(Frames.tooLarge(link.maxFrameBytes, link.peer));
        } else {
            link.send(outgoing);
        }
    }

    /** Forgets the send, if it is one. The caller gives the wait its outcome. */
    Wait takeWait() {
        address(null, null);
        isWithdrawing = false;
        return port.wait;
    }

    /** Afterwards the wait is gone, unless its receiver has yet to answer. */
    void withdraw() {
        if (addressee == null || addressee.line == null) {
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
