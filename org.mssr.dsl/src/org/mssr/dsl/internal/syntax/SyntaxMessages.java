package org.mssr.dsl.internal.syntax;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Fix;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Spelling;
import org.mssr.dsl.internal.diagnostics.Words;

/** Puts a syntax error into words. */
final class SyntaxMessages {
    private static final int LONGEST_QUOTE = 40;
    private static final Set<String> OPERATORS =
            Set.of("||", "&&", "==", "!=", "<", "<=", ">", ">=", "in", "..", "+", "-", "*", "/", "%");
    private static final Set<String> PUNCTUATION = Set.of(";", ":", ",", "(", ")", "{", "]", ">", "->", "=");

    private static final Set<String> SORTS = Set.of("int", "real", "bool", "string");
    private static final Set<String> BOUNDARIES = Set.of("(", ")", ";", "{", "}");

    private final List<Lexeme> tokens;
    private final Vocabulary vocabulary;
    private final Source source;

    SyntaxMessages(List<Lexeme> tokens, Vocabulary vocabulary, Source source) {
        this.tokens = tokens;
        this.vocabulary = vocabulary;
        this.source = source;
    }

    /** {@code repair} is null if no small change helps. */
    Diagnostic describe(int position, Recognizer.Prefix before, Edit repair) {
        if (repair != null && repair.onlyInserts("}")) {
            return unclosedBrace(repair.position());
        }
        Lexeme inserted = repair == null || repair.inserted().isEmpty()
                ? null
                : repair.inserted().get(0);
        if (inserted != null
                && repair.removed() == 0
                && PUNCTUATION.contains(inserted.text())
                && repair.position() > 0) {
            Lexeme previous = tokens.get(repair.position() - 1);
            return Diagnostic.error(
                            Code.SYNTAX, inserted.span(), "missing " + quote(inserted) + " after " + quote(previous))
                    .withFix(new Fix("Insert '" + inserted.text() + "'", inserted.span(), inserted.text()));
        }
        if (inserted != null && repair.removed() == 1 && isMisspelt(tokens.get(repair.position()), inserted)) {
            Lexeme word = tokens.get(repair.position());
            return Diagnostic.error(Code.SYNTAX, word.span(), quote(word) + " is not a keyword")
                    .suggesting(word.span(), List.of(inserted.text()));
        }
        String expected = "expected " + expectation(before);
        if (position == tokens.size()) {
            return Diagnostic.error(Code.SYNTAX, endOfPrevious(position), expected + ", but the file ends here");
        }
        Lexeme found = tokens.get(position);
        boolean isStrange = found.type() == vocabulary.terminal("ANY_OTHER");
        String what = isStrange ? LexicalCheck.describe(found.text().codePointAt(0)) : quote(found);
        return Diagnostic.error(Code.SYNTAX, found.span(), expected + ", but found " + what)
                .withHint(sortInPayload(position)
                        .or(() -> afterWord(position, before))
                        .orElseGet(() -> hint(found, before, repair)));
    }

    /** The hint for a sort, or a name with a sort, between the parentheses of a send or a receive. */
    private Optional<String> sortInPayload(int position) {
        boolean isSort = SORTS.contains(tokens.get(position).text())
                || tokens.get(position).is(":");
        int open = position - 1;
        while (isSort && open >= 0 && !BOUNDARIES.contains(tokens.get(open).text())) {
            open--;
        }
        if (!isSort
                || open < 3
                || !tokens.get(open).is("(")
                || !tokens.get(open - 3).is("]")) {
            return Optional.empty();
        }
        String label = tokens.get(open - 1).text();
        return Optional.ofNullable(
                switch (tokens.get(open - 2).text()) {
                    case "?" ->
                        "a receive names variables, not sorts, as in `? " + label
                                + "(x)`. The protocol gives the sorts.";
                    case "!" ->
                        "a send gives values, not sorts, as in `! " + label + "(x)`. The protocol gives the sorts.";
                    default -> null;
                });
    }

    /** The hint for what follows a word that is no keyword where it stands, or that takes something else. */
    private Optional<String> afterWord(int position, Recognizer.Prefix before) {
        Predicate<String> allows = keyword -> before.after(vocabulary.keyword(keyword)) != null;
        String word = position == 0 ? "" : tokens.get(position - 1).text();
        if (word.equals("buffer") && allows.test("->")) {
            return Optional.of(
                    "a buffer has a fixed capacity and comes right after the roles, as in `roles A, B; buffer 16;`.");
        } else if (word.equals("select") && tokens.get(position).is("{")) {
            return Optional.of("only a process has `select`. Use `choice` or `exists` here.");
        } else if (word.equals("timeout") && allows.test("{") && allows.test("(")) {
            return Optional.of("a `timeout` can be taken at any time, so it has no duration.");
        } else if (word.equals("default") && allows.test("(") && allows.test("[")) {
            return Optional.of("the branch of a `select` that needs no message is `timeout`.");
        }
        Recognizer.Prefix afterName = before.after(vocabulary.terminal("ID"));
        boolean takesSorts = Set.of("<", ",").contains(word)
                && afterName != null
                && afterName.after(vocabulary.keyword("=")) != null;
        String found = tokens.get(position).text();
        return Optional.of("a sort is given by its parameter's name, as in `<Item = " + found + ">`.")
                .filter(hint -> takesSorts && SORTS.contains(found));
    }

