package org.mssr.dsl.internal.analysis;

import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.eclipse.xtext.service.OperationCanceledManager;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Span;

/** Turns a check that breaks down into a diagnostic, so that the results of all other checks stand. */
final class Crashes {
    private static final OperationCanceledManager CANCELLATION = new OperationCanceledManager();

    private Crashes() {}

    /** Empty if the check came to its end. {@code place} is asked afterwards what it was working on. */
    static Optional<Diagnostic> during(Runnable check, Supplier<Span> place) {
        try {
            check.run();
            return Optional.empty();
        } catch (CancellationException | UncheckedIOException callersConcern) {
            throw callersConcern;
        } catch (OutOfMemoryError | StackOverflowError exhausted) {
            return Optional.of(
                    Diagnostic.error(Code.LIMIT, place.get(), "checking this needs more memory than Java was given")
                            .asWarning()
                            .withHint("raise it, for instance with MSSR_OPTS=-Xmx4g."));
        } catch (RuntimeException | AssertionError bug) {
            CANCELLATION.propagateIfCancelException(bug);
            StackTraceElement[] stack = bug.getStackTrace();
            return Optional.of(
                    Diagnostic.error(Code.INTERNAL, place.get(), "an internal error stopped the check of this")
                            .withNote(bug + (stack.length == 0 ? "" : " in " + stack[0]))
                            .withHint("this is a bug in MSSR. Please report it, with the input if you can."));
        }
    }
}
