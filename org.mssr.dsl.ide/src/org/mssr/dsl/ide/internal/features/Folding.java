package org.mssr.dsl.ide.internal.features;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.syntax.Scanner;

/** Finds the blocks and comments that span several lines. */
public final class Folding {
    private Folding() {}

    /** In the order of their starts, and at most one for each line. */
    public static List<Span> of(Source source) {
        SortedMap<Integer, Span> byLine = new TreeMap<>();
        Deque<Integer> open = new ArrayDeque<>();
        for (Scanner.Piece piece : Scanner.scan(source.text())) {
            if (piece.is("{")) {
                open.push(piece.start());
            } else if (piece.is("}") && !open.isEmpty() || piece.kind() == Scanner.Kind.COMMENT) {
                Span span = new Span(source, piece.is("}") ? open.pop() : piece.start(), piece.end());
                if (source.line(span.end() - 1) > span.line()) {
                    byLine.put(span.line(), span);
                }
            }
        }
        return List.copyOf(byLine.values());
    }
}
