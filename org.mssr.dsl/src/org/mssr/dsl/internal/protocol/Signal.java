package org.mssr.dsl.internal.protocol;

import java.util.List;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.diagnostics.Origin;

/** A message of a protocol: who sends what to whom. */
public record Signal(
        RoleId sender,
        RoleId receiver,
        String label,
        List<Field> payload,
        Origin origin,
        String documentation,
        Kind kind) {
    /** The label that a receiver gets in place of a message from an unreliable role that has left. */
    public static final String GONE = "gone";

    /** Whether anybody sends the message. */
    public enum Kind {
        SENT,
        /** It can be taken whenever its sender has left. */
        GONE,
        /** The same, but only by a receiver that has not yet had the news. */
        GONE_IN_RACE
    }

    public Signal(
            RoleId sender, RoleId receiver, String label, List<Field> payload, Origin origin, String documentation) {
        this(sender, receiver, label, payload, origin, documentation, Kind.SENT);
    }

    /** One for several that look alike. A {@code gone} that any of them has to wait for can be taken again. */
    public static Signal merged(List<Signal> alike) {
        Signal first = alike.get(0);
        return first.kind == Kind.GONE_IN_RACE && alike.stream().anyMatch(signal -> signal.kind == Kind.GONE)
                ? first.as(Kind.GONE)
                : first;
    }

    public Signal as(Kind other) {
        return new Signal(sender, receiver, label, payload, origin, documentation, other);
    }

    /** Whether this is the {@code gone} of an unreliable role, which is in no view of that role. */
    public boolean isGone() {
        return kind != Kind.SENT;
    }

    public List<Sort> sorts() {
        return payload.stream().map(Field::sort).toList();
    }

    public boolean involves(RoleId role) {
        return sender.equals(role) || receiver.equals(role);
    }

    /** Like {@code price(amount: int)}. */
    public String labelAndPayload() {
        return label + (payload.isEmpty() ? "" : payloadText());
    }

    public String payloadText() {
        return payload.stream().map(Field::toString).collect(Collectors.joining(", ", "(", ")"));
    }
}
