package org.mssr.dsl.internal.diagnostics;

import com.google.common.base.Joiner;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A problem in a program, as a value that every front end shows in its own way.
 *
 * @param sizes the least values of the open sizes at which it occurs
 */
public record Diagnostic(
        Code code,
        boolean isError,
        String message,
        Mark primary,
        List<Mark> related,
        List<String> notes,
        String hint,
        Trace trace,
        List<Fix> fixes,
        Map<String, Long> sizes) {

    public static final Comparator<Diagnostic> BY_POSITION =
            Comparator.comparingInt(diagnostic -> diagnostic.span().start());

    public static Diagnostic error(Code code, Span span, String message) {
        return new Diagnostic(
                code, true, message, new Mark(span, ""), List.of(), List.of(), "", Trace.NONE, List.of(), Map.of());
    }

    public static Diagnostic error(Code code, Origin origin, String message) {
        return error(code, origin.span(), message + origin.valuesSuffix());
    }

    public Span span() {
        return primary.span();
    }

    public String severity() {
        return isError ? "error" : "warning";
    }

    public Diagnostic asWarning() {
        return new Diagnostic(code, false, message, primary, related, notes, hint, trace, fixes, sizes);
    }

    public Diagnostic saying(String text) {
        return withMarks(new Mark(span(), text), related);
    }

    public Diagnostic also(Span span, String text) {
        return withMarks(primary, append(related, new Mark(span, text)));
    }

    public Diagnostic withMarks(Mark newPrimary, List<Mark> newRelated) {
        return new Diagnostic(
                code, isError, message, newPrimary, List.copyOf(newRelated), notes, hint, trace, fixes, sizes);
    }

    public Diagnostic withNote(String note) {
        return new Diagnostic(code, isError, message, primary, related, append(notes, note), hint, trace, fixes, sizes);
    }

    public Diagnostic withHint(String newHint) {
        return new Diagnostic(code, isError, message, primary, related, notes, newHint, trace, fixes, sizes);
    }

    public Diagnostic withTrace(List<TraceStep> steps) {
        return withTrace(new Trace(List.copyOf(steps), trace.waits(), trace.threads()));
    }

    public Diagnostic withTrace(Trace newTrace) {
        return new Diagnostic(code, isError, message, primary, related, notes, hint, newTrace, fixes, sizes);
    }

    /** The sizes go before the values of the statics, if the message ends in those. */
    public Diagnostic atSizes(Map<String, Long> values) {
        if (values.isEmpty()) {
            return this;
        }
        Matcher statics = Pattern.compile(" \\(for (\\S+ = .*)\\)$").matcher(message);
        String text = message + " (for " + sizesText(values) + ")";
        if (statics.find()) {
            // A template's static often has the name and the value of the constant.
            Set<String> parts = new LinkedHashSet<>(List.of(sizesText(values).split(", ")));
            String others = Stream.of(statics.group(1).split(", (?=\\S+ = )"))
                    .filter(part -> !parts.contains(part))
                    .map(", "::concat)
                    .collect(Collectors.joining());
            text = message.substring(0, statics.start()) + " (for " + sizesText(values) + others + ")";
        }
        return new Diagnostic(code, isError, text, primary, related, notes, hint, trace, fixes, values);
    }

    /** Like "N = 3, M = 1". */
    public static String sizesText(Map<String, Long> values) {
        return Joiner.on(", ").withKeyValueSeparator(" = ").join(values);
    }

    public Diagnostic withFix(Fix fix) {
        return new Diagnostic(code, isError, message, primary, related, notes, hint, trace, append(fixes, fix), sizes);
    }

    /** Suggests the candidate that the text at {@code misspelt} was probably meant to be, if there is one. */
    public Diagnostic suggesting(Span misspelt, Collection<String> candidates) {
        return Spelling.closest(misspelt.text(), candidates)
                .map(name -> withHint("did you mean `" + name + "`?")
                        .withFix(new Fix("Change to '" + name + "'", misspelt, name)))
                .orElse(this);
    }

    /**
     * A file can only show its own places, so a problem inside another file's template or process moves to the first
     * related place in {@code file}. Empty if it has none.
     */
    public Optional<Diagnostic> anchoredIn(Source file) {
        if (span().source() == file) {
            return Optional.of(this);
        }
        return related.stream()
                .filter(mark -> mark.span().source() == file)
                .findFirst()
                .map(anchor -> {
                    List<Mark> others = new ArrayList<>(related);
                    others.remove(anchor);
                    others.add(0, primary);
                    return withMarks(anchor, others);
                });
    }

    private static <T> List<T> append(List<T> list, T last) {
        return Stream.concat(list.stream(), Stream.of(last)).toList();
    }
}
