package org.mssr.dsl.internal.syntax;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;

/** What parsing found wrong with a file, and which parts of its model are therefore guesses. */
public final class SyntaxReport {
    private static final Pattern WORD = Pattern.compile("[\\p{L}_][\\p{L}\\p{M}\\p{N}_]*");
    static final int MOST_ERRORS = 100;

    private final Source source;
    private final List<Diagnostic> diagnostics = new ArrayList<>();
    private final NavigableSet<Integer> damage = new TreeSet<>();
    private final Set<String> lostWords = new HashSet<>();
    private final List<Span> explained = new ArrayList<>();

    SyntaxReport(Source source) {
        this.source = source;
    }

    public Source source() {
        return source;
    }

    public List<Diagnostic> diagnostics() {
        return Collections.unmodifiableList(diagnostics);
    }

    /** Whether a repair changed something here, so that any further complaint might be about the repair. */
    public boolean isDamaged(Span span) {
        Integer next = damage.ceiling(span.start());
        return next != null && next <= span.end();
    }

    /** Whether the name might be declared in text that the parser had to skip. */
    public boolean mayHaveLost(String name) {
        return lostWords.contains(name);
    }

    /** Adds an error whose repair is beyond doubt. */
    void add(Diagnostic diagnostic) {
        if (!isFull()) {
            diagnostics.add(diagnostic);
        }
    }

    void damage(Diagnostic diagnostic) {
        add(diagnostic);
        damageAt(diagnostic.span().start());
    }

    void damageAt(int offset) {
        damage.add(offset);
    }

    void lose(Span text) {
        WORD.matcher(text.text()).results().forEach(word -> lostWords.add(word.group()));
    }

    void abandonFrom(int offset) {
        Span rest = new Span(source, offset, source.text().length());
        lose(rest);
        ignoreErrorsAround(rest);
    }

    void ignoreErrorsAround(Span span) {
        if (!isFull()) {
            explained.add(span);
        }
    }

    /** Whether an error between these two tokens follows from one that is reported. */
    boolean isExplained(Span between) {
        return explained.stream().anyMatch(span -> span.start() <= between.end() && between.start() <= span.end());
    }

    boolean isFull() {
        return diagnostics.size() >= MOST_ERRORS;
    }
}
