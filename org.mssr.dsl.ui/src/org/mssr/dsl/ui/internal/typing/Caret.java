package org.mssr.dsl.ui.internal.typing;

import com.google.common.base.CharMatcher;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import org.eclipse.jface.text.DocumentCommand;
import org.eclipse.jface.text.IDocument;
import org.mssr.dsl.internal.syntax.Scanner;

/** What stands around the place where the user types. */
record Caret(String text, int offset, List<Scanner.Piece> pieces) {
    static Caret in(IDocument document, int offset) {
        String text = document.get();
        return new Caret(text, offset, Scanner.scan(text));
    }

    /** Leaves the caret after so many characters of the command's text. */
    static void put(DocumentCommand command, int characters) {
        command.shiftsCaret = false;
        command.caretOffset = command.offset + characters;
    }

    /** Outside the text, a line break. */
    char charAt(int distance) {
        return offset + distance >= 0 && offset + distance < text.length() ? text.charAt(offset + distance) : '\n';
    }

    int lineStart(int position) {
        return Math.max(text.lastIndexOf('\n', position - 1), text.lastIndexOf('\r', position - 1)) + 1;
    }

    String indentAt(int position) {
        return text.substring(lineStart(position), Math.min(position, afterBlanks(lineStart(position))));
    }

    int afterBlanks(int position) {
        int other = CharMatcher.noneOf(" \t").indexIn(text, position);
        return other < 0 ? text.length() : other;
    }

    /** The comment or the string that the caret is in. */
    Optional<Scanner.Piece> prose() {
        return pieces.stream()
                .filter(piece -> piece.kind() == Scanner.Kind.COMMENT || piece.kind() == Scanner.Kind.STRING)
                .filter(piece ->
                        piece.start() < offset && (offset < piece.end() || offset == piece.end() && isOpenEnded(piece)))
                .findFirst();
    }

    private static boolean isOpenEnded(Scanner.Piece piece) {
        String closer = piece.kind() == Scanner.Kind.STRING ? "\"" : "*/";
        return piece.text().startsWith("//")
                || !piece.text().substring(closer.length()).endsWith(closer);
    }

    boolean isInCode() {
        return prose().isEmpty();
    }

    boolean isAtEndOfString() {
        return prose().filter(piece -> piece.kind() == Scanner.Kind.STRING && piece.end() == offset + 1)
                        .isPresent()
                && CharMatcher.is('\\')
                                        .trimTrailingFrom(text.substring(0, offset))
                                        .length()
                                % 2
                        == offset % 2;
    }

    /** How many more openers than closers the whole text has. */
    long unclosed(char opener, char closer) {
        return count(opener) - count(closer);
    }

    private long count(char symbol) {
        return pieces.stream()
                .filter(piece -> piece.text().equals(String.valueOf(symbol)))
                .count();
    }

    /** The brace that opens the block around the caret. */
    Optional<Scanner.Piece> block() {
        Deque<Scanner.Piece> open = new ArrayDeque<>();
        for (Scanner.Piece piece : pieces) {
            if (piece.end() <= offset && piece.is("{")) {
                open.push(piece);
            } else if (piece.end() <= offset && piece.is("}")) {
                open.poll();
            }
        }
        return Optional.ofNullable(open.peek());
    }
}
