package org.mssr.runtime.grpc.internal;

import java.net.InetSocketAddress;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.runtime.grpc.internal.data.Origin;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.Sizes;

/** Who plays what in one session, as one process sees it, and where the others are. */
final class Layout {
    private static final int LONGEST_NAME = 256;

    final String session;
    final String text;
    final ProtocolTable table;
    final Origin origin;
    final Map<String, Integer> givenSizes;
    final Sizes sizes;
    final Set<Player> played = new LinkedHashSet<>();

    private final Map<Player, InetSocketAddress> addresses = new HashMap<>();

    /** Throws {@link IllegalArgumentException} for a name or a size that does not suit the protocol. */
    Layout(
            String session,
            String text,
            Origin origin,
            Map<String, Integer> givenSizes,
            List<String> roles,
            Map<String, InetSocketAddress> peers) {
        this.session = session;
        this.text = text;
        this.origin = origin;
        this.table = ProtocolTable.parse(text);
        this.givenSizes = givenSizes;
        this.sizes = new Sizes(table, givenSizes);
        roles.forEach(name -> played.addAll(named(name)));
        if (played.isEmpty() || session.length() > LONGEST_NAME) {
            throw new IllegalArgumentException(
                    "a session needs a role to play, and a name of at most " + LONGEST_NAME + " characters");
        }
        peers.forEach((name, address) -> named(name).forEach(player -> addresses.put(player, address)));
    }

    private List<Player> named(String name) {
        Player one = Player.named(name, table);
        if (one != null && !one.isAny() && isUnbounded(one.role())) {
            throw new IllegalArgumentException(
                    "without a value for " + one.role().size().name() + ", each " + one.role()
                            + " gets its index by joining; write `" + one.role() + "`, not `" + name + "`");
        } else if (one != null && exists(one)) {
            return List.of(one);
        }
        List<Player> family = table.roles().stream()
                .filter(role -> role.family.equals(name))
                .map(Player::any)
                .toList();
        if (family.isEmpty()) {
            throw new IllegalArgumentException(table.name() + " has no role " + name + "; it has "
                    + table.roles().stream().map(this::describe).distinct().toList());
        }
        return family;
    }

    private String describe(Role role) {
        return role.size() == null || isUnbounded(role) ? role.family : role + "[1.." + sizes.of(role.size()) + "]";
    }

    boolean isUnbounded(Role role) {
        return role.size() != null && sizes.of(role.size()) == Sizes.UNBOUNDED;
    }

    /** A member of a family without a size cannot be asked for by its index. */
    boolean exists(Player player) {
        Role role = player.role();
        return role.size() == null || player.isAny() || !isUnbounded(role) && player.index() <= sizes.of(role.size());
    }

    /** All that the role stands for, which is none if they have yet to join. */
    Stream<Player> membersOf(Role role) {
        return role.size() == null
                ? Stream.of(Player.any(role))
                : IntStream.rangeClosed(1, isUnbounded(role) ? 0 : sizes.of(role.size()))
                        .mapToObj(index -> new Player(role, index));
    }

    boolean plays(Player player) {
        return played.contains(player) || played.contains(Player.any(player.role()));
    }

    void requirePlayed(Player player) {
        if (!plays(player)) {
            throw new IllegalStateException("this process has not joined `" + session + "` as "
                    + player.role().nameOf(player.index()));
        }
    }

    /** Null if it has not been given. */
    InetSocketAddress addressOf(Player player) {
        return addresses.getOrDefault(player, addresses.get(Player.any(player.role())));
    }

    static Set<Role> peersOf(Role role) {
        Set<Role> peers = new LinkedHashSet<>();
        role.states.forEach(state -> state.edges.forEach(edge -> peers.add(edge.peer())));
        return peers;
    }

    /** Whether the role is the one that members of the domain race for. */
    boolean serves(Role role, String domain) {
        List<Role> members = table.membersOf(domain);
        return members != null
                && !members.contains(role)
                && members.stream()
                        .anyMatch(member -> role.states.stream()
                                .anyMatch(state -> state.isRace()
                                        && state.edges.stream().anyMatch(edge -> edge.peer() == member)));
    }

    /** Whether every message is to or from this one role, so that nothing can happen once it has gone. */
    boolean isCentre(Role role) {
        return role.size() == null
                && table.roles().stream()
                        .allMatch(other -> other == role || Set.of(role).containsAll(peersOf(other)));
    }

    /** The role whose process keeps the session. It depends on the protocol alone, so all processes agree on it. */
    Player keeper() {
        Comparator<Role> fitness = Comparator.comparing((Role role) -> role.size() == null)
                .thenComparing(role -> !role.isUnreliable())
                .thenComparing(role -> peersOf(role).stream().anyMatch(peer -> peer.size() != null))
                .thenComparing(role -> peersOf(role).size())
                .thenComparing(role -> -role.number);
        Role keeper = table.roles().stream()
                .filter(role -> role.isUnreliable() ? isCentre(role) : !isUnbounded(role))
                .max(fitness)
                .orElseThrow(() -> new IllegalArgumentException("no role of " + table.name()
                        + " stays for the whole session, so no process can keep it; give the session its sizes, or"
                        + " the protocol a role that is not `unreliable`"));
        return keeper.size() == null ? Player.any(keeper) : new Player(keeper, 1);
    }
}
