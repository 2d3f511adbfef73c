package org.mssr.runtime.internal;

/** A message that waits to be taken: that of a send, the first in a pipe, or else a {@code gone}, which nobody sends. */
public final class Offer {
    final Port sender;
    final Route route;
    final Wait send;
    final Pipe pipe;

    /** Its place in an inbox. The number rises with each offer there, so that the oldest is served first. */
    Inbox.Queue queue;

    Offer previous;
    Offer next;
    long number;

    Offer(Port sender, Route route, Wait send, Pipe pipe) {
        this.sender = sender;
        this.route = route;
        this.send = send;
        this.pipe = pipe;
    }

    /** Null unless a sender waits for this offer. */
    public Wait send() {
        return send;
    }

    /** Takes it out of its inbox, if it is in one. */
    void withdraw() {
        if (queue != null) {
            queue.remove(this);
        }
    }
}
