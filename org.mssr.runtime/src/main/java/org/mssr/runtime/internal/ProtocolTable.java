package org.mssr.runtime.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.mssr.runtime.spi.Turn;

/**
 * The views of a protocol, read from the text that the generator writes into a session class. {@link TableReader} has
 * the format.
 *
 * <p>A <em>counted</em> family has one view for all its members. In each state, a role has the indices of every size
 * parted into {@link Cells}, and an edge with a member says from which cell it comes and where each cell goes. A table
 * without sizes has no cells.
 */
public final class ProtocolTable {
    public static final int NO_CELL = -1;

    /** What a role does in a state. An offer is a send that it may also leave out. */
    public enum Kind {
        END,
        SEND,
        OFFER,
        RECEIVE
    }

    /** An edge's place in a message to or from a set. An empty one has no peer, and is taken at once. */
    public enum Part {
        NONE,
        FIRST,
        LATER,
        EMPTY
    }

    /** The indices 1..N of counted families. Unless it is open, N is {@code least}. A joinable size needs no N. */
    public record Size(String name, int number, int least, boolean isOpen, boolean isJoinable) {}

    /** {@code count} stops at {@link #many}. The cell of the role's own index holds no other. */
    public record Cell(Size size, int count, boolean isOwn) {}

    /** Whoever has a view: a role, a counted family, or one member of another family. Only the last has an index. */
    public static final class Role {
        public final String name;
        public final String family;
        public final int index;
        public final int number;
        public final List<State> states = new ArrayList<>();

        /** The roles that can wait for a message from this one, and whether only from the member with their index. */
        final Map<Role, Boolean> listeners = new LinkedHashMap<>();

        /** The routes on which others learn that this one has gone. */
        final Set<Route> goneRoutes = new LinkedHashSet<>();

        final Prospects prospects = new Prospects(this);
        int[] starts = {0};
        Size size;
        boolean isUnreliable;

        Role(String name, int number) {
            int bracket = name.indexOf('[');
            this.name = name;
            this.family = bracket < 0 ? name : name.substring(0, bracket);
            this.index = bracket < 0 ? Turn.ONLY : Integer.parseInt(name.substring(bracket + 1, name.length() - 1));
            this.number = number;
        }

        /** Null unless this is a counted family. */
        public Size size() {
            return size;
        }

        public boolean isUnreliable() {
            return isUnreliable;
        }

        /** Like {@code Client[3]} for a counted family, whose members the index tells apart. */
        public String nameOf(int member) {
            return size == null || member == Turn.ONLY ? name : name + "[" + member + "]";
        }

        @Override
        public String toString() {
            return name;
        }
    }

    /** One state of a view. Its name is that of its Java class, which it may share with others. */
    public static final class State {
        public final Kind kind;
        public final String name;
        public final int component;
        public final int number;
        public final List<Edge> edges = new ArrayList<>();
        public final List<Cell> cells = new ArrayList<>(0);

        /** The cells that make up each set or index that the user can read. */
        final Map<String, int[]> statics = new HashMap<>(0);

        /** By the name that generated code uses, and then by the index of the peer's role. */
        final Map<String, Map<Integer, List<Edge>>> byMessage = new HashMap<>(2);

        final Map<Route, List<Edge>> byRoute = new IdentityHashMap<>(2);

        /** What it accepts, by {@link Route#queue}. */
        final Map<String, List<Edge>> byQueue = new LinkedHashMap<>(2);

        boolean isRace;

        State(Kind kind, String name, int component, int number) {
            this.kind = kind;
            this.name = name;
            this.component = component;
            this.number = number;
        }

        public boolean isRace() {
            return isRace;
        }

        public boolean mayStop() {
            return kind == Kind.END || kind == Kind.OFFER;
        }

        /** The edge on a route whose other end is in no counted family, or null. */
        public Edge edge(Route route) {
            List<Edge> found = byRoute.get(route);
            return found == null ? null : found.get(0);
        }

        /** The edges of a message: one, or one for each cell. {@link Turn#ONLY} stands for the only index. */
        List<Edge> edges(String message, int index) {
            // Generated code gives a constant, and the table's names are interned too.
            if (edges.size() == 1 && edges.get(0).message == message) {
                int only = edges.get(0).peer.index;
                return index == Turn.ONLY || only == Turn.ONLY || only == index ? edges : List.of();
            }
            Map<Integer, List<Edge>> byIndex = byMessage.getOrDefault(message, Map.of());
            if (byIndex.size() == 1 && (index == Turn.ONLY || byIndex.containsKey(Turn.ONLY))) {
                return byIndex.values().iterator().next();
            }
            return byIndex.getOrDefault(index, List.of());
        }

