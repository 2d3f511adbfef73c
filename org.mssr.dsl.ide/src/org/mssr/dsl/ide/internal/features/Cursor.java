package org.mssr.dsl.ide.internal.features;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.syntax.Scanner;
import org.mssr.dsl.internal.syntax.Scanner.Piece;

/** The text around a point at which someone is typing, and how to make that text parse so that it can be asked about. */
final class Cursor {
    final String text;

    /** Where the word that is being typed starts. */
    final int wordStart;

    /** The tokens of the current declaration, before that word. */
    final List<Piece> declaration;

    /** Those of them that belong to the current statement. */
    final List<Piece> statement;

    private final List<Piece> pieces;
    private final int nextDeclaration;

    /** For each block that is open: the position of the first token of the statement that opened it, innermost first. */
    private final Deque<Integer> openers = new ArrayDeque<>();

    Cursor(String text, int offset) {
        this.text = text;
        this.pieces = Scanner.scan(text);
        List<Piece> code = Scanner.code(pieces);
        this.wordStart = code.stream()
                .filter(piece -> piece.isWord() && piece.start() < offset && offset <= piece.end())
                .mapToInt(Piece::start)
                .findFirst()
                .orElse(offset);
        int count =
                (int) code.stream().filter(piece -> piece.start() < wordStart).count();
        int first = 0;
        int start = 0;
        int parentheses = 0;
        for (int position = 0; position < count; position++) {
            Piece piece = code.get(position);
            if (startsDeclaration(code, position) && !piece.is("import")) {
                first = position;
                start = position;
                parentheses = 0;
                openers.clear();
            }
            // Braces inside parentheses, square brackets or angle brackets are those of a set.
            boolean isInSet =
                    parentheses > 0 || position > start && code.get(start).is("let", "const", "continue");
            parentheses = piece.is(";") ? 0 : parentheses + (piece.is("(", "[") ? 1 : piece.is(")", "]") ? -1 : 0);
            if (piece.is(";") || piece.is("{", "}") && !isInSet) {
                if (piece.is("{")) {
                    openers.push(start - first);
                } else if (piece.is("}")) {
                    openers.poll();
                }
                start = position + 1;
            }
        }
        this.declaration = code.subList(first, count);
        this.statement = code.subList(start, count);
        this.nextDeclaration = IntStream.range(count, code.size())
                .filter(position -> code.get(position).start() >= offset && startsDeclaration(code, position))
                .map(position -> code.get(position).start())
                .findFirst()
                .orElse(text.length());
    }

    private static boolean startsDeclaration(List<Piece> code, int position) {
        return Scanner.isDeclaring(code.get(position).text())
                && position + 1 < code.size()
                && code.get(position + 1).isWord()
                && (position == 0 || !code.get(position - 1).is("!", "?", ":", "."))
                && !isSortParameter(code, position);
    }

    private static boolean isSortParameter(List<Piece> code, int position) {
        return position > 0
                && code.get(position).is("type")
                && code.get(position - 1).is("<", ",");
    }

    /** Those that the current declaration has so far. */
    List<String> sortParameters() {
        return IntStream.range(1, declaration.size() - 1)
                .filter(position -> isSortParameter(declaration, position)
                        && declaration.get(position + 1).isWord())
                .mapToObj(position -> declaration.get(position + 1).text())
                .toList();
    }

    /** The position of the {@code <} that is open at a position of the statement, or -1. */
    int openAngle(int position) {
        int depth = 0;
        for (int before = position - 1; before >= 0; before--) {
            depth += statement.get(before).is(">") ? 1 : statement.get(before).is("<") ? -1 : 0;
            if (depth < 0) {
                return before;
            }
        }
        return -1;
    }

    /** The name, with its package, that ends before a position of the statement. It may have arguments. */
    String nameBefore(int position) {
        int end = position > 0 && statement.get(position - 1).is(">") ? openAngle(position - 1) : position;
        int start = end - 1;
        while (start > 1 && statement.get(start - 1).is(".")) {
            start -= 2;
        }
        return start < 0
                ? ""
                : statement.subList(start, end).stream().map(Piece::text).collect(Collectors.joining());
    }

    boolean isInCommentOrString(int offset) {
        return pieces.stream()
                .anyMatch(piece -> (piece.kind() == Scanner.Kind.COMMENT || piece.kind() == Scanner.Kind.STRING)
                        && piece.start() < offset
                        && (offset < piece.end()
                                || offset == piece.end() && piece.text().startsWith("//")));
    }

    boolean isInBlock() {
        return !openers.isEmpty();
    }

    boolean isInProcess() {
        return isInBlock() && declaration.get(0).is("process", "service", "system");
    }

    /** The declaration up to the word. */
    String declarationText() {
        return declaration.isEmpty() ? "" : text.substring(declaration.get(0).start(), wordStart);
    }

    /** Where {@link #with} puts its statement. */
    int probeOffset(boolean beforeChoice) {
        int position = beforeChoice ? enclosingChoice() : -1;
        return position >= 0
                ? declaration.get(position).start()
                : statement.isEmpty() ? wordStart : statement.get(0).start();
    }

    /** The file with this declaration cut off after {@code probe}, which takes the place of the current statement. */
    String with(String probe, boolean beforeChoice) {
        int offset = probeOffset(beforeChoice);
        long open = openers.stream()
                .filter(position -> declaration.get(position).start() < offset)
                .count();
        return text.substring(0, offset) + probe + "}".repeat((int) open) + "\n" + text.substring(nextDeclaration);
    }

    /** Whether the current statement is a branch of a {@code select}. */
    boolean isInSelect() {
        int position = enclosingChoice();
        return position >= 0 && declaration.get(position).is("select");
    }

    /** The position of the {@code choice}, {@code exists} or {@code select} of which the current statement is a branch, or -1. */
    int enclosingChoice() {
        for (int position : openers) {
            boolean isSelect = declaration.get(position).is("select")
                    && declaration.get(position + 1).is("{");
            if (isSelect || declaration.get(position).is("choice", "exists")) {
                return position;
            } else if (!declaration.get(position).is("for", "if", "else")) {
                break;
            }
        }
        return -1;
    }
}
