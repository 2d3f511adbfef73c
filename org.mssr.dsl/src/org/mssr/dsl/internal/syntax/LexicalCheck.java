package org.mssr.dsl.internal.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.antlr.runtime.CommonToken;
import org.antlr.runtime.Token;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;

/** Finds what is wrong within single tokens, and gives the parser the tokens that the user meant. */
final class LexicalCheck {
    private static final Pattern ESCAPE = Pattern.compile("\\\\(u[0-9a-fA-F]{4}|[nrtbf\"'\\\\])?");
    private static final String CURLY_QUOTES = "\u201C\u201D\u201E\u2018\u2019'";

    private final Source source;
    private final Vocabulary vocabulary;
    private final SyntaxReport report;
    private final List<Lexeme> lexemes = new ArrayList<>();
    private int resumeAt;

    private LexicalCheck(Source source, Vocabulary vocabulary, SyntaxReport report) {
        this.source = source;
        this.vocabulary = vocabulary;
        this.report = report;
    }

    static List<Lexeme> visible(List<CommonToken> tokens, Vocabulary vocabulary, SyntaxReport report) {
        LexicalCheck check = new LexicalCheck(report.source(), vocabulary, report);
        for (CommonToken token : tokens) {
            if (token.getStartIndex() >= check.resumeAt && !vocabulary.isHidden(token.getType())) {
                int end = Math.min(token.getStopIndex() + 1, check.source.text().length());
                check.inspect(token.getType(), new Span(check.source, token.getStartIndex(), end));
            }
        }
        return check.lexemes;
    }

    private void inspect(int type, Span span) {
        String text = span.text();
        if (source.text().startsWith("/*", span.start())) {
            report.damage(error(span.start(), 2, "this comment is never closed").withHint("end it with `*/`."));
            report.abandonFrom(span.start());
            resumeAt = source.text().length();
        } else if (type == vocabulary.terminal("STRING")) {
            checkEscapes(span);
            lexemes.add(new Lexeme(type, text, span));
        } else if (text.startsWith("\"") || CURLY_QUOTES.indexOf(text.charAt(0)) >= 0) {
            brokenString(span.start());
        } else if (type == Token.INVALID_TOKEN_TYPE || type == vocabulary.terminal("ANY_OTHER")) {
            // The parser then finds what should stand here, which says more than that the character is strange.
            lexemes.add(new Lexeme(vocabulary.terminal("ANY_OTHER"), text, span));
        } else {
            if (type == vocabulary.terminal("ID")) {
                checkLetters(span);
            }
            lexemes.add(new Lexeme(type, text, span));
        }
    }

    private void checkEscapes(Span string) {
        for (Matcher escape = ESCAPE.matcher(string.text()); escape.find(); ) {
            if (escape.group(1) == null) {
                report.damage(error(string.start() + escape.start(), 2, "this is no escape sequence")
                        .withHint("write `\\\\` for a backslash."));
            }
        }
    }

    private void checkLetters(Span name) {
        String text = name.text();
        for (int at = 0; at < text.length(); at += Character.charCount(text.codePointAt(at))) {
            int character = text.codePointAt(at);
            if (!Character.isUnicodeIdentifierPart(character)) {
                String message = "a name cannot contain " + describe(character);
                report.damage(error(name.start() + at, Character.charCount(character), message));
                return;
            }
        }
    }

    private void brokenString(int start) {
        int line = source.line(start);
        int lineEnd = source.lineStart(line) + source.lineText(line).length();
        boolean isStraight = source.text().charAt(start) == '"';
        int close = start + 1;
        while (close < lineEnd
                && (isStraight ? ");" : CURLY_QUOTES + '"')
                                .indexOf(source.text().charAt(close))
                        < 0) {
            close++;
        }
        if (!isStraight && close == lineEnd) {
            Span quote = new Span(source, start, start + 1);
            lexemes.add(new Lexeme(vocabulary.terminal("ANY_OTHER"), quote.text(), quote));
            return;
        }
        resumeAt = isStraight ? lineEnd : close + 1;
        report.damage(
                isStraight
                        ? error(start, close - start, "this string is never closed")
                                .withHint("end it with `\"` on the same line.")
                        : error(start, resumeAt - start, "a string needs straight double quotes")
                                .withHint("write `\"` at both ends."));
        lexemes.add(new Lexeme(vocabulary.terminal("STRING"), "\"\"", new Span(source, start, resumeAt)));
        if (isStraight) {
            report.ignoreErrorsAround(new Span(source, start, lineEnd));
        }
    }

    static String describe(int character) {
        String number = String.format(Locale.ROOT, "U+%04X", character);
        boolean isVisible = Character.isDefined(character)
                && !Character.isISOControl(character)
                && Character.getType(character) != Character.FORMAT
                && Character.getType(character) != Character.SURROGATE;
        if (!isVisible) {
            return "the character " + number;
        }
        return Words.code(Character.toString(character)) + (character < 128 ? "" : " (" + number + ")");
    }

    private Diagnostic error(int start, int length, String message) {
        return Diagnostic.error(Code.SYNTAX, new Span(source, start, start + length), message);
    }
}
