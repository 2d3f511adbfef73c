package org.mssr.dsl.internal.diagnostics;

/** The fixes that add a {@code gone} branch, on a line of its own if its neighbour has one. */
public final class NewBranch {
    private static final String TITLE = "Add a 'gone' branch";

    private NewBranch() {}

    public static Fix before(Span sibling, String branch) {
        return new Fix(TITLE, sibling, branch + gapAt(sibling) + sibling.text());
    }

    public static Fix after(Span sibling, String branch) {
        return new Fix(TITLE, sibling, sibling.text() + gapAt(sibling) + branch);
    }

    /** Makes a statement the first of two branches. */
    public static Fix around(Span statement, String keyword, String branch) {
        String gap = gapAt(statement);
        String indent = gap.equals(" ") ? "" : gap.endsWith("\t") ? "\t" : "  ";
        String first = statement.text().replaceAll("\n(?![\r\n])", "\n" + indent);
        return new Fix(TITLE, statement, keyword + " {" + gap + indent + first + gap + indent + branch + gap + "}");
    }

    private static String gapAt(Span span) {
        String text = span.source().text();
        String before = text.substring(span.source().lineStart(span.line()), span.start());
        return before.isBlank() ? (text.contains("\r\n") ? "\r\n" : "\n") + before : " ";
    }
}