        /** Whether a message to or from a set has begun, and is not over. */
        public boolean isWithinSet() {
            return !edges.isEmpty() && edges.get(0).part == Part.LATER;
        }

        /** The edge that passes over a message with an empty set, or null. */
        public Edge emptySet() {
            return !edges.isEmpty() && edges.get(0).part == Part.EMPTY ? edges.get(0) : null;
        }
    }

    /**
     * A message as one end sees it.
     *
     * @param message its name for generated code
     * @param names those of the payloads, each empty if it has none. Null in a table of version 1.
     * @param cell where the peer has to be, if it is in a counted family
     * @param among empty, or the cells whose least index is the only possible peer
     */
    public record Edge(
            Route route,
            Role peer,
            String message,
            String sorts,
            List<String> names,
            int cell,
            int[] among,
            Part part,
            List<Outcome> outcomes) {
        /** Where an edge without a cell leads. */
        public int target() {
            return outcomes.get(0).target;
        }

        /** How many payloads it has. */
        public int arity() {
            return sorts.equals("()") ? 0 : sorts.split(";", -1).length;
        }

        Outcome outcome(int others) {
            for (int at = 0; at < outcomes.size(); at++) {
                if (outcomes.get(at).others == others) {
                    return outcomes.get(at);
                }
            }
            throw new IllegalStateException("the table does not say where " + message + " leads at this size");
        }
    }

    /** Where an edge leads if the peer's cell holds so many others. */
    public static final class Outcome {
        private final int others;
        private final int target;
        private final int peerCell;
        private final int[] cells;

        /** What {@link Prospects#keepsAll} has worked out, or null. */
        Boolean keepsProspects;

        Outcome(int others, int target, int peerCell, int[] cells) {
            this.others = others;
            this.target = target;
            this.peerCell = peerCell;
            this.cells = cells;
        }

        public int others() {
            return others;
        }

        public int target() {
            return target;
        }

        public int peerCell() {
            return peerCell;
        }

        /** The new cell of what is left in each old one. */
        public int[] cells() {
            return cells;
        }

        /** Whether each index stays in a cell with the same number, when the peer is in {@code from}. */
        boolean movesNobody(int from) {
            for (int cell = 0; cell < cells.length; cell++) {
                if (cells[cell] != cell && (cell != from || cells[cell] != NO_CELL)) {
                    return false;
                }
            }
            return peerCell == from;
        }
    }

    final Map<String, Role> roles = new LinkedHashMap<>();
    final Map<String, List<Role>> domains = new LinkedHashMap<>();
    final Map<String, Size> sizes = new LinkedHashMap<>();

    /** The count of a cell that has this many indices or more. */
    final int many;

    private final String name;
    private final int buffer;

    ProtocolTable(String name, int many, int buffer) {
        this.buffer = buffer;
        this.name = name;
        this.many = many;
    }

    public static ProtocolTable parse(String text) {
        return TableReader.read(text);
    }

    public String name() {
        return name;
    }

    /** How many messages one role can queue for another. 0 means that each waits until it is taken. */
    public int buffer() {
        return buffer;
    }

    public Collection<Role> roles() {
        return roles.values();
    }

    /** Null if there is none. */
    public Role role(String role) {
        return roles.get(role);
    }

    public Set<String> domains() {
        return domains.keySet();
    }

    public List<Role> membersOf(String domain) {
        return domains.get(domain);
    }

    public Collection<Size> sizes() {
        return sizes.values();
    }

    /** Whether it has no size, no set and no unreliable role. Only then do its hosts talk from peer to peer. */
    public boolean isPlain() {
        return roles().stream()
                .allMatch(role -> role.size == null
                        && !role.isUnreliable
                        && role.states.stream()
                                .flatMap(state -> state.edges.stream())
                                .allMatch(edge -> edge.part == Part.NONE));
    }

    /** The same table as version 1 spells it, by which such peers know a protocol. Null if that version cannot. */
    public String inVersion1() {
        if (buffer != 0 || !isPlain()) {
            return null;
        }
        StringBuilder text = new StringBuilder("mssr 1 " + name + "\n");
        domains.forEach((domain, members) -> {
            text.append("domain ").append(domain);
            members.forEach(member -> text.append(' ').append(member));
            text.append('\n');
        });
        for (Role role : roles()) {

            text.append("role ").append(role).append('\n');
            for (State state : role.states) {
                text.append(state.kind.name().toLowerCase(Locale.ROOT) + " " + state.name + " " + state.component);
                for (Edge edge : state.edges) {

                    text.append(" " + edge.peer + " " + edge.route.label + " " + edge.sorts + " " + edge.target());
                }
                text.append('\n');
            }
        }
        return text.toString();
    }
}
