package org.mssr.runtime.grpc.internal;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.spi.Turn;

/** This process's part of a session of fixed roles, in which each talks to its peers directly. */
public final class Membership extends Part {
    private final Map<Role, Station> stations = new LinkedHashMap<>();

    Membership(Network network, Layout layout) {
        super(network, layout);
        layout.played.forEach(player -> stations.put(player.role(), new Station(player.role(), this)));
        forEachLink((station, link) -> {
            if (network.port() < 0 && !stations.containsKey(link.peer) && !hasAddress(link)) {
                throw new IllegalArgumentException(station.port.role + " cannot reach " + link.peer
                        + ": give its address with peer(...), or let this host listen");
            }
        });
    }

    private boolean hasAddress(Link link) {
        return layout.addressOf(Player.any(link.peer)) != null;
    }

    private void forEachLink(BiConsumer<Station, Link> action) {
        stations.values().forEach(station -> station.links().forEach(link -> action.accept(station, link)));
    }

    /** Roles of this process use the same frames as any others, and so get the same checks and copies of their payloads. */
    @Override
    void connect() {
        forEachLink((station, link) -> {
            Station neighbour = stations.get(link.peer);
            Player own = Player.of(station.port);
            Player peer = Player.any(link.peer);
            if (neighbour == null) {
                dial(station.tie(link), own, peer);
            } else {
                station.attach(
                        link,
                        new LocalLine(network.clock, neighbour, neighbour.linkTo(own.role())),
                        new Peer(terms.hello(peer, own, false).getHello(), table, null),
                        null);
            }
        });
    }

    @Override
    Tie awaiting(String caller, String callee) {
        Station station = stations.get(table.role(callee));
        Role peer = table.role(caller);
        Link link = station == null || stations.containsKey(peer) ? null : station.linkTo(peer);
        return link == null ? null : station.tie(link);
    }

    /** When two roles call each other, the call of the one that the protocol names later counts. */
    @Override
    void admit(Callee call, Peer caller) {
        Wire.Hello hello = caller.hello();
        Tie tie = awaiting(hello.getFrom(), hello.getTo());
        if (tie == null) {
            call.refuseStranger(hello);
            return;
        }
        Player own = Player.any(table.role(hello.getTo()));
        Player peer = Player.any(table.role(hello.getFrom()));
        boolean isLater = own.role().number > peer.role().number;
        if (isLater
                != caller.table().role(hello.getTo()).number > caller.table().role(hello.getFrom()).number) {
            // The two versions disagree on that.
            isLater = hello.getTo().compareTo(hello.getFrom()) > 0;
        }
        if (isLater && layout.addressOf(peer) != null) {
            call.refuseCrossing();
        } else {
            call.accept(tie, caller, terms.answer(own, peer, hello));
        }
    }

    /** Whether some peer has neither joined nor been given up on. */
    public boolean expectsPeers() {
        return stations.values().stream()
                .anyMatch(station -> station.links().stream().anyMatch(station::isExpected));
    }

    @Override
    void tick() {
        stations.values().forEach(Station::tick);
        forgetIfOver();
    }

    @Override
    boolean isDelivering() {
        return stations.values().stream().anyMatch(Station::isDelivering);
    }

    @Override
    String describeRoles() {
        return stations.values().stream().map(Station::describe).collect(Collectors.joining());
    }

    @Override
    protected Turn join(Role family) {
        throw new IllegalStateException(family + " is no counted family");
    }

    @Override
    protected Port portOf(Role role, int index) {
        layout.requirePlayed(Player.any(role));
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
    void leave() {
        stations.values().forEach(Station::closeWithSession);
    }
}
