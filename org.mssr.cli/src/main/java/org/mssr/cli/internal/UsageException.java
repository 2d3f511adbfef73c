package org.mssr.cli.internal;

import java.util.Collection;
import org.mssr.dsl.internal.diagnostics.Spelling;
import org.mssr.dsl.internal.diagnostics.Words;

/** The command line asks for something that the input does not have. */
final class UsageException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    UsageException(String message) {
        super(message);
    }

    static UsageException unknown(String kind, String name, Collection<String> known) {
        String help = Spelling.closest(name, known)
                .map(meant -> "did you mean `" + meant + "`?")
                .orElse(
                        known.isEmpty()
                                ? "there is none"
                                : "there " + (known.size() == 1 ? "is " : "are ") + Words.and(known));
        return new UsageException("no " + kind + " is named `" + name + "`; " + help);
    }
}
