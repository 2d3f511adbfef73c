package org.mssr.dsl.ide.internal.diagram;

import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.List;

/** A state machine before layout. State 0 is the start. {@code caption} is a line under the title, or empty. */
record StateMachine(String title, String caption, List<Node> nodes, List<Link> links) {
    private static final int MOST_LINES = 6;

    /** A state. */
    record Node(String name, boolean isRace, boolean mayStop) {}

    /** All the messages from one state to another, a line each. */
    record Link(int from, int to, List<String> lines) {}

    /** {@code lines} has each state's messages, by the state that they lead to. */
    static StateMachine of(String title, String caption, List<Node> nodes, List<SetMultimap<Integer, String>> lines) {
        List<Link> links = new ArrayList<>();
        for (int from = 0; from < nodes.size(); from++) {
            for (int to : lines.get(from).keySet()) {
                List<String> all = List.copyOf(lines.get(from).get(to));
                List<String> shown = new ArrayList<>(all.size() > MOST_LINES ? all.subList(0, MOST_LINES - 1) : all);
                if (shown.size() < all.size()) {
                    shown.add("and " + (all.size() - shown.size()) + " more");
                }
                links.add(new Link(from, to, shown));
            }
        }
        return new StateMachine(title, caption, nodes, links);
    }
}
