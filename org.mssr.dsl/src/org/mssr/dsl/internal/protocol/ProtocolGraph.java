package org.mssr.dsl.internal.protocol;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Origin;

/** A protocol after expansion. Node 0 is the start, and every node can be reached from it. */
public record ProtocolGraph(List<RoleId> roles, Set<String> unreliable, List<Node> nodes) {
    /**
     * A choice has one sender, a race has one receiver, and the end has no edges.
     *
     * @param name the {@code rec} or {@code state} that starts here, or null
     * @param domain the name after {@code exists}, or null
     */
    public record Node(boolean isRace, List<Edge> edges, Origin origin, String name, String domain) {
        public int[] targets() {
            int[] targets = new int[edges.size()];
            Arrays.setAll(targets, edge -> edges.get(edge).target());
            return targets;
        }
    }

    /** A message, and the node that follows it. */
    public record Edge(Signal signal, int target) {}

    public Node node(int number) {
        return nodes.get(number);
    }

    public Stream<Signal> signals() {
        return nodes.stream().flatMap(node -> node.edges().stream()).map(Edge::signal);
    }

    public boolean hasRace() {
        return nodes.stream().anyMatch(Node::isRace);
    }
}
