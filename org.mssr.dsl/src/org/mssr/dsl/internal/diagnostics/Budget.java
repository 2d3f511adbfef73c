package org.mssr.dsl.internal.diagnostics;

/** Counts an analysis's work against a {@link Limit}, and gives the editor its chances to cancel. */
public final class Budget {
    private static final int STEPS_BETWEEN_CHECKS = 512;

    /** Unwinds an analysis that has used up its budget. */
    public static final class Exhausted extends RuntimeException {
        private static final long serialVersionUID = 1L;
        private final Limit limit;
        private final long bound;

        public Exhausted(Limit limit, long bound) {
            super(limit.name(), null, false, false);
            this.limit = limit;
            this.bound = bound;
        }

        public Diagnostic diagnostic(Span span, String subject) {
            return limit.exceeded(span, subject, bound);
        }
    }

    private final Limit limit;
    private final long bound;
    private final Runnable checkCancelled;
    private long spent;
    private long nextCheck;

    /** {@code checkCancelled} throws if the result is no longer wanted. */
    public Budget(Limit limit, Runnable checkCancelled) {
        this.limit = limit;
        this.bound = limit.configured();
        this.checkCancelled = checkCancelled;
    }

    public long spent() {
        return spent;
    }

    public void spend(long steps) {
        spent += Math.min(steps, Long.MAX_VALUE - spent);
        if (spent > bound) {
            throw new Exhausted(limit, bound);
        }
        if (spent >= nextCheck) {
            nextCheck = spent + STEPS_BETWEEN_CHECKS;
            checkCancelled.run();
        }
    }
}
