package org.mssr.runtime.internal;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.Size;
import org.mssr.runtime.internal.ProtocolTable.State;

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

    private static final Pattern MEMBER = Pattern.compile("([^\\[]+)\\[(\\d{1,9})]");

    final Version built;
    final Version other;

    /** The sizes of {@code built} that have the value of one of {@code other}'s in every session. */
    final Map<Size, Size> ties = new IdentityHashMap<>();

    /** The routes that start in an offer, in both versions. */
    private final Set<Route> offered = new HashSet<>();

    /** For each role of {@code other}, the senders of each label. */
    private final Map<Role, Map<String, List<Role>>> senders = new HashMap<>();

    private final Map<Route, Boolean> staysOpen = new HashMap<>();
    private final Map<Role, Optional<Difference>> verdicts = new HashMap<>();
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
        return new Compatibility(built, other).check(role);
    }

    /** The same for two roles that meet, and each follow their own version. */
    public static Optional<Difference> ofPeers(String oneRole, Version one, String twoRole, Version two) {
        return meet(oneRole, new Compatibility(one, two), twoRole, new Compatibility(two, one));
    }

    /** Whether a role that stays as it is can still meet each of its peers once they are built from {@code now}. */
    public static Optional<Difference> ofUpgrade(String role, Version old, Version now) {
        Compatibility inNew = new Compatibility(old, now);
        Compatibility inOld = new Compatibility(now, old);
        return inNew.check(role)
                .or(() -> peersOf(named(now.table(), role)).stream()
                        .flatMap(peer -> meet(role, inNew, peer, inOld).stream())
                        .findFirst());
    }

    /**
     * If one of the two meets every role, all are compared with its version, and that is enough. Otherwise each has to
     * be safe in the other's, and so do the roles that one of them never meets, which no handshake may ever compare.
     */
    private static Optional<Difference> meet(String one, Compatibility inTwo, String two, Compatibility inOne) {
        boolean oneMeetsAll = strangers(inTwo.built, one, inTwo.built).findAny().isEmpty();
        boolean twoMeetsAll = strangers(inOne.built, two, inOne.built).findAny().isEmpty();
        if (oneMeetsAll != twoMeetsAll) {
            return twoMeetsAll ? inTwo.check(one) : inOne.check(two);
        }
        return inTwo.check(one)
                .or(() -> inOne.check(two))
                .or(() -> inTwo.check(strangers(inTwo.built, two, inTwo.other))
                        .filter(first -> inOne.check(strangers(inOne.built, one, inOne.other))
                                .isPresent()));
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

    private static Set<String> peersOf(List<Role> roles) {
        Set<String> peers = new LinkedHashSet<>();
        roles.forEach(role -> role.states.forEach(state -> state.edges.forEach(edge -> peers.add(edge.peer().name))));
        return peers;
    }

    /** The roles of one version with which a role, as {@code its} version has it, exchanges no message. */
    private static Stream<String> strangers(Version among, String name, Version its) {
        List<Role> roles = named(its.table(), name);
        Set<String> met = peersOf(roles);
        if (roles.size() == 1 && roles.get(0).size == null) {
            met.add(roles.get(0).name);
        }
        return among.table().roles().stream()
                .filter(role -> !met.contains(role.name) && !met.contains(role.family))
                .map(role -> role.name);
    }

    /** The roles that a name stands for. A member of a counted family stands for the family. */
    public static List<Role> named(ProtocolTable table, String name) {
        Role exact = table.role(name);
        if (exact != null) {
            return List.of(exact);
        }
        Matcher member = MEMBER.matcher(name);
        Role family = member.matches() ? table.role(member.group(1)) : null;
        if (family != null) {
            return has(family, Integer.parseInt(member.group(2))) ? List.of(family) : List.of();
        }
        return table.roles().stream().filter(role -> role.family.equals(name)).toList();
    }

    private static boolean has(Role family, int index) {
        return family.size != null && index > 0 && (family.size.isOpen() || index <= family.size.least());
    }

    private Optional<Difference> check(Stream<String> names) {
        return names.map(this::check).flatMap(Optional::stream).findFirst();
    }

    /** Any other capacity adds deadlocks to some programs, whether it is larger or smaller. */
    private Optional<Difference> check(String name) {
        List<Role> roles = named(built.table(), name);
        if (built.table().buffer() != other.table().buffer()) {
            return Optional.of(new Difference(bufferOf(built) + ", but " + bufferOf(other)));
        } else if (roles.isEmpty()) {
            return Optional.of(new Difference(built + " has no role " + name));
        }
        return roles.stream()
                .flatMap(role -> verdicts.computeIfAbsent(role, this::check).stream())
                .findFirst();
    }

    private static String bufferOf(Version version) {
        int buffer = version.table().buffer();
        return version + " has " + (buffer == 0 ? "no buffer" : "`buffer " + buffer + "`");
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
        int highest = role.size == null ? role.index : role.size.isOpen() ? Sizes.UNBOUNDED : role.size.least();
        return family != null && has(family, highest) ? family : null;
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

    /** Whether the receiver of an offer of {@code other} never stops, and can come to take it from each state. */
    boolean staysOpen(Route route) {
        return staysOpen.computeIfAbsent(route, key -> {
            List<State> states = route.receiver.states;
            Set<Integer> taking =
                    route.takers.stream().map(state -> state.component).collect(Collectors.toSet());
            Set<Integer> left = new HashSet<>();
            for (State state : states) {
                state.edges.stream()
                        .flatMap(edge -> edge.outcomes().stream())
                        .filter(outcome -> spend(1) && states.get(outcome.target()).component != state.component)
                        .forEach(outcome -> left.add(state.component));
            }
            // Every state leads to a component that is never left.
            return spend(states.size())
                    && states.stream()
                            .allMatch(state -> !state.mayStop()
                                    && (left.contains(state.component) || taking.contains(state.component)));
        });
    }

    /** False once the comparison has taken more work than the tables' sizes justify. */
    boolean spend(long amount) {
        work -= work < 0 ? 0 : amount;
        return work >= 0;
    }
}
