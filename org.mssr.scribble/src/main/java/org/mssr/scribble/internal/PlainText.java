package org.mssr.scribble.internal;

import java.util.Arrays;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;

/** What the lexer reads: the text with each comment and string emptied, and everything else in its place. */
final class PlainText {
    /** Only an annotation's string may have several lines, and a prime after a name starts none. */
    private static final Pattern OPENING = Pattern.compile(
            "(?<line>(?://|\\(\\*\\))[^\\r\\n]*)|(?<block>/\\*|\\(\\*)"
                    + "|(?:@\\s*+(?<note>\"[^\"]*\"|'[^']*'))|(?<string>\"[^\"\\r\\n]*\"|(?<![\\p{L}\\p{M}\\p{N}_'])'[^'\\r\\n]*')");

    /** In nuScr's own block comments, only these count, and the first of them neither opens nor closes one. */
    private static final Pattern BRACKET = Pattern.compile("\\(\\*\\)|\\(\\*|\\*\\)");

    private PlainText() {}

    /** Throws a {@link Failure} for a comment without end, and for brackets that nest too deeply. */
    static String of(Source source) {
        String text = source.text();
        char[] plain = text.toCharArray();
        Matcher found = OPENING.matcher(text);
        for (int end = 0; found.find(end); ) {
            int start = found.group("note") != null ? found.start("note") : found.start();
            end = found.group("block") != null ? endOfComment(source, start) : found.end();
            Arrays.fill(plain, start + 1, end, ' ');
            if (found.group("line") != null) {
                "//".getChars(0, 2, plain, start);
            } else if (found.group("block") != null) {
                "/*".getChars(0, 2, plain, start);
                "*/".getChars(0, 2, plain, end - 2);
            } else {
                plain[end - 1] = plain[start];
            }
        }
        long deepest = Limit.NESTING.configured();
        int depth = 0;
        for (int at = 0; at < plain.length; at++) {
            depth = Math.max(0, depth + ("{[(".indexOf(plain[at]) >= 0 ? 1 : "}])".indexOf(plain[at]) >= 0 ? -1 : 0));
            if (depth > deepest) {
                throw new Failure(Limit.NESTING.exceeded(new Span(source, at, at + 1), "this", deepest));
            }
            // The lexer counts code points and a span counts chars, so it gets only characters that are one of each.
            plain[at] = Character.isSurrogate(plain[at]) ? '?' : plain[at];
        }
        return new String(plain);
    }

    private static int endOfComment(Source source, int start) {
        String text = source.text();
        boolean nests = text.charAt(start) == '(';
        if (nests) {
            Matcher bracket = BRACKET.matcher(text).region(start, text.length());
            for (int depth = 0; bracket.find(); ) {
                depth += bracket.group().equals("(*") ? 1 : bracket.group().equals("*)") ? -1 : 0;
                if (depth == 0) {
                    return bracket.end();
                }
            }
        } else if (text.indexOf("*/", start + 2) >= 0) {
            return text.indexOf("*/", start + 2) + 2;
        }
        throw new Failure(Diagnostic.error(Code.SYNTAX, new Span(source, start, start + 2), "this comment never ends")
                .withHint(nests ? "close it with `*)`, and each `(*` inside it too." : "close it with `*/`."));
    }
}
