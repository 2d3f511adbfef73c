package org.mssr.runtime.internal;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.Part;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;

/**
 * Why a role that was built from one version of a protocol is not safe in another.
 *
 * @param way the fewest messages of the role that lead there
 * @param places at most one in each version, and none if no message is to blame
 */
public record Difference(String problem, List<Step> way, List<Step> places) {
    private static final int LONGEST_WAY = 8;

    /** A message in a role's view. */
    public record Step(Role role, State state, Edge edge) {
        boolean receives() {
            return state.kind == Kind.RECEIVE;
        }

        /** Like {@code put(key: string, int) to Server}. */
        String message() {
            String[] sorts =
                    edge.sorts().substring(1, edge.sorts().length() - 1).split(";");
            String payload = IntStream.range(0, sorts.length)
                    .mapToObj(at -> (nameOf(at).isEmpty() ? "" : nameOf(at) + ": ") + sorts[at].replace("java:", ""))
                    .collect(Collectors.joining(", "));
            return edge.route().label
                    + (payload.isEmpty() ? "" : "(" + payload + ")")
                    + (receives() ? " from " : " to ")
                    + (edge.part() == Part.NONE ? "" : "a set of ")
                    + edge.peer();
        }

        private String nameOf(int payload) {
            return edge.names() == null || payload >= edge.names().size()
                    ? ""
                    : edge.names().get(payload);
        }

        @Override
        public String toString() {
            return (receives() ? edge.peer() + " -> " + role : role + " -> " + edge.peer()) + ": " + edge.route().label;
        }
    }

    public Difference(String problem) {
        this(problem, List.of(), List.of());
    }

    /** Like {@code after A -> B: x; B -> A: y}. Of a long way it gives the end. */
    public String where() {
        int skipped = Math.max(0, way.size() - LONGEST_WAY);
        return way.isEmpty()
                ? "at the start"
                : way.stream()
                        .skip(skipped)
                        .map(Step::toString)
                        .collect(Collectors.joining("; ", skipped == 0 ? "after " : "after ...; ", ""));
    }

    @Override
    public String toString() {
        return places.isEmpty() ? problem : problem + " (" + where() + ")";
    }
}
