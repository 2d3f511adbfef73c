package org.mssr.dsl.ide.internal.diagram;

import java.util.function.Supplier;
import org.mssr.dsl.internal.diagnostics.Span;

/** One subject in all three forms. {@code name} can be a file's name. */
public record Diagram(
        String name, Span subject, Supplier<Picture> layout, Supplier<String> mermaidText, Supplier<String> dotText) {
    /** Throws {@code Budget.Exhausted} if there is too much to lay out. */
    public Picture picture() {
        return layout.get();
    }

    public String mermaid() {
        return mermaidText.get();
    }

    public String dot() {
        return dotText.get();
    }
}
