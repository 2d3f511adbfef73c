package org.mssr.dsl.ide.internal.diagram;

import com.google.common.collect.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.mssr.dsl.internal.diagnostics.Span;

/** A state machine before layout. State 0 is the start. {@code caption} is a line under the title, or empty. */
record StateMachine(String title, String caption, List<Node> nodes, List<Link> links) {
    private static final int MOST_LINES = 6;

    /** A state. */
    record Node(String name, boolean isRace, boolean mayStop) {}

    /** All the messages from one state to another, a line each. {@code spans} has the statement of each line that has one. */
    record Link(int from, int to, List<String> lines, Map<String, Span> spans) {}

    /** {@code lines} has each state's messages, by the state that they lead to. */
    static StateMachine of(String title, String caption, List<Node> nodes, List<Table<Integer, String, Span>> lines) {
        List<Link> links = new ArrayList<>();
        for (int from = 0; from < nodes.size(); from++) {
            for (int to : lines.get(from).rowKeySet()) {
                Map<String, Span> spans = lines.get(from).row(to);
                List<String> all = List.copyOf(spans.keySet());
                List<String> shown = new ArrayList<>(all.size() > MOST_LINES ? all.subList(0, MOST_LINES - 1) : all);
                if (shown.size() < all.size()) {
                    shown.add("and " + (all.size() - shown.size()) + " more");
                }
                links.add(new Link(from, to, shown, spans));
            }
        }
        return new StateMachine(title, caption, nodes, links);
    }
}
