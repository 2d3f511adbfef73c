package org.mssr.dsl.internal.diagnostics;

/** The characters from {@code start} up to, but not including, {@code end}. */
public record Span(Source source, int start, int end) {
    public int line() {
        return source.line(start);
    }

    public int column() {
        return source.column(start);
    }

    public int length() {
        return end - start;
    }

    public String text() {
        return source.text().substring(start, end);
    }

    public boolean contains(int offset) {
        return start <= offset && offset <= end;
    }

    public Span through(Span last) {
        return new Span(source, start, last.end);
    }
}
