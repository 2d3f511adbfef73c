package org.mssr.dsl.ide.internal.diagram;

import com.google.common.collect.Iterables;
import java.util.List;

/** Writes diagrams as Graphviz text. DOT has no time axis, so a sequence becomes a graph with numbered arrows. */
final class Dot {
    private Dot() {}

    static String of(StateMachine machine) {
        StringBuilder out = start((machine.title() + "\n" + machine.caption()).strip())
                .append("  start [shape=point];\n  start -> s0;\n");
        for (int number = 0; number < machine.nodes().size(); number++) {
            StateMachine.Node node = machine.nodes().get(number);
            out.append("  s" + number + " [label=" + quote(node.name()) + (node.mayStop() ? ", peripheries=2" : "")
                    + (node.isRace() ? ", color=\"#b35900\", fillcolor=\"#fff1db\"" : "") + "];\n");
        }
        machine.links()
                .forEach(link -> out.append("  s" + link.from() + " -> s" + link.to() + " [label="
                        + quote(String.join("\n", link.lines())) + "];\n"));
        return out.append("}\n").toString();
    }

    static String of(Sequence sequence) {
        StringBuilder out = start(sequence.title());
        List<String> lanes = sequence.lanes();
        lanes.forEach(lane -> out.append("  p" + lanes.indexOf(lane) + " [label=" + quote(lane) + "];\n"));
        for (List<String> group : sequence.groups()) {
            out.append("  subgraph cluster" + lanes.indexOf(group.get(0)) + " { label=\"thread\";");
            group.forEach(lane -> out.append(" p" + lanes.indexOf(lane) + ";"));
            out.append(" }\n");
        }
        int step = 0;
        for (Sequence.Arrow arrow : Iterables.filter(sequence.everyItem().toList(), Sequence.Arrow.class)) {
            boolean waits = arrow.accent() == Sequence.Accent.STUCK;
            String style = waits
                    ? ", style=dashed, color=\"#cf222e\""
                    : arrow.accent() == Sequence.Accent.RACE
                            ? ", color=\"#b35900\", penwidth=2"
                            : arrow.accent().isDashed() ? ", style=dashed" : "";
            out.append("  p" + lanes.indexOf(arrow.from()) + " -> p" + lanes.indexOf(arrow.to()) + " [label="
                    + quote((waits ? "" : ++step + ". ") + arrow.text()) + style + "];\n");
        }
        return out.append("}\n").toString();
    }

    private static StringBuilder start(String title) {
        return new StringBuilder("digraph {\n  label=" + quote(title)
                + ";\n  labelloc=t;\n  node [shape=box, style=\"rounded,filled\", fillcolor=\"#eaeef2\"];\n");
    }

    private static String quote(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
    }
}
