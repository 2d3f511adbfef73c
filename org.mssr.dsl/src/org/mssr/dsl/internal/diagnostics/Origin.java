package org.mssr.dsl.internal.diagnostics;

import java.util.ArrayDeque;
import java.util.Deque;

/** Where an expanded construct comes from: its text, and the values that the statics had there. */
public record Origin(Span span, Binding bindings) {
    /** A static's value, linked to those of the enclosing scopes. The outermost link is null. */
    public record Binding(String name, Object value, Binding outer) {}

    public static Origin of(Span span) {
        return new Origin(span, null);
    }

    /** Empty outside an expansion, and otherwise like {@code " (for N = 3, i = 2)"}. */
    public String valuesSuffix() {
        Deque<String> values = new ArrayDeque<>();
        for (Binding binding = bindings; binding != null; binding = binding.outer()) {
            values.addFirst(binding.name() + " = " + binding.value());
        }
        return values.isEmpty() ? "" : " (for " + String.join(", ", values) + ")";
    }
}
