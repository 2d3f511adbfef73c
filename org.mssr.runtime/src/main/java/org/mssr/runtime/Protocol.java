package org.mssr.runtime;

import java.lang.invoke.MethodHandles;
import java.util.Map;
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

    /** Null if the generated code gives none. */
    private final MethodHandles.Lookup types;

    /** For generated code, which describes the protocol in {@code table}. */
    public Protocol(Function<Roles, S> sessions, String... table) {
        this(null, sessions, table);
    }

    /** The same, with the generated code's access to the Java types of its payloads. */
    public Protocol(MethodHandles.Lookup types, Function<Roles, S> sessions, String... table) {
        this.types = types;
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
        return openWith(Map.of());
    }

    /**
     * The same, with a value for each open size by the name of its constant. That of an open family may be left out.
     *
     * @throws IllegalArgumentException if a size is missing, unknown or below its least
     */
    public S openWith(Map<String, Integer> sizes) {
        return sessions.apply(new Switchboard(table, sizes));
    }

    /** Opens this process's part of a session that spans several. */
    public S open(Transport transport) {
        return openWith(transport, Map.of());
    }

    /** The same, with sizes as for {@link #openWith(Map)}. */
    public S openWith(Transport transport, Map<String, Integer> sizes) {
        Map<String, Integer> copy = Map.copyOf(sizes);
        return sessions.apply(types == null ? transport.open(text, copy) : transport.open(text, copy, types));
    }

    @Override
    public String toString() {
        return name();
    }
}
