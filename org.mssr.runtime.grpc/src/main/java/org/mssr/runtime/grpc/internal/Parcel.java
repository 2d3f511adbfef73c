package org.mssr.runtime.grpc.internal;

import java.security.cert.X509Certificate;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.mssr.runtime.Endpoint;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.spi.Turn;

/** Goes behind the values of a payload, where generated code does not look. */
public final class Parcel {
    /** Endpoints show their turns only to their own kind. */
    private static final class Opener extends Endpoint {
        private Opener() {
            super(null);
        }

        static Turn open(Endpoint endpoint) {
            return turnOf(endpoint);
        }
    }

    /** The payload as the wire has it. */
    final List<Wire.Value> values;

    /** At a keeper, under its lock: whether the message has been taken, and whether its receiver was sent a copy. */
    boolean isTaken;

    boolean isCopied;

    /** The sender's, or null. */
    private final X509Certificate certificate;

    Parcel(List<Wire.Value> values, X509Certificate certificate) {
        this.values = values;
        this.certificate = certificate;
    }

    Object[] behind(Object[] payload) {
        Object[] whole = Arrays.copyOf(payload, payload.length + 1);
        whole[payload.length] = this;
        return whole;
    }

    static Parcel of(Object[] payload) {
        return (Parcel) payload[payload.length - 1];
    }

    /** Of the sender of the message that led to this state. With an index, of that member's part in it. */
    public static Optional<X509Certificate> certificateOf(Endpoint next, OptionalInt index) {
        Turn turn = Opener.open(next);
        return Stream.concat(Stream.of(turn), index.isEmpty() ? Stream.empty() : turn.parts().stream())
                .filter(part -> index.isEmpty() || part.senderIndex() == index.getAsInt())
                .map(part -> part instanceof Ticket ticket && ticket.trailer() instanceof Parcel parcel
                        ? parcel.certificate
                        : null)
                .filter(Objects::nonNull)
                .findFirst();
    }
}
