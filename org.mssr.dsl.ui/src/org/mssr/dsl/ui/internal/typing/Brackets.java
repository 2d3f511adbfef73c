package org.mssr.dsl.ui.internal.typing;

import org.eclipse.jface.text.DocumentCommand;
import org.eclipse.jface.text.IDocument;
import org.eclipse.jface.text.IDocumentExtension3;
import org.eclipse.jface.text.source.DefaultCharacterPairMatcher;

/** Closes a bracket or a string as it is opened, types over its closer, and deletes an empty pair as one. */
public final class Brackets {
    private static final String OPENERS = "{([\"";
    private static final String CLOSERS = "})]\"";

    /** Shows the partner of the bracket at the caret. */
    public static final class Matcher extends DefaultCharacterPairMatcher {
        public Matcher() {
            super("{}()[]".toCharArray(), IDocumentExtension3.DEFAULT_PARTITIONING, true);
        }
    }

    private Brackets() {}

    /** Returns whether it has changed the command. */
    static boolean customize(IDocument document, DocumentCommand command) {
        if (command.text.length() + command.length != 1) {
            return false;
        }
        Caret caret = Caret.in(document, command.offset);
        if (command.text.isEmpty()) {
            int pair = OPENERS.indexOf(caret.charAt(0));
            if (pair >= 0
                    && caret.charAt(1) == CLOSERS.charAt(pair)
                    && caret.isInCode()
                    && caret.unclosed(OPENERS.charAt(pair), CLOSERS.charAt(pair)) >= 0) {
                command.length++;
            }
            return command.length > 1;
        }
        char typed = command.text.charAt(0);
        if (typed == caret.charAt(0) && isSpare(typed, caret)) {
            command.length = 1;
        } else if (wantsCloser(typed, caret)) {
            command.text += CLOSERS.charAt(OPENERS.indexOf(typed));
        } else {
            return false;
        }
        Caret.put(command, 1);
        return true;
    }

    /** Whether another closer would be one too many. */
    private static boolean isSpare(char typed, Caret caret) {
        if (typed == '"') {
            return caret.isAtEndOfString();
        }
        int pair = CLOSERS.indexOf(typed);
        return pair >= 0 && caret.isInCode() && caret.unclosed(OPENERS.charAt(pair), typed) <= 0;
    }

    private static boolean wantsCloser(char typed, Caret caret) {
        int pair = OPENERS.indexOf(typed);
        char next = caret.charAt(0);
        return pair >= 0
                && (Character.isWhitespace(next) || ")]};,>".indexOf(next) >= 0)
                && caret.isInCode()
                && caret.unclosed(typed, CLOSERS.charAt(pair)) >= 0;
    }
}
