package org.mssr.dsl.internal.diagnostics;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/** The text of one file. Lines end at LF, CRLF or a lone CR; lines and columns start at 1. */
public final class Source {
    private static final String LIBRARY = "mssr-library:/std/sync/";

    private final String uri;
    private final String text;
    private final int[] lineStarts;

    public Source(String uri, String text) {
        this.uri = uri;
        this.text = text;
        this.lineStarts = IntStream.rangeClosed(0, text.length())
                .filter(offset -> offset == 0 || endsLine(text, offset - 1))
                .toArray();
    }

    private static boolean endsLine(String text, int offset) {
        char character = text.charAt(offset);
        return character == '\n' || character == '\r' && !text.startsWith("\n", offset + 1);
    }

    public String uri() {
        return uri;
    }

    /** Its name if it is a file of {@code std.sync}, like {@code mpmc}. */
    public Optional<String> libraryFile() {
        return uri.startsWith(LIBRARY)
                ? Optional.of(uri.substring(LIBRARY.length()).replace(".mssr", ""))
                : Optional.empty();
    }

    public String text() {
        return text;
    }

    public int line(int offset) {
        int found = Arrays.binarySearch(lineStarts, offset);
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** Counts code points, as a reader would. */
    public int column(int offset) {
        return text.codePointCount(lineStart(line(offset)), offset) + 1;
    }

    public int lineStart(int line) {
        return lineStarts[line - 1];
    }

    /** The line without its terminator. */
    public String lineText(int line) {
        int start = lineStart(line);
        int end = line < lineStarts.length ? lineStarts[line] : text.length();
        while (end > start && (text.charAt(end - 1) == '\n' || text.charAt(end - 1) == '\r')) {
            end--;
        }
        return text.substring(start, end);
    }
}
