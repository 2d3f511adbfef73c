package org.mssr.runtime.grpc.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mssr.runtime.SessionClosedException;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.spi.Turn;

/** This process's part of a session that another process keeps. Each of its roles has a seat, with a line of its own. */
final class Visit extends Part {
    final Player keeper;

    /** Those that have been asked for by name. They stay, so that none is handed out twice. */
    private final Map<Player, Seat> named = new ConcurrentHashMap<>();

    /** Those that have not ended. */
    private final Set<Seat> seats = ConcurrentHashMap.newKeySet();

    private final Set<Role> shut = ConcurrentHashMap.newKeySet();

    Visit(Network network, Layout layout, Player keeper) {
        super(network, layout);
        this.keeper = keeper;
        for (Player player : layout.played) {
            boolean mustCall = network.port() < 0 || layout.isUnbounded(player.role());
            if (mustCall && layout.addressOf(keeper) == null) {
                throw new IllegalArgumentException(player.role().nameOf(player.index()) + " cannot reach " + keeper
                        + ", whose process keeps this session: give its address with peer(\"" + keeper + "\", ...)"
                        + (layout.isUnbounded(player.role())
                                ? ""
                                : ", or let this host listen and give it this one's"));
            }
        }
    }

    /** A member of a family that is played as a whole calls only once it is asked for. Other processes may play the rest. */
    @Override
    void connect() {
        layout.played.stream().filter(player -> !player.isAny()).forEach(this::seatOf);
    }

    private Seat seatOf(Player player) {
        Seat fresh = new Seat(this, player);
        Seat known = named.putIfAbsent(player, fresh);
        return known == null ? start(fresh, player) : known;
    }

    private Seat start(Seat seat, Player player) {
        seats.add(seat);
        if (isClosed()) {
            seat.closeWithSession();
        }
        dial(seat.uplink, player, keeper);
        return seat;
    }

    void forget(Seat seat) {
        seats.remove(seat);
    }

    @Override
    protected Port portOf(Role role, int index) {
        Player player = new Player(role, role.size() == null ? role.index : index);
        layout.requirePlayed(player);
        return seatOf(player).port();
    }

    @Override
    protected Turn join(Role family) {
        Player any = Player.any(family);
        if (isClosed() || shut.contains(family)) {
            throw new SessionClosedException(
                    "no " + family + " can join: " + (isClosed() ? "the session" : "its domain") + " is closed");
        } else if (layout.plays(any) && layout.addressOf(keeper) != null) {
            return start(new Seat(this, any), any).awaitIndex();
        } else if (layout.played.stream().noneMatch(player -> player.role() == family)) {
            layout.requirePlayed(any);
        }
        return layout.membersOf(family)
                .filter(layout::plays)
                .map(member -> seatOf(member).port().claimIfFree())
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(
                        "all endpoints of " + family + " that this process plays have been handed out"));
    }

    @Override
    Tie awaiting(String caller, String callee) {
        Player player = Player.named(callee, table);
        Seat seat = player == null || !caller.equals(keeper.toString()) ? null : named.get(player);
        return seat == null ? null : seat.uplink;
    }

    @Override
    void admit(Callee call, Peer caller) {
        Player player = Player.named(caller.hello().getTo(), table);
        if (player == null
                || player.isAny()
                || !layout.exists(player)
                || !layout.plays(player)
                || !caller.hello().getFrom().equals(keeper.toString())) {
            call.refuseStranger(caller.hello());
        } else if (layout.addressOf(keeper) != null) {
            call.refuseCrossing();
        } else {
            call.accept(seatOf(player).uplink, caller, terms.answer(player, keeper, caller.hello()));
        }
    }

    /** Only a process that serves the domain closes it for everyone. */
    @Override
    public void closeUnclaimed(String domain) {
        shut.addAll(table.membersOf(domain));
        named.forEach((player, seat) -> {
            if (table.membersOf(domain).contains(player.role())) {
                seat.port().closeIfUnclaimed();
            } else if (layout.serves(player.role(), domain)) {
                seat.uplink.closeDomain(domain);
            }
        });
    }

    @Override
    void tick() {
        seats.forEach(seat -> seat.uplink.tick());
        forgetIfOver();
    }

    @Override
    boolean isDelivering() {
        return seats.stream().anyMatch(seat -> seat.uplink.isDelivering());
    }

    @Override
    String describeRoles() {
        return Stream.concat(named.values().stream(), seats.stream())
                        .distinct()
                        .limit(MOST_DESCRIBED)
                        .map(Seat::describe)
                        .sorted()
                        .collect(Collectors.joining())
                + "\n  " + keeper + " keeps the session, so its process knows of the other roles";
    }

    @Override
    void leave() {
        List<Seat> all = List.copyOf(seats);
        all.forEach(Seat::closeWithSession);
        all.forEach(Seat::awaitAnswers);
    }
}
