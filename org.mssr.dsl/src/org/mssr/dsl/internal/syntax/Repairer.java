package org.mssr.dsl.internal.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.syntax.Recognizer.Prefix;

/**
 * Reports syntax errors and edits the tokens until they parse. It first looks for a change of one token near the error
 * after which parsing goes on well, as Burke and Fisher do, and otherwise leaves out the statement or declaration.
 */
final class Repairer {
    private static final int LOOK_BACK = 3;
    private static final int GOOD_RUN = 3;
    private static final int PERFECT_RUN = 24;

    /** The state before the token at a position. */
    private record Checkpoint(int position, Prefix prefix) {}

    private final List<Lexeme> tokens;
    private final Vocabulary vocabulary;
    private final SyntaxReport report;
    private final SyntaxMessages messages;
    private final Deque<Checkpoint> recent = new ArrayDeque<>();
    private Checkpoint statement;
    private Checkpoint declaration;
    private int quietUntil = -1;
    private boolean hasInsertedOpening;

    private Repairer(List<Lexeme> tokens, Vocabulary vocabulary, SyntaxReport report) {
        this.tokens = new ArrayList<>(tokens);
        this.vocabulary = vocabulary;
        this.report = report;
        this.messages = new SyntaxMessages(this.tokens, vocabulary, report.source());
    }

    static List<Lexeme> repair(List<Lexeme> tokens, Recognizer recognizer, Vocabulary vocabulary, SyntaxReport report) {
        Repairer repairer = new Repairer(tokens, vocabulary, report);
        Checkpoint at = new Checkpoint(0, recognizer.start());
        for (int repairs = 0; !repairer.readFrom(at); repairs++) {
            at = repairer.recover(repairs >= 2 * SyntaxReport.MOST_ERRORS);
        }
        return repairer.tokens;
    }

    /** Whether the rest parses. If not, the first of {@code recent} stands before the token that is wrong. */
    private boolean readFrom(Checkpoint start) {
        recent.clear();
        Prefix prefix = start.prefix;
        for (int position = start.position; prefix != null; position++) {
            Checkpoint here = new Checkpoint(position, prefix);
            recent.addFirst(here);
            if (recent.size() > LOOK_BACK) {
                recent.removeLast();
            }
            if (prefix.isComplete()) {
                declaration = here;
                statement = null;
            } else if (prefix.isBetweenStatements()) {
                statement = here;
            }
            if (position == tokens.size()) {
                return prefix.isComplete();
            }
            prefix = prefix.after(tokens.get(position).type());
        }
        return false;
    }

    private Checkpoint recover(boolean givesUp) {
        Checkpoint error = recent.getFirst();
        Edit best = null;
        Checkpoint from = null;
        int bestRun = GOOD_RUN - 1;
        for (Checkpoint at : givesUp ? List.<Checkpoint>of() : recent) {
            for (Edit edit : edits(at)) {
                int run = run(at.prefix, edit, error.position);
                if (run > bestRun || run == bestRun && best != null && isLikely(edit) && !isLikely(best)) {
                    best = edit;
                    from = at;
                    bestRun = run;
                }
            }
        }
        boolean closesRepair = best != null && best.onlyInserts(")") && hasInsertedOpening;
        hasInsertedOpening = best != null && best.onlyInserts("(");
        if (error.position > quietUntil && !closesRepair && !report.isExplained(messages.gapBefore(error.position))) {
            report.add(messages.describe(error.position, error.prefix, best));
        }
        if (best == null) {
            from = statement == null || givesUp || !canGoOn(statement) ? declaration : statement;
            int end = givesUp ? tokens.size() : from == statement ? endOfStatement() : endOfDeclaration(error.position);
            best = new Edit(from.position, end - from.position, List.of());
        }
        apply(best, from == declaration && best.inserted().isEmpty());
        return from;
    }

    private boolean canGoOn(Checkpoint skipped) {
        return endOfStatement() > skipped.position;
    }

