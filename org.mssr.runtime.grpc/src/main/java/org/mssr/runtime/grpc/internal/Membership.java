package org.mssr.runtime.grpc.internal;

import com.google.protobuf.ByteString;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.mssr.runtime.internal.Claims;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.spi.Turn;

/** This process's part of one session. */
public final class Membership extends Claims {
    private static final int LONGEST_NAME = 256;

    final String session;

    private final Network network;
    private final ByteString fingerprint;
    private final Map<Role, Station> stations = new LinkedHashMap<>();
    private final Map<Role, InetSocketAddress> addresses = new HashMap<>();
    private volatile boolean isClosed;

    Membership(
            Network network, String session, String text, List<String> played, Map<String, InetSocketAddress> peers) {
        super(plain(ProtocolTable.parse(text)), Map.of());
        this.network = network;
        this.session = session;
        this.fingerprint = sha256(table.inVersion1());
        Set<Role> own = played.stream()
                .flatMap(name -> named(name).stream())
                .collect(Collectors.toCollection(LinkedHashSet::new));
        if (own.isEmpty() || session.length() > LONGEST_NAME) {
            throw new IllegalArgumentException(
                    "a session needs a role to play, and a name of at most " + LONGEST_NAME + " characters");
        }
        Payloads payloads = new Payloads(table, own, network.settings.codecs());
        own.forEach(role ->
                stations.put(role, new Station(role, sizes, table.roles().size(), payloads, network, this::isClosed)));
        peers.forEach((name, address) -> {
            InetSocketAddress allowed = network.allowed(address);
            named(name).forEach(role -> addresses.put(role, allowed));
        });
        forEachLink((station, link) -> {
            if (network.port() < 0 && !own.contains(link.peer) && !addresses.containsKey(link.peer)) {
                throw new IllegalArgumentException(station.port.role + " cannot reach " + link.peer
                        + ": give its address with peer(...), or let this host listen");
            }
        });
    }

    private static ProtocolTable plain(ProtocolTable table) {
        if (table.inVersion1() == null) {
            throw new IllegalArgumentException(
                    table.name() + " has an open size, a set or an unreliable role, which gRPC does not carry");
        }
        return table;
    }

    private static ByteString sha256(String text) {
        try {
            return ByteString.copyFrom(
                    MessageDigest.getInstance("SHA-256").digest(text.getBytes(StandardCharsets.UTF_8)));
        } catch (NoSuchAlgorithmException everyJavaHasIt) {
            throw new IllegalStateException(everyJavaHasIt);
        }
    }

    private List<Role> named(String name) {
        List<Role> roles = table.roles().stream()
                .filter(role -> role.name.equals(name) || role.family.equals(name))
                .toList();
        if (roles.isEmpty()) {
            throw new IllegalArgumentException(table.name() + " has no role " + name + "; it has "
                    + table.roles().stream().map(role -> role.family).distinct().toList());
        }
        return roles;
    }

    private void forEachLink(BiConsumer<Station, Link> action) {
        stations.values().forEach(station -> station.links().forEach(link -> action.accept(station, link)));
    }

    /** Roles of this process use the same frames as any others, and so get the same checks and copies of their payloads. */
    void connect() {
        forEachLink((station, link) -> {
            Station neighbour = stations.get(link.peer);
            if (neighbour != null) {
                station.attach(
                        link,
                        new LocalLine(network.clock, neighbour, neighbour.linkTo(station.port.role)),
                        hello(link.peer, station.port.role).getHello(),
                        null);
            } else if (addresses.containsKey(link.peer)) {
                new Dialer(network, this, station, link, addresses.get(link.peer)).dial();
            }
        });
    }

    Wire.Frame hello(Role from, Role to) {
        return Wire.Frame.newBuilder()
                .setHello(Wire.Hello.newBuilder()
                        .setSession(session)
                        .setProtocol(table.name())
                        .setFingerprint(fingerprint)
                        .setFrom(from.name)
                        .setTo(to.name)
                        .setMaxFrameBytes(network.settings.maxFrameBytes())
                        .setPatienceMillis(network.settings.patienceMillis()))
                .build();
    }

    /** How a peer's protocol differs from this one, or null. */
    String mismatchIn(Wire.Hello hello) {
        return hello.getFingerprint().equals(fingerprint)
                ? null
                : "the protocols differ: " + Violation.tamed(hello.getFrom()) + " has "
                        + describe(Violation.tamed(hello.getProtocol()), hello.getFingerprint()) + ", and "
                        + Violation.tamed(hello.getTo()) + " has " + describe(table.name(), fingerprint);
    }

    private static String describe(String protocol, ByteString hash) {
        return protocol + " #"
                + HexFormat.of()
                        .formatHex(hash.substring(0, Math.min(4, hash.size())).toByteArray());
    }

    /** Null unless this process plays that role. */
    Station stationOf(String role) {
        return stations.get(table.role(role));
    }

    /** Null unless the station's role has such a peer in another process. */
    Link remoteLink(Station station, String peer) {
        Role role = table.role(peer);
        return stations.containsKey(role) ? null : station.linkTo(role);
    }

    /** When two roles call each other, the call of the one that the protocol names later counts. */
    boolean callsInstead(Station station, Link link) {
        return addresses.containsKey(link.peer) && station.port.role.number > link.peer.number;
    }

    boolean isClosed() {
        return isClosed;
    }

    /** Whether some peer has neither joined nor been given up on. */
    public boolean expectsPeers() {
        return stations.values().stream()
                .anyMatch(station -> station.links().stream().anyMatch(station::isExpected));
    }

    void tick() {
        stations.values().forEach(Station::tick);
    }

    @Override
    protected Turn join(Role family) {
        throw new IllegalStateException(family + " is no counted family");
    }

    @Override
    protected Port portOf(Role role, int index) {
        if (!stations.containsKey(role)) {
            throw new IllegalStateException("this process has not joined `" + session + "` as " + role);
        }
        return stations.get(role).port;
    }

    /** A member of another process counts as unclaimed if it has not joined. */
    @Override
    public void closeUnclaimed(String domain) {
        Set<Role> members = new HashSet<>(table.membersOf(domain));
        members.stream()
                .filter(stations::containsKey)
                .forEach(member -> stations.get(member).closeIfUnclaimed());
        forEachLink((station, link) -> {
            if (members.contains(link.peer) && !members.contains(station.port.role)) {
                station.stopExpecting(link);
            }
        });
    }

    @Override
    public void close() {
        isClosed = true;
        stations.values().forEach(Station::closeWithSession);
        network.forget(this);
    }
}
