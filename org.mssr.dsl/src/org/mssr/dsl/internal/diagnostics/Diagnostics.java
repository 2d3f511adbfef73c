package org.mssr.dsl.internal.diagnostics;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Collects diagnostics, and keeps only the first of each code at each place: an expansion repeats its mistakes. */
public final class Diagnostics implements Consumer<Diagnostic> {
    private record Key(Code code, boolean isError, Span span) {}

    private final Map<Key, Diagnostic> found = new LinkedHashMap<>();
    private boolean hasErrors;

    @Override
    public void accept(Diagnostic diagnostic) {
        found.putIfAbsent(keyOf(diagnostic), diagnostic);
        hasErrors |= diagnostic.isError();
    }

    private static Key keyOf(Diagnostic diagnostic) {
        return new Key(diagnostic.code(), diagnostic.isError(), diagnostic.span());
    }

    /** Whether it has one of that code at that place. */
    public boolean has(Diagnostic diagnostic) {
        return found.containsKey(keyOf(diagnostic));
    }

    public boolean hasErrors() {
        return hasErrors;
    }

    public List<Diagnostic> toList() {
        return List.copyOf(found.values());
    }
}