    private void apply(Edit edit, boolean isBetweenDeclarations) {
        List<Lexeme> removed = tokens.subList(edit.position(), edit.position() + edit.removed());
        if (!removed.isEmpty()) {
            report.lose(removed.get(0)
                    .span()
                    .through(removed.get(removed.size() - 1).span()));
        }
        if (!edit.onlyInserts(";") && !isBetweenDeclarations) {
            report.damageAt(
                    edit.inserted().isEmpty()
                            ? removed.get(0).span().start()
                            : edit.inserted().get(0).span().start());
        }
        removed.clear();
        tokens.addAll(edit.position(), edit.inserted());
        // What is left when the file ends inside a skipped statement is no new mistake.
        quietUntil = edit.position() + edit.inserted().size() == tokens.size() ? tokens.size() : -1;
        if (statement != null && statement.position > edit.position()) {
            statement = null;
        }
    }

    private boolean isLikely(Edit edit) {
        if (edit.removed() == 0) {
            return edit.onlyInserts("}") || edit.onlyInserts(";") && messages.isLineEnd(edit.position());
        }
        return !edit.inserted().isEmpty()
                && messages.isMisspelt(
                        tokens.get(edit.position()), edit.inserted().get(0));
    }

    private List<Edit> edits(Checkpoint at) {
        Span gap = messages.endOfPrevious(at.position);
        boolean hasToken = at.position < tokens.size();
        List<Edit> edits = new ArrayList<>();
        List<Edit> replacements = new ArrayList<>();
        Comparator<Integer> semicolonFirst = Comparator.comparing(type -> type != vocabulary.keyword(";"));
        for (int type : at.prefix.options().stream()
                .map(Recognizer.Option::type)
                .distinct()
                .sorted(semicolonFirst)
                .toList()) {
            edits.add(new Edit(at.position, 0, List.of(invented(type, gap))));
            if (hasToken) {
                Span old = tokens.get(at.position).span();
                Span start = new Span(old.source(), old.start(), old.start());
                replacements.add(new Edit(at.position, 1, List.of(invented(type, start))));
            }
        }
        Lexeme brace = invented(vocabulary.keyword("}"), gap);
        int braces = 0;
        Prefix closed = at.prefix;
        while (closed != null && !closed.isComplete()) {
            closed = closed.after(brace.type());
            braces++;
        }
        if (closed != null && braces > 1) {
            edits.add(new Edit(at.position, 0, Collections.nCopies(braces, brace)));
        }
        if (hasToken) {
            edits.add(new Edit(at.position, 1, List.of()));
        }
        edits.addAll(replacements);
        return edits;
    }

    private Lexeme invented(int type, Span span) {
        String keyword = vocabulary.spelling(type);
        String sample = type == vocabulary.terminal("ID") ? "_" : type == vocabulary.terminal("STRING") ? "\"\"" : "0";
        return new Lexeme(type, keyword != null ? keyword : sample, span);
    }

    /** How many tokens past the error parse after the edit. */
    private int run(Prefix start, Edit edit, int error) {
        Prefix prefix = start;
        for (Lexeme inserted : edit.inserted()) {
            prefix = prefix.after(inserted.type());
        }
        int position = edit.position() + edit.removed();
        for (; position < tokens.size() && position - error < PERFECT_RUN; position++) {
            prefix = prefix.after(tokens.get(position).type());
            if (prefix == null) {
                return position - error;
            }
        }
        return position < tokens.size() || prefix.isComplete() ? PERFECT_RUN : position - error;
    }

    private int endOfStatement() {
        int depth = 0;
        for (int position = statement.position; position < tokens.size(); position++) {
            Lexeme token = tokens.get(position);
            depth += token.is("{") ? 1 : token.is("}") ? -1 : 0;
            if (depth < 0 || position > statement.position && startsDeclaration(position)) {
                return position;
            }
            boolean goesOn = position + 1 < tokens.size()
                    && (Set.of("else", "or").contains(tokens.get(position + 1).text())
                            || !tokens.get(position + 1).isWord()
                                    && !messages.isLineEnd(position + 1)
                                    && !tokens.get(position + 1).is("}"));
            if (depth == 0 && (token.is(";") || token.is("}") && !goesOn)) {
                return position + 1;
            }
        }
        return tokens.size();
    }

    private int endOfDeclaration(int error) {
        int position = Math.max(error - 1, declaration.position + 1);
        while (position < tokens.size() && !startsDeclaration(position)) {
            position++;
        }
        return position;
    }

    private boolean startsDeclaration(int position) {
        return Scanner.isDeclaring(tokens.get(position).text())
                && position + 1 < tokens.size()
                && tokens.get(position + 1).isWord()
                && (messages.isLineEnd(position)
                        || Set.of(";", "}").contains(tokens.get(position - 1).text()));
    }
}
