package org.mssr.dsl.internal.counting;

import java.util.Optional;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Mark;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.Size;

/** Counting cannot show that a program is right. That is no error: only a fixed size can show one. */
public final class Unproved extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final transient Mark reason;
    private final transient Size asymmetric;
    private final boolean mayBeSpurious;

    private Unproved(Mark reason, Size asymmetric, boolean mayBeSpurious) {
        super(reason.text(), null, false, false);
        this.reason = reason;
        this.asymmetric = asymmetric;
        this.mayBeSpurious = mayBeSpurious;
    }

    /** The program tells the indices of a size apart, so they cannot be counted. */
    public static Unproved asymmetry(Size size, Span span, String reason) {
        return new Unproved(new Mark(span, reason), size, false);
    }

    /** Something may be wrong here, unless counting further rules it out. */
    public static Unproved suspicion(Span span, String reason) {
        return new Unproved(new Mark(span, reason), null, true);
    }

    /** Counting further would not help. */
    public static Unproved obstacle(Span span, String reason) {
        return new Unproved(new Mark(span, reason), null, false);
    }

    /** A mistake in a sample is only a suspicion, since no real run need get there. */
    public static Unproved of(Failure failure, Span declaration) {
        return failure.diagnostic()
                .map(Unproved::of)
                .orElse(obstacle(declaration, "it uses a declaration that has errors"));
    }

    public static Unproved of(Diagnostic problem) {
        return suspicion(
                problem.span(), "this may have the error `" + problem.code().id() + "`");
    }

    public Mark reason() {
        return reason;
    }

    public Optional<Size> asymmetric() {
        return Optional.ofNullable(asymmetric);
    }

    public boolean mayBeSpurious() {
        return mayBeSpurious;
    }
}
