package org.mssr.cli.internal;

import java.util.Collection;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;

/** The exit statuses, which are a promise to users. */
final class Status {
    static final int FINE = 0;
    static final int ERRORS = 1;
    static final int USAGE = 2;
    static final int UNDECIDED = 3;

    private Status() {}

    static int of(Collection<Diagnostic> diagnostics) {
        if (diagnostics.stream().anyMatch(Diagnostic::isError)) {
            return ERRORS;
        }
        return diagnostics.stream().anyMatch(diagnostic -> diagnostic.code() == Code.LIMIT) ? UNDECIDED : FINE;
    }
}
