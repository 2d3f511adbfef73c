package org.mssr.runtime.internal;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.spi.Turn;

/** Says where each role is and what it waits for. Only the sentence about one wait is safe without the board's lock. */
public final class Whereabouts {
    private static final int MOST_ROLES = 50;
    private static final int MOST_NAMES = 8;

    private Whereabouts() {}

    /** A line for each port. Of very many, those that others may be waiting for come first, and the rest are counted. */
    public static String of(String heading, List<Port> ports, Function<Port, String> remark) {
        List<Port> shown = ports.size() <= MOST_ROLES
                ? ports
                : ports.stream()
                        .sorted(Comparator.comparingInt(Whereabouts::rank))
                        .limit(MOST_ROLES)
                        .toList();
        StringBuilder text = new StringBuilder(heading);
        shown.forEach(port -> text.append("\n  ").append(of(port, ports)).append(remark.apply(port)));
        if (shown.size() < ports.size()) {
            long waiting = ports.stream().filter(port -> port.waiting() != null).count()
                    - shown.stream().filter(port -> port.waiting() != null).count();
            text.append("\n  and " + (ports.size() - shown.size()) + " more, of which " + waiting + " wait");
        }
        return text.toString();
    }

    private static int rank(Port port) {
        if (port.role.index == Turn.ONLY && port.role.size == null) {
            return 0;
        }
        return port.departure == null && port.waiting() == null && !port.state.mayStop()
                ? 1
                : port.waiting() != null ? 2 : 3;
    }

    private static String of(Port port, List<Port> all) {
        Wait wait = port.waiting();
        String place =
                port + (port.parent == null ? "" : ", with " + port.partner + ",") + " in state " + port.state.name;
        if (wait != null) {
            return place + " " + doing(wait, true);
        } else if (port.departure != null) {
            return place + " is out: " + port.departure;
        } else if (port.user == null) {
            return place
                    + (port.parent == null ? " has not been handed out" : " waits for a thread to run its handler");
        }
        String duty = switch (port.state.kind) {
            case RECEIVE -> " has to receive " + choices(port, true);
            case OFFER -> " may stop, or send " + choices(port, true);
            default -> " has to send " + choices(port, true);
        };
        return place + duty + ", and is in no call. It was last on " + name(port.user) + fate(port.user, all);
    }

    /** One thread with two endpoints is the usual hang, and a dropped state the next. */
    private static String fate(Thread user, List<Port> all) {
        return all.stream()
                .filter(other -> other.waiting() != null && other.waiting().thread == user)
                .findFirst()
                .map(other -> ", which now waits as " + other)
                .orElse(user.isAlive() ? "" : ", which has ended");
    }

    /** Like "waits to send ok to Seller, on thread main". {@code withCells} names the members that are meant. */
    static String doing(Wait wait, boolean withCells) {
        String what;
        if (wait.isFlush()) {
            what = "waits until its messages are taken";
        } else if (wait.edge == null) {
            what = "waits to receive " + choices(wait.port, withCells);
        } else {
            what = (wait.pipe == null ? "waits" : "waits for room") + " to send " + wait.edge.route().label + " to "
                    + wait.edge.peer().nameOf(wait.peer);
        }
        return what + (wait.isTimed ? ", with a timeout" : "") + ", on " + name(wait.thread);
    }

    private static String choices(Port port, boolean withCells) {
        ProtocolTable.State state = port.state;
        String direction = state.kind == ProtocolTable.Kind.RECEIVE ? " from " : " to ";
        return some(
                state.edges.stream().map(edge -> edge.route().label + direction + peers(port, edge, withCells)),
                " or ");
    }

    private static String peers(Port port, Edge edge, boolean withCells) {
        if (edge.cell() == ProtocolTable.NO_CELL) {
            return edge.peer().name;
        } else if (!withCells || !port.hasOnePeer(edge) && port.cells.count(edge.cell()) > MOST_NAMES) {
            return "some " + edge.peer();
        }
        return some(port.peerIndices(edge).stream().map(edge.peer()::nameOf), ", ");
    }

    static String some(Stream<String> names, String separator) {
        List<String> all = names.filter(name -> !name.endsWith(" ")).distinct().toList();
        return all.stream().limit(MOST_NAMES).collect(Collectors.joining(separator))
                + (all.size() > MOST_NAMES ? separator + (all.size() - MOST_NAMES) + " more" : "");
    }

    /** A virtual thread usually has no name. */
    private static String name(Thread thread) {
        return thread.getName().isEmpty() ? thread.toString() : "thread \"" + thread.getName() + "\"";
    }
}
