package org.mssr.dsl.ui.internal.typing;

import java.util.Optional;
import org.eclipse.jface.text.DocumentCommand;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.TextUtilities;
import org.mssr.dsl.internal.syntax.Scanner;

/** Indents a new line as the formatter would, carries a comment on, and puts a closing brace under its block's start. */
public final class Indentation {
    private Indentation() {}

    /** One level deeper. A file that is indented with tabs stays so. */
    public static String deeper(String indent) {
        return indent + (indent.endsWith("\t") ? "\t" : "  ");
    }

    static void customize(IDocument document, DocumentCommand command) {
        if (TextUtilities.equals(document.getLegalLineDelimiters(), command.text) >= 0) {
            Caret caret = Caret.in(document, command.offset);
            caret.prose()
                    .filter(piece -> piece.text().startsWith("/*"))
                    .ifPresentOrElse(comment -> breakComment(caret, comment, command), () -> breakCode(caret, command));
        } else if ("}".equals(command.text) && command.length == 0) {
            Caret caret = Caret.in(document, command.offset);
            int start = caret.lineStart(command.offset);
            if (caret.afterBlanks(start) >= command.offset && caret.isInCode()) {
                caret.block().ifPresent(brace -> {
                    command.text = caret.indentAt(brace.start()) + "}";
                    command.length = command.offset - start;
                    command.offset = start;
                });
            }
        }
    }

    private static void breakCode(Caret caret, DocumentCommand command) {
        String lineBreak = command.text;
        String indent = caret.indentAt(command.offset);
        int next = caret.afterBlanks(command.offset + command.length);
        if (command.offset > caret.afterBlanks(caret.lineStart(command.offset))) {
            command.length = next - command.offset;
        } else {
            command.text += indent;
            return;
        }
        Optional<Scanner.Piece> block = caret.block();
        boolean opens = block.filter(brace -> brace.start() >= caret.lineStart(command.offset))
                .isPresent();
        boolean closes = caret.text().startsWith("}", next);
        if (opens) {
            command.text += deeper(indent);
            Caret.put(command, command.text.length());
            command.text += closes ? lineBreak + indent : "";
        } else {
            command.text += block.filter(brace -> closes)
                    .map(brace -> caret.indentAt(brace.start()))
                    .orElse(afterComment(caret, indent));
        }
    }

    /** The last line of a comment is one space further in than the code. */
    private static String afterComment(Caret caret, String indent) {
        int start = caret.lineStart(caret.offset());
        return caret.pieces().stream()
                .filter(piece -> piece.start() < start && start < piece.end())
                .findFirst()
                .map(comment -> caret.indentAt(comment.start()))
                .orElse(indent);
    }

    private static void breakComment(Caret caret, Scanner.Piece comment, DocumentCommand command) {
        String margin = command.text + caret.indentAt(comment.start()) + " *";
        // A comment that has just been opened runs to the end of the text, or of the next comment.
        boolean isNew =
                !comment.text().substring(2).endsWith("*/") || comment.text().indexOf("/*", 2) >= 0;
        command.text = margin + " ";
        Caret.put(command, command.text.length());
        command.text += isNew && "\r\n".indexOf(caret.charAt(command.length)) >= 0 ? margin + "/" : "";
    }
}
