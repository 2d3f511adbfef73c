package org.mssr.runtime.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.Size;
import org.mssr.runtime.internal.ProtocolTable.State;
import org.mssr.runtime.spi.Turn;

/**
 * Decides whether a role that was built from one version of a protocol is safe in a session of another: whether all
 * that it can do there, a program built from the other could do too. So a session is safe if all its roles are safe in
 * one version. The names of protocols, states, domains and sizes play no part. What cannot be decided is a difference.
 *
 * <p>The caller has to see to it that an open size has the same value on both sides.
 */
public final class Compatibility {
    private static final long LEAST_WORK = 2_000_000;

    /** Enough for a table to be compared with itself, whatever its size. */
    private static final long WORK_PER_EDGE = 64;

    final Version built;
    final Version other;

    /** The sizes of {@code built} that have the value of one of {@code other}'s in every session. */
    final Map<Size, Size> ties = new IdentityHashMap<>();

    /** The routes that start in an offer, in both versions. */
    private final Set<Route> offered = new HashSet<>();

    /** For each role of {@code other}, the senders of each label. */
    private final Map<Role, Map<String, List<Role>>> senders = new HashMap<>();

    private long work = LEAST_WORK;

    private Compatibility(Version built, Version other) {
        this.built = built;
        this.other = other;
        Set<Size> taken = new HashSet<>();
        for (Role role : built.table().roles()) {
            Role twin = other.table().role(role.name);
            if (twin != null
                    && areAlike(role.size, twin.size)
                    && !ties.containsKey(role.size)
                    && taken.add(twin.size)) {
                ties.put(role.size, twin.size);
            }
        }
        Stream.of(built, other)
                .flatMap(version -> version.table().roles().stream())
                .forEach(role -> role.states.forEach(state -> note(role, state)));
    }

    /**
     * The first thing that makes a role unsafe in a session that follows {@code other}.
     *
     * @param role like {@code Server}, {@code Client[2]}, or {@code Client} for all members
     */
    public static Optional<Difference> of(String role, Version built, Version other) {
        return new Compatibility(built, other).check(Stream.of(role));
    }

    /**
     * The same for two roles that each follow their own version. Each has to be safe in the other's. Roles that one of
     * the two never meets have to be safe in its version too, since no handshake may ever compare them.
     */
    public static Optional<Difference> ofPeers(String oneRole, Version one, String twoRole, Version two) {
        Compatibility inTwo = new Compatibility(one, two);
        Compatibility inOne = new Compatibility(two, one);
        return inTwo.check(Stream.of(oneRole))
                .or(() -> inOne.check(Stream.of(twoRole)))
                .or(() -> inTwo.check(inTwo.strangersTo(twoRole))
                        .filter(first -> inOne.check(inOne.strangersTo(oneRole)).isPresent()));
    }

    private static boolean areAlike(Size one, Size two) {
        return one != null
                && two != null
                && one.isOpen() == two.isOpen()
                && (one.isOpen() || one.least() == two.least());
    }

    private void note(Role role, State state) {
        work += WORK_PER_EDGE * (1 + state.edges.size());
        for (Edge edge : state.kind == Kind.RECEIVE ? List.<Edge>of() : state.edges) {
            senders.computeIfAbsent(edge.peer(), key -> new HashMap<>())
                    .computeIfAbsent(edge.route().label, key -> new ArrayList<>())
                    .add(role);
            if (state.kind == Kind.OFFER) {
                offered.add(edge.route());
            }
        }
    }

    /** The roles of {@code built} that a role of {@code other} exchanges no message with. */
    private Stream<String> strangersTo(String name) {
        Set<String> met = new HashSet<>();
        for (Role role : named(other.table(), name)) {
            role.states.forEach(state -> state.edges.forEach(edge -> met.add(edge.peer().name)));
            if (role.size == null) {
                met.add(role.name);
            }
        }
        return built.table().roles().stream()
                .filter(role -> !met.contains(role.name) && !met.contains(role.family))
                .map(role -> role.name);
    }

    private static List<Role> named(ProtocolTable table, String name) {
        Role exact = table.role(name);
        return exact != null
                ? List.of(exact)
                : table.roles().stream()
                        .filter(role -> role.family.equals(name) || role.size != null && name.startsWith(role + "["))
                        .toList();
    }

    private Optional<Difference> check(Stream<String> names) {
        return names.map(this::check).flatMap(Optional::stream).findFirst();
    }

    private Optional<Difference> check(String name) {
        List<Role> roles = named(built.table(), name);
        if (roles.isEmpty()) {
            return Optional.of(new Difference(built + " has no role " + name));
        }
        return roles.stream().map(this::check).flatMap(Optional::stream).findFirst();
    }

    private Optional<Difference> check(Role role) {
        Role twin = twinOf(role);
        if (twin != null) {
            return check(role, twin);
        } else if (role.size == null || role.size.isOpen() || other.table().role(role.nameOf(1)) == null) {
            return Optional.of(
                    new Difference(other + " has no role " + role + (role.size == null ? "" : range(role.size))));
        }
        for (int index = 1; index <= role.size.least(); index++) {
            Role member = other.table().role(role.nameOf(index));
            Optional<Difference> difference = member == null
                    ? Optional.of(new Difference(other + " has no role " + role.nameOf(index)))
                    : check(role, member);
            if (difference.isPresent()) {
                return difference;
            }
        }
        return Optional.empty();
    }

    /** The role of {@code other} that has a place for this one, or for each of its members. */
    private Role twinOf(Role role) {
        Role same = other.table().role(role.name);
        if (role.size == null && same != null) {
            return same.size == null ? same : null;
        }
        Role family = other.table().role(role.family);
        if (family == null || family.size == null || role.size == null && role.index == Turn.ONLY) {
            return null;
        }
        int highest = role.size == null ? role.index : role.size.isOpen() ? Sizes.UNBOUNDED : role.size.least();
        return highest > 0 && (family.size.isOpen() || highest <= family.size.least()) ? family : null;
    }

    private static String range(Size size) {
        return "[1.." + (size.isOpen() ? size.name() + "] of any size" : size.least() + "]");
    }

    private Optional<Difference> check(Role role, Role twin) {
        if (role.isUnreliable && !twin.isUnreliable) {
            return Optional.of(new Difference(role + " may vanish in " + built + ", but is reliable in " + other));
        } else if (role.size != null && role.size.isJoinable() && (twin.size == null || !twin.size.isJoinable())) {
            return Optional.of(
                    new Difference(role + " may join a running session in " + built + ", but not in " + other));
        }
        return new Comparison(this, role, twin).run();
    }

    /** A table of version 1 does not mark its races, but the senders' offers give them away. */
    boolean isRace(State state) {
        return state.isRace
                || state.edges.stream().anyMatch(edge -> edge.names() == null && offered.contains(edge.route()));
    }

    /** Whether the peer of an edge of {@code built} ever sends that label to a role of {@code other}. */
    boolean isEverSent(Edge edge, Role receiver) {
        Role peer = edge.peer();
        List<Role> all = senders.getOrDefault(receiver, Map.of()).getOrDefault(edge.route().label, List.of());
        return !spend(all.size())
                || all.stream()
                        .anyMatch(sender -> sender.family.equals(peer.family)
                                && (sender.index == peer.index || sender.size != null || peer.size != null));
    }

    /** False once the comparison has taken more work than the tables' sizes justify. */
    boolean spend(long amount) {
        work -= work < 0 ? 0 : amount;
        return work >= 0;
    }
}
