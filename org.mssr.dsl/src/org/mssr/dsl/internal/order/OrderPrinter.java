package org.mssr.dsl.internal.order;

import java.util.List;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.typing.SessionNames;

/** Writes U, M and R in the paper's notation. */
public final class OrderPrinter {
    private static final String BEFORE = " \u227A ";

    private OrderPrinter() {}

    public static String print(String system, Order order) {
        SessionNames names = new SessionNames();
        StringBuilder out = new StringBuilder();
        out.append(
                set("U", order.least().stream().map(event -> event.text(names)).toList()));
        out.append(set("M", order.mobility(names)));
        order.substitutions(names)
                .forEach(substitution ->
                        out.append("Unify: ").append(substitution).append('\n'));
        out.append(set(
                "R", order.relation().stream().map(pair -> text(pair, names)).toList()));
        List<Order.Precedence> cycle = order.cycle();
        if (!cycle.isEmpty()) {
            out.append("R has a cycle, since an event and its dual happen together:\n");
            cycle.forEach(pair -> out.append("  ")
                    .append(text(pair, names))
                    .append("  (line ")
                    .append(order.spanOf(pair.later()).line())
                    .append(")\n"));
            Order.Precedence closure = new Order.Precedence(
                    cycle.get(0).earlier(), cycle.get(cycle.size() - 1).later());
            out.append("So its closure holds ").append(text(closure, names)).append(".\n");
        } else if (order.doubts().isEmpty()) {
            out.append("R is acyclic, so the system is free of deadlock.\n");
        } else {
            out.append("R is acyclic. That proves nothing here, because ")
                    .append(Words.and(order.doubts()))
                    .append(".\n");
        }
        return "system " + system + "\n" + out.toString().indent(2);
    }

    /** A cycle on one line. */
    public static String chain(List<Order.Precedence> cycle) {
        SessionNames names = new SessionNames();
        return Words.and(cycle.stream().map(pair -> text(pair, names)).toList());
    }

    private static String text(Order.Precedence pair, SessionNames names) {
        return pair.earlier().text(names) + BEFORE + pair.later().text(names);
    }

    private static String set(String name, List<String> elements) {
        return name + " = "
                + (elements.isEmpty()
                        ? "{}\n"
                        : "{\n" + String.join(",\n", elements).indent(2) + "}\n");
    }
}
