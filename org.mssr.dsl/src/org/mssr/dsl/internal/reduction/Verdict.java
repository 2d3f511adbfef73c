package org.mssr.dsl.internal.reduction;

import org.mssr.dsl.internal.diagnostics.Words;

/**
 * Whether a system can get stuck, and how that is known.
 *
 * @param states how many exploration visited, or 0
 * @param bound the smallest bound that stands in for an unbounded channel in the system, or null
 */
public record Verdict(String system, Kind kind, Procedure by, long states, Long bound) {
    /** Like "deadlock-free (by exploration of 12 states)". */
    public String describe() {
        String how = by == Procedure.EXPLORATION ? "exploration of " + Words.count(states, "state") : Words.id(by);
        String within =
                bound == null ? "" : ", with a bound of " + Words.count(bound, "message") + " on an unbounded channel";
        return Words.id(kind) + " (by " + how + within + ")";
    }

    /** The answers, which users see as {@link Words#id} spells them. */
    public enum Kind {
        DEADLOCK_FREE,
        DEADLOCK,
        STARVATION,
        ILL_TYPED,
        UNDECIDED
    }

    /** The procedures, the cheapest first. */
    public enum Procedure {
        TYPES,
        ORDER,
        EXPLORATION
    }
}
