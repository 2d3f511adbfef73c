package org.mssr.runtime;

import java.util.function.Function;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.Switchboard;
import org.mssr.runtime.spi.Roles;

/**
 * A protocol as a value: what a payload of the sort {@code <G>} carries.
 *
 * @param <S> its sessions
 */
public final class Protocol<S extends Session> {
    private final String text;
    private final ProtocolTable table;
    private final Function<Roles, S> sessions;

    /** For generated code, which describes the protocol in {@code table}. */
    public Protocol(Function<Roles, S> sessions, String... table) {
        this.text = String.join("", table);
        this.table = ProtocolTable.parse(text);
        this.sessions = sessions;
    }

    /** The protocol's name, with its package. */
    public String name() {
        return table.name();
    }

    /** Opens a session between threads of this process. */
    public S open() {
        return sessions.apply(new Switchboard(table));
    }

    /** Opens this process's part of a session that spans several. */
    public S open(Transport transport) {
        return sessions.apply(transport.open(text));
    }

    @Override
    public String toString() {
        return name();
    }
}
