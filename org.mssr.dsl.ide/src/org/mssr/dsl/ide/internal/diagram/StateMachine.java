package org.mssr.dsl.ide.internal.diagram;

import com.google.common.collect.LinkedListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.mssr.dsl.internal.projection.ViewPrinter;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.View;

/** A state machine before layout. State 0 is the start. */
record StateMachine(String title, List<Node> nodes, List<Link> links) {
    private static final int MOST_LINES = 6;

    /** A state. */
    record Node(String name, boolean isRace, boolean mayStop) {}

    /** All the messages from one state to another, a line each. */
    record Link(int from, int to, List<String> lines) {}

    static StateMachine of(String title, View view) {
        List<Node> nodes = new ArrayList<>();
        List<Link> links = new ArrayList<>();
        for (View.Position state : view.states()) {
            ListMultimap<Integer, String> lines = LinkedListMultimap.create();
            state.transitions().forEach(move -> lines.put(move.target(), ViewPrinter.action(state, move)));
            addLinks(nodes.size(), lines, links);
            nodes.add(new Node(
                    state.kind() == View.Kind.END ? "end" : Objects.requireNonNullElse(state.name(), ""),
                    state.isRace(),
                    state.mayStop()));
        }
        return new StateMachine(title, nodes, links);
    }

    static StateMachine of(String title, ProtocolGraph graph) {
        List<Node> nodes = new ArrayList<>();
        List<Link> links = new ArrayList<>();
        for (ProtocolGraph.Node node : graph.nodes()) {
            ListMultimap<Integer, String> lines = LinkedListMultimap.create();
            node.edges()
                    .forEach(edge -> lines.put(
                            edge.target(),
                            edge.signal().sender() + " -> " + edge.signal().receiver() + ": "
                                    + edge.signal().labelAndPayload()));
            addLinks(nodes.size(), lines, links);
            nodes.add(new Node(
                    node.edges().isEmpty() ? "end" : Objects.requireNonNullElse(node.name(), ""),
                    node.isRace(),
                    node.edges().isEmpty()));
        }
        return new StateMachine(title, nodes, links);
    }

    private static void addLinks(int from, ListMultimap<Integer, String> lines, List<Link> links) {
        Multimaps.asMap(lines).forEach((to, all) -> {
            List<String> shown = new ArrayList<>(all.size() > MOST_LINES ? all.subList(0, MOST_LINES - 1) : all);
            if (shown.size() < all.size()) {
                shown.add("and " + (all.size() - shown.size()) + " more");
            }
            links.add(new Link(from, to, shown));
        });
    }
}
