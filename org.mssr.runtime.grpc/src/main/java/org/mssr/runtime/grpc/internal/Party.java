package org.mssr.runtime.grpc.internal;

import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.spi.Turn;

/** The other end of a queue, as the wire names it. The index is 0 outside a family. */
record Party(String family, int index) {
    static Party of(Role role, int index) {
        return new Party(role.family, index == Turn.ONLY ? 0 : index);
    }

    static Party of(Port port) {
        return of(port.role, port.index);
    }

    static Party of(Wire.Message message) {
        return new Party(message.getPeer(), message.getIndex());
    }

    static Party of(Wire.Credit credit) {
        return new Party(credit.getPeer(), credit.getIndex());
    }

    Wire.Credit.Builder credit(int count) {
        return Wire.Credit.newBuilder().setPeer(family).setIndex(index).setCount(count);
    }
}
