package org.mssr.runtime.tests;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import org.mssr.runtime.Transport;
import org.mssr.runtime.grpc.GrpcHost;
import org.mssr.runtime.grpc.Join;
import org.mssr.runtime.grpc.internal.Membership;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.spi.Roles;
import org.mssr.runtime.spi.Turn;

/** Opens a session on a host for each role or family, and hands out each endpoint from the host that plays it. */
final class Spread implements Transport, AutoCloseable {
    private final Map<String, GrpcHost> hosts = new LinkedHashMap<>();
    private final String moreRoles;
    private int sessions;

    Spread() {
        this("");
    }

    /** Adds roles to each table that nobody talks to, which decide whether the session has a keeper, and which. */
    Spread(String moreRoles) {
        this.moreRoles = moreRoles;
    }

    private record Parts(Map<String, Roles> byFamily) implements Roles {
        @Override
        public Turn claim(String role) {
            return byFamily.get(role).claim(role);
        }

        @Override
        public Turn claim(String family, int index) {
            return byFamily.get(family).claim(family, index);
        }

        @Override
        public Turn claim(String family, int index, String state) {
            return byFamily.get(family).claim(family, index, state);
        }

        @Override
        public Turn join(String family) {
            return byFamily.get(family).join(family);
        }

        @Override
        public List<Integer> indices(String family) {
            return byFamily.get(family).indices(family);
        }

        @Override
        public void closeUnclaimed(String domain) {
            byFamily.values().forEach(part -> part.closeUnclaimed(domain));
        }

        @Override
        public void close() {
            byFamily.values().forEach(Roles::close);
        }
    }

    private static GrpcHost listening() {
        try {
            return HostTestCase.withDays().listen(0).start();
        } catch (IOException noPort) {
            throw new UncheckedIOException(noPort);
        }
    }

    @Override
    public Roles open(String table) {
        return open(table, Map.of());
    }

    /** Every host knows every address, so the calls cross. */
    @Override
    public Roles open(String given, Map<String, Integer> sizes) {
        String table = given + moreRoles;
        List<String> families = ProtocolTable.parse(table).roles().stream()
                .map(role -> role.family)
                .distinct()
                .toList();
        families.forEach(family -> hosts.computeIfAbsent(family, key -> listening()));
        String name = "s" + ++sessions;
        Map<String, Roles> parts = new LinkedHashMap<>();
        for (String family : families) {
            Join join = hosts.get(family).join(name, family);
            for (String peer : families) {
                join = join.peer(peer, "localhost", hosts.get(peer).port());
            }
            parts.put(family, join.open(table, sizes));
        }
        while (parts.values().stream().anyMatch(part -> part instanceof Membership direct && direct.expectsPeers())) {
            LockSupport.parkNanos(1_000_000);
        }
        return new Parts(parts);
    }

    @Override
    public void close() {
        // A keeper may wait for the others.
        hosts.values().stream()
                .map(host -> CompletableFuture.runAsync(host::close, work -> new Thread(work).start()))
                .toList()
                .forEach(CompletableFuture::join);
    }
}
