package org.mssr.runtime.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Role;

/** The ports of one session, used under its lock. A member that has joined and left is forgotten. */
final class Roster {
    /** The members of a counted family. */
    private static final class Family {
        final Map<Integer, Port> known = new HashMap<>();
        final Set<Port> present = new LinkedHashSet<>();

        /** The highest index that has had a port, and the highest that {@code join} has tried. */
        int made;

        int tried;

        /** Null while members can join. */
        Departure shut;
    }

    /** How many ports have not gone, without the forks. */
    int present;

    private final Board board;
    private final boolean hasShortcuts;
    private final Sizes sizes;
    private final List<Role> roles;
    private final Port[] singles;
    private final Family[] families;

    /** Ports that nobody has welcomed yet. */
    private final List<Port> fresh = new ArrayList<>();

    Roster(Board board, ProtocolTable table, Sizes sizes, boolean hasShortcuts) {
        this.hasShortcuts = hasShortcuts;
        this.board = board;
        this.sizes = sizes;
        this.roles = List.copyOf(table.roles());
        this.singles = new Port[roles.size()];
        this.families = new Family[roles.size()];
        for (Role role : roles) {
            if (role.size == null) {
                singles[role.number] = make(role, role.index);
            } else {
                families[role.number] = new Family();
                grow(role, isUnbounded(role) ? 0 : sizes.of(role.size));
            }
        }
    }

    private Port make(Role role, int index) {
        Port port = new Port(board, role, index, sizes);
        port.shortcut = hasShortcuts ? new Shortcut(port) : null;
        fresh.add(port);
        present++;
        return port;
    }

    boolean isUnbounded(Role role) {
        return role.size != null && sizes.of(role.size) == Sizes.UNBOUNDED;
    }

    private void grow(Role role, int upTo) {
        Family family = families[role.number];
        while (family.made < upTo) {
            Port member = make(role, ++family.made);
            family.known.put(member.index, member);
            family.present.add(member);
        }
    }

    /** The ports that have been made since the last call. */
    List<Port> takeFresh() {
        List<Port> taken = List.copyOf(fresh);
        fresh.clear();
        return taken;
    }

    /** Families of one size share their indices, so a member can be spoken to before it has joined. */
    Port port(Role role, int index) {
        if (role.size == null) {
            return singles[role.number];
        }
        Family family = families[role.number];
        if (family.shut == null) {
            grow(role, index);
        }
        Port known = family.known.get(index);
        if (known != null) {
            return known;
        }
        Port forgotten = new Port(board, role, index, sizes);
        forgotten.departure = new Departure(forgotten.toString(), forgotten.state.name, true, "has left");
        return forgotten;
    }

    /** The port with which {@code port} takes an edge. */
    Port peerOf(Port port, Edge edge, int index) {
        return port.parent != null ? port.partner : port(edge.peer(), index).facing(port);
    }

    /** Whether the test holds for a peer with which the edge can be taken. Some that have gone may be left out. */
    boolean anyPeer(Port port, Edge edge, boolean withGone, Predicate<Port> test) {
        if (port.hasOnePeer(edge) || port.cells.isListed(edge.cell())) {
            for (int index : port.peerIndices(edge)) {
                if (test.test(peerOf(port, edge, index))) {
                    return true;
                }
            }
            return false;
        }
        Family family = families[edge.peer().number];
        for (Port member : withGone ? family.known.values() : family.present) {
            if (port.cells.allows(edge, member.index) && test.test(member.facing(port))) {
                return true;
            }
        }
        return false;
    }

    /** Whether the edge is with the cell of those who have yet to join. */
    boolean isWithNewcomers(Port port, Edge edge) {
        return !port.hasOnePeer(edge) && port.cells.isUnbounded(edge.cell());
    }

    /** Why nobody can join the family, or null. */
    Departure shut(Role role) {
        return families[role.number].shut;
    }

    void shut(Role role, Departure reason) {
        families[role.number].shut = reason;
    }

    /** The first ticket of the next member that nobody has asked for, or null if there is none. */
    Ticket next(Role role) {
        Family family = families[role.number];
        while (family.tried < sizes.of(role.size)) {
            Port member = port(role, ++family.tried);
            Ticket first = member.isReserved ? null : member.claimIfFree();
            if (first != null) {
                return first;
            }
        }
        return null;
    }

    /** Those that have not gone. It must be copied if any of them may go meanwhile. */
    Collection<Port> present(Role role) {
        if (role.size != null) {
            return families[role.number].present;
        }
        return singles[role.number].departure == null ? List.of(singles[role.number]) : List.of();
    }

    /** Those of the role who have not gone, and can wait for a message from the sender. */
    List<Port> listeners(Port sender, Role role) {
        if (!sender.role.listeners.get(role)) {
            return List.copyOf(present(role));
        }
        Port twin = port(role, sender.index);
        return twin.departure == null ? List.of(twin) : List.of();
    }

    /** All that can have a wait, with their forks. */
    List<Port> everyone() {
        List<Port> all = new ArrayList<>();
        isEveryone(all::add);
        return all;
    }

    /** Whether the test holds for each of {@link #everyone}. Those outside families come first, as they are few. */
    boolean isEveryone(Predicate<Port> test) {
        Predicate<Port> withForks = port -> test.test(port)
                && (port.forks == null || port.forks.values().stream().allMatch(test));
        return Arrays.stream(singles).filter(Objects::nonNull).allMatch(withForks)
                && Arrays.stream(families)
                        .filter(Objects::nonNull)
                        .allMatch(family -> family.present.stream().allMatch(withForks));
    }

    /** The families that members can still join. */
    List<Role> joinable() {
        return roles.stream()
                .filter(role -> isUnbounded(role) && shut(role) == null)
                .toList();
    }

    /** Of a member that has joined, only a failure is kept, for those who have yet to hear of it. */
    void strike(Port port) {
        if (port.role.size != null && port.parent == null) {
            Family family = families[port.role.number];
            family.present.remove(port);
            if (isUnbounded(port.role) && (port.departure.isQuiet() || port.isExcused || port.role.isUnreliable)) {
                family.known.remove(port.index);
            }
        }
    }
}
