package org.mssr.dsl.internal.typing;

import java.util.List;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.diagnostics.Fix;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.View;

/** Writes process code that follows a view, for quick fixes. */
public final class ProcessText {
    private ProcessText() {}

    static Fix addBranches(Step.Receive receive, Endpoint endpoint, List<View.Transition> missing) {
        Span whole = receive.whole();
        String line = whole.source().lineText(whole.line());
        String indent = line.substring(0, line.length() - line.stripLeading().length());
        String added = missing.stream()
                .map(branch -> indent + "  " + receive(receive.channel().name(), branch) + ";\n")
                .collect(Collectors.joining());
        String title = missing.size() == 1 ? "Add the missing branch" : "Add the missing branches";
        boolean isBare = receive.origin().equals(receive.branches().get(0).origin());
        if (isBare) {
            String keyword = endpoint.position().isRace() ? "exists" : "choice";
            return new Fix(title, whole, keyword + " {\n" + indent + "  " + whole.text() + "\n" + added + indent + "}");
        }
        String body = whole.text().substring(0, whole.length() - 1).stripTrailing();
        return new Fix(
                title,
                new Span(whole.source(), whole.start() + body.length(), whole.end()),
                "\n" + added + indent + "}");
    }

    /** Leaves out the variables, which is always allowed. */
    public static String receive(String channel, View.Transition message) {
        return channel + "[" + message.peer() + "] ? " + message.label();
    }
}
