package org.mssr.runtime.testing;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.mssr.runtime.SessionClosedException;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.Sizes;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;

/** The stand-ins of one run. They get all the roles that are free when it is made. */
final class Cast {
    /** The families without a size that stand-ins can still join. */
    final List<Role> doors = new ArrayList<>();

    private final Run run;
    private final ProtocolTable table;
    private final Map<String, StandIn> byName = new LinkedHashMap<>();

    Cast(Run run, ProtocolTable table, Sizes sizes) {
        this.run = run;
        this.table = table;
        for (Role role : table.roles()) {
            if (role.size() != null && sizes.of(role.size()) == Sizes.UNBOUNDED) {
                doors.add(role);
            } else {
                (role.size() == null ? IntStream.of(role.index) : IntStream.rangeClosed(1, sizes.of(role.size())))
                        .mapToObj(index -> run.board.portOf(role, index))
                        .map(Port::claimIfFree)
                        .filter(Objects::nonNull)
                        .forEach(this::add);
            }
        }
    }

    private void add(Ticket first) {
        byName.put(first.port.toString(), new StandIn(run, first));
    }

    /** Null if none plays it. */
    StandIn playing(String name) {
        return byName.get(name);
    }

    List<StandIn> present() {
        return matching(StandIn::isHere);
    }

    List<StandIn> matching(Predicate<StandIn> test) {
        return byName.values().stream().filter(test).toList();
    }

    /** The one that a script names. Members of an open family join until it is among them. */
    StandIn named(String name) {
        for (Role family : List.copyOf(doors)) {
            if (name.startsWith(family + "[")
                    && name.substring(family.name.length()).matches("\\[[1-9]\\d{0,3}]")) {
                int index = Integer.parseInt(name.substring(family.name.length() + 1, name.length() - 1));
                for (int joined = 1; !byName.containsKey(name) && joined > 0 && joined <= index; ) {
                    joined = join(family);
                }
            }
        }
        if (!byName.containsKey(name)) {
            throw new IllegalArgumentException(
                    "the script names " + name + ", but the stand-ins play " + byName.keySet()
                            + (doors.isEmpty() ? "" : " and members of " + doors + ", like " + doors.get(0) + "[1]"));
        }
        return byName.get(name);
    }

    /** Returns the newcomer's index, or 0 if the test has closed the domain. */
    int join(Role family) {
        try {
            Ticket first = run.board.join(family);
            add(first);
            run.note(first.port + " joins");
            return first.port.index;
        } catch (SessionClosedException closed) {
            doors.remove(family);
            return 0;
        }
    }

    /** Closes the domains of open families, unless the test plays a member and may go on doing so. */
    boolean closeDoors() {
        List<Role> closing =
                doors.stream().filter(family -> !run.isTested(family)).toList();
        for (String domain : table.domains()) {
            if (table.membersOf(domain).stream().anyMatch(closing::contains)) {
                run.note("the domain " + domain + " is closed");
                run.board.closeUnclaimed(domain);
            }
        }
        return doors.removeAll(closing);
    }

    /** For when nothing else can happen: closes the doors, or else lets one leave that may. */
    void thin() {
        if (!closeDoors()) {
            matching(StandIn::mayStop).stream().findFirst().ifPresent(StandIn::leave);
        }
    }

    /** Only when they all wait can the session see that they wait for each other, or for one who has left. */
    void listenTogether() {
        List<Wait> waits = new ArrayList<>();
        for (StandIn standIn : matching(StandIn::isListening)) {
            waits.add(standIn.listen(false));
        }
        waits.forEach(run.board::giveUp);
    }
}
