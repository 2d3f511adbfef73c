package org.mssr.dsl.internal.protocol;

import java.util.List;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.diagnostics.Origin;

/** A message of a protocol: who sends what to whom. */
public record Signal(
        RoleId sender, RoleId receiver, String label, List<Field> payload, Origin origin, String documentation) {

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
