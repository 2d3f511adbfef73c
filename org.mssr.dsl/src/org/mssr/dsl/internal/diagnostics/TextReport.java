package org.mssr.dsl.internal.diagnostics;

import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Shows a diagnostic beside its source lines. */
public final class TextReport {
    private static final int WIDEST_LINE = 160;
    private static final int CONTEXT_BEFORE_MARK = 40;
    private static final int LONGEST_TRACE = 24;
    private static final int MOST_MARKS = 12;

    private final Function<Source, String> fileNames;

    public TextReport(Function<Source, String> fileNames) {
        this.fileNames = fileNames;
    }

    public String position(Span span) {
        return fileNames.apply(span.source()) + ":" + span.line() + ":" + span.column();
    }

    public String render(Diagnostic diagnostic) {
        StringBuilder out = new StringBuilder(position(diagnostic.span()));
        out.append(": ")
                .append(diagnostic.severity())
                .append('[')
                .append(diagnostic.code().id())
                .append("]: ");
        out.append(printable(diagnostic.message())).append('\n');
        appendMarks(diagnostic, out);
        return out.append(explanation(diagnostic).indent(2)).toString();
    }

    /** All but the source lines, which an editor shows itself. */
    public static String forEditor(Diagnostic diagnostic) {
        String label = diagnostic.primary().text();
        boolean addsToIt =
                !label.isEmpty() && !diagnostic.message().contains(label) && diagnostic.code() != Code.DEADLOCK;
        return (diagnostic.message() + "\n" + (addsToIt ? label + "\n" : "") + explanation(diagnostic)).strip();
    }

    /** The notes, the trace and the hint, a line each. */
    private static String explanation(Diagnostic diagnostic) {
        StringBuilder out = new StringBuilder();
        diagnostic
                .notes()
                .forEach(note -> out.append("note: ").append(printable(note)).append('\n'));
        List<TraceStep> trace = diagnostic.trace().steps();
        int first = Math.max(0, trace.size() - LONGEST_TRACE);
        if (!trace.isEmpty()) {
            out.append(first == 0 ? "trace:\n" : "trace (the last " + LONGEST_TRACE + " steps):\n");
        }
        for (int i = first; i < trace.size(); i++) {
            TraceStep step = trace.get(i);
            out.append("  ").append(i + 1).append(". ").append(printable(step.toString()));
            out.append("  (line ").append(step.span().line()).append(")\n");
        }
        if (!diagnostic.hint().isEmpty()) {
            out.append("hint: ").append(printable(diagnostic.hint())).append('\n');
        }
        return out.toString();
    }

    private void appendMarks(Diagnostic diagnostic, StringBuilder out) {
        Source home = diagnostic.span().source();
        List<Mark> marks = Stream.concat(Stream.of(diagnostic.primary()), diagnostic.related().stream())
                .limit(MOST_MARKS)
                .sorted(Comparator.comparing((Mark mark) -> mark.span().source() != home)
                        .thenComparing(mark -> mark.span().source().uri())
                        .thenComparingInt(mark -> mark.span().start()))
                .toList();
        int lastLine = marks.stream().mapToInt(mark -> mark.span().line()).max().orElseThrow();
        int gutter = Integer.toString(lastLine).length() + 2;
        Source shownFile = home;
        int shownLine = 0;
        for (Mark mark : marks) {
            Span span = mark.span();
            if (span.source() != shownFile) {
                out.append("  in ").append(position(span)).append('\n');
                shownFile = span.source();
                shownLine = 0;
            }
            Excerpt excerpt = Excerpt.of(span);
            if (span.line() != shownLine || excerpt.isCut) {
                String number = Integer.toString(span.line());
                out.append(" ".repeat(gutter - number.length())).append(number);
                out.append((" | " + excerpt.text).stripTrailing()).append('\n');
            }
            shownLine = span.line();
            String underline = (mark == diagnostic.primary() ? "^" : "-").repeat(excerpt.markWidth);
            out.append(" ".repeat(gutter)).append(" | ").append(" ".repeat(excerpt.markStart));
            out.append((underline + " " + printable(mark.text())).stripTrailing())
                    .append('\n');
        }
        int hidden = diagnostic.related().size() + 1 - marks.size();
        if (hidden > 0) {
            out.append("  and ").append(Words.count(hidden, "more place")).append('\n');
        }
    }

    /** A mark's first line, cut to a window around the mark if it is very long. */
    private record Excerpt(String text, int markStart, int markWidth, boolean isCut) {
        static Excerpt of(Span span) {
            String line = span.source().lineText(span.line());
            int start = Math.min(line.length(), span.start() - span.source().lineStart(span.line()));
            int from = line.length() > WIDEST_LINE ? Math.max(0, start - CONTEXT_BEFORE_MARK) : 0;
            int to = Math.min(line.length(), from + WIDEST_LINE);
            String before = (from > 0 ? "..." : "") + printable(line.substring(from, start));
            String marked = printable(line.substring(start, Math.min(to, start + span.length())));
            String rest = printable(line.substring(start, to)) + (to < line.length() ? "..." : "");
            return new Excerpt(before + rest, width(before), Math.max(1, width(marked)), line.length() > WIDEST_LINE);
        }

        private static int width(String text) {
            return text.codePointCount(0, text.length());
        }
    }

    /** Keeps a file's control characters from acting on the terminal. */
    private static String printable(String text) {
        return text.replace("\t", "    ").replaceAll("\\p{Zs}", " ").replaceAll("[\\p{Cc}\\u202A-\\u202E]", "?");
    }
}