    private String hint(Lexeme found, Recognizer.Prefix before, Edit repair) {
        Predicate<String> allows = keyword -> before.after(vocabulary.keyword(keyword)) != null;
        boolean isKeyword = found.isWord() && vocabulary.spelling(found.type()) != null;
        if (found.is("}") && before.isComplete()) {
            return "no `{` is open here.";
        } else if ((found.is("!") || found.is("?")) && allows.test("->")) {
            return "a protocol writes a message as `A -> B: label;`.";
        } else if (found.is("->") && allows.test("?")) {
            return "only a protocol has `->`. Send with `!` and receive with `?`.";
        } else if ((found.is("->") || found.is("!") || found.is("?")) && allows.test("(") && allows.test("[")) {
            return "a process sends with `c[B] ! label;` and receives with `c[B] ? label;`.";
        } else if (allows.test("roles") && before.options().size() == 1) {
            return "a protocol starts with its roles, as in `roles A, B;`.";
        } else if (isKeyword && !before.isBetweenStatements() && before.after(vocabulary.terminal("ID")) != null) {
            return quote(found) + " is a keyword, so it cannot be a name.";
        } else if ((found.is("import") || found.is("package")) && before.isComplete()) {
            return "`package` comes first, then the imports, and then the declarations.";
        }
        boolean isSwap =
                repair != null && repair.removed() == 1 && repair.inserted().size() == 1;
        return isSwap
                        && tokens.get(repair.position()) == found
                        && PUNCTUATION.contains(repair.inserted().get(0).text())
                ? "did you mean " + quote(repair.inserted().get(0)) + "?"
                : "";
    }

    private String expectation(Recognizer.Prefix prefix) {
        boolean isInExpression = prefix.options().stream()
                .anyMatch(option -> option.phrase() == null && "*".equals(vocabulary.spelling(option.type())));
        Set<String> phrases = new TreeSet<>(
                Comparator.comparing((String text) -> text.startsWith("`")).thenComparing(text -> text));
        for (Recognizer.Option option : prefix.options()) {
            String keyword = vocabulary.spelling(option.type());
            if (option.phrase() != null) {
                phrases.add(option.phrase());
            } else if (keyword == null) {
                phrases.add(option.type() == vocabulary.terminal("STRING") ? "a string" : "a number");
            } else if (isInExpression && OPERATORS.contains(keyword) && !keyword.equals(">")) {
                phrases.add("an operator");
            } else if (!keyword.equals(".")
                    && !(isInExpression && Set.of("[", "(", ">").contains(keyword))) {
                phrases.add(Words.code(keyword));
            }
        }
        return Words.or(phrases);
    }

    /** Blames the first brace whose partner is indented less, since that one was meant for an outer block. */
    private Diagnostic unclosedBrace(int position) {
        Deque<Lexeme> open = new ArrayDeque<>();
        Lexeme suspect = null;
        for (Lexeme token : tokens.subList(0, position)) {
            if (token.is("{")) {
                suspect = open.isEmpty() ? null : suspect;
                open.push(token);
            } else if (token.is("}") && !open.isEmpty()) {
                Lexeme partner = open.pop();
                if (suspect == null && indentation(token) < indentation(partner)) {
                    suspect = partner;
                }
            }
        }
        return Diagnostic.error(
                        Code.SYNTAX, (suspect != null ? suspect : open.peek()).span(), "this `{` is never closed")
                .withHint("add the missing `}`.");
    }

    private int indentation(Lexeme token) {
        int start = source.lineStart(token.span().line());
        int end = start;
        while (end < token.span().start() && Character.isSpaceChar(source.text().charAt(end))
                || source.text().startsWith("\t", end)) {
            end++;
        }
        return end - start;
    }

    boolean isMisspelt(Lexeme written, Lexeme keyword) {
        return written.type() == vocabulary.terminal("ID")
                && vocabulary.spelling(keyword.type()) != null
                && Spelling.closest(written.text(), List.of(keyword.text())).isPresent();
    }

    /** Whether a line ends between this token and the one before it. */
    boolean isLineEnd(int position) {
        Span gap = gapBefore(position);
        return position == tokens.size() || source.line(gap.start()) < source.line(gap.end());
    }

    Span gapBefore(int position) {
        int end = position < tokens.size()
                ? tokens.get(position).span().start()
                : source.text().length();
        return new Span(source, endOfPrevious(position).start(), end);
    }

    Span endOfPrevious(int position) {
        int end = position == 0 ? 0 : tokens.get(position - 1).span().end();
        return new Span(source, end, end);
    }

    private static String quote(Lexeme token) {
        String text = token.text();
        return Words.code(text.length() > LONGEST_QUOTE ? text.substring(0, LONGEST_QUOTE) + "..." : text);
    }
}
