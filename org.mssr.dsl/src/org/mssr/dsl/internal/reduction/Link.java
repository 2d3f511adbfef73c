package org.mssr.dsl.internal.reduction;

import org.mssr.dsl.internal.typing.Endpoint;

/** The way that a message takes. In a session with a buffer, each has a queue. */
public record Link(Endpoint.Id sender, Endpoint.Id receiver) {
    /** 0 for a rendezvous. */
    public int capacity() {
        return sender.session().buffer();
    }
}
