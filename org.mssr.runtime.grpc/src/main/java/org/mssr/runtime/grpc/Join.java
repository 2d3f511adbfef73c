package org.mssr.runtime.grpc;

import java.lang.invoke.MethodHandles;
import java.net.InetSocketAddress;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.mssr.runtime.Transport;
import org.mssr.runtime.grpc.internal.Network;
import org.mssr.runtime.grpc.internal.data.Origin;
import org.mssr.runtime.spi.Roles;

/**
 * The roles that this process plays in one session, and where the others are. Of two roles that exchange messages, at
 * least one needs the other's address. If the protocol has sizes, sets or unreliable roles, that goes instead for each role
 * and the one that keeps the session, usually the server. Opening the session does not wait for them.
 */
public final class Join implements Transport {
    private final Network network;
    private final String session;
    private final List<String> roles;
    private final Map<String, InetSocketAddress> peers;

    Join(Network network, String session, List<String> roles, Map<String, InetSocketAddress> peers) {
        this.network = network;
        this.session = session;
        this.roles = roles;
        this.peers = peers;
    }

    /** A copy that also knows where a role, or a whole family, listens. */
    public Join peer(String role, String host, int port) {
        Map<String, InetSocketAddress> more = new LinkedHashMap<>(peers);
        more.put(Objects.requireNonNull(role, "role"), InetSocketAddress.createUnresolved(host, port));
        return new Join(network, session, roles, more);
    }

    /**
     * Throws {@link IllegalArgumentException} if the protocol delegates, if a payload cannot travel, if a role or an address
     * is missing, or if a host name is not valid. The host has then not joined the session.
     */
    @Override
    public Roles open(String table) {
        return open(table, Map.of());
    }

    /** The same. Peers that have other sizes are refused when they meet. */
    @Override
    public Roles open(String table, Map<String, Integer> sizes) {
        return network.open(session, table, Origin.ofThisThread(), sizes, roles, peers);
    }

    /** The same, for generated code that gives access to its payloads' classes. */
    @Override
    public Roles open(String table, Map<String, Integer> sizes, MethodHandles.Lookup types) {
        return network.open(session, table, Origin.of(types), sizes, roles, peers);
    }
}
