package org.mssr.runtime.internal;

import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.Outcome;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;

/**
 * One of two protocols that are compared.
 *
 * @param name what a {@link Difference} calls it, like "the server's protocol"
 */
public record Version(String name, ProtocolTable table) {
    /** In characters. */
    public static final int LONGEST_TABLE = 1 << 20;

    private static final int MOST_COUNTED = 1000;

    /** Each of a role's routes holds a copy of its name. */
    private static final Pattern LONG_ROLE = Pattern.compile("role [^ \\r\\n]{256}");

    /** Reads a table that a peer has sent. Throws {@link IllegalArgumentException} if it is too large or malformed. */
    public static Version ofPeer(String name, String text) {
        if (text.length() > LONGEST_TABLE || LONG_ROLE.matcher(text).find()) {
            throw new IllegalArgumentException(name + " is too large to compare");
        }
        String unreadable = name + " is malformed, or was generated for a newer MSSR runtime";
        ProtocolTable table;
        try {
            table = ProtocolTable.parse(text);
        } catch (RuntimeException e) {
            // The reader is made for generated text, and fails in many ways on any other.
            throw new IllegalArgumentException(unreadable, e);
        }
        if (table.buffer() < 0
                || table.many < 2
                || table.many > MOST_COUNTED
                || !table.roles().stream().allMatch(Version::isWhole)) {
            throw new IllegalArgumentException(unreadable);
        }
        return new Version(name, table);
    }

    private static boolean isWhole(Role role) {
        return areIn(role.states, role.starts) && role.states.stream().allMatch(state -> isWhole(role, state));
    }

    private static boolean isWhole(Role role, State state) {
        return state.edges.isEmpty() == (state.kind == Kind.END)
                && state.cells.stream().allMatch(cell -> cell.size() != null && cell.count() > 0)
                && state.edges.stream().allMatch(edge -> isWhole(role, state, edge));
    }

    private static boolean isWhole(Role role, State state, Edge edge) {
        return edge.sorts().startsWith("(")
                && edge.sorts().endsWith(")")
                && (edge.cell() == ProtocolTable.NO_CELL || areIn(state.cells, edge.cell()))
                && areIn(state.cells, edge.among())
                && !edge.outcomes().isEmpty()
                && edge.outcomes().stream().allMatch(outcome -> isWhole(role, state, outcome));
    }

    private static boolean isWhole(Role role, State state, Outcome outcome) {
        return areIn(role.states, outcome.target()) && outcome.cells().length == state.cells.size();
    }

    private static boolean areIn(List<?> list, int... indices) {
        return Arrays.stream(indices).allMatch(index -> index >= 0 && index < list.size());
    }

    @Override
    public String toString() {
        return name;
    }
}
