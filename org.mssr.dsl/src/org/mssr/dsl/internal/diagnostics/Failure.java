package org.mssr.dsl.internal.diagnostics;

import java.util.Optional;

/** Unwinds to the nearest point from which an analysis can go on. */
public final class Failure extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Diagnostic diagnostic;

    public Failure(Diagnostic diagnostic) {
        super(null, null, false, false);
        this.diagnostic = diagnostic;
    }

    /** A failure whose cause is reported elsewhere. */
    public static Failure known() {
        return new Failure(null);
    }

    public Optional<Diagnostic> diagnostic() {
        return Optional.ofNullable(diagnostic);
    }
}
