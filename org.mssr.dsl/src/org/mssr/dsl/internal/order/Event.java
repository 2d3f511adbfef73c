package org.mssr.dsl.internal.order;

import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.SessionNames;

/** The paper's directed event: the {@code index}-th message between an endpoint and one peer has this label. */
public record Event(Endpoint.Id endpoint, RoleId peer, String label, int index) {
    /** The same message at its other end. */
    public Event dual() {
        return new Event(new Endpoint.Id(endpoint.session(), peer), endpoint.role(), label, index);
    }

    /** What an event and its dual have in common. They happen together, so for the order they are one. */
    Event rendezvous() {
        return endpoint.role().toString().compareTo(peer.toString()) <= 0 ? this : dual();
    }

    String fields(SessionNames names) {
        return names.of(endpoint) + "[" + peer + "], " + label + ", " + index;
    }

    public String text(SessionNames names) {
        return "(" + fields(names) + ")";
    }
}
