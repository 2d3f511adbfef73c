package org.mssr.dsl.internal.diagnostics;

/** What keeps every analysis finite in time and memory. A system property raises each one. */
public enum Limit {
    FILE_SIZE(1_000_000, "bytes in a file"),
    NESTING(400, "levels of nesting"),
    FAMILY(10_000, "roles in a protocol"),
    EXPANSION(500_000, "statements after expansion"),
    PROJECTION(200_000_000, "steps of projection"),
    TYPING(500_000, "steps of type checking"),
    ORDER(100_000, "steps of ordering"),
    COUNTING(5_000_000, "steps of counting"),
    PICTURE(600, "arrows in a state machine's picture"),
    STATES(2_000_000, "states");

    private final long standard;
    private final String unit;

    Limit(long standard, String unit) {
        this.standard = standard;
        this.unit = unit;
    }

    public long configured() {
        return Long.getLong(property(), standard);
    }

    public String unit() {
        return unit;
    }

    public String property() {
        return "mssr.limit." + Words.id(this);
    }

    /** A warning, because the program may well be right. {@code subject} names what was being checked. */
    public Diagnostic exceeded(Span span, String subject, long bound) {
        String property = "the Java system property " + property() + " (for `mssr`: MSSR_OPTS=-D" + property() + "=N)";
        return Diagnostic.error(
                        Code.LIMIT,
                        span,
                        subject + " exceeds the `" + Words.id(this) + "` limit of " + Words.number(bound) + " " + unit)
                .asWarning()
                .withHint("raise the limit with " + (this == STATES ? "--max-states, or " : "") + property + ".");
    }
}
