package org.mssr.dsl.internal.projection;

/**
 * Two places in a protocol that a role cannot tell apart, although it would have to.
 *
 * @param state the state of the subset construction that holds both
 * @param one a message of the role
 * @param other another, or null if the role has nothing left to do, or cannot send {@code one}, at {@code otherNode}
 */
record Conflict(Reason reason, int state, Subsets.Offer one, Subsets.Offer other, int otherNode) {
    /** The rule that is broken. */
    enum Reason {
        DIFFERENT_ACTIONS,
        DIFFERENT_PAYLOADS,
        MAY_BE_FINISHED,
        EARLY_ARRIVAL,
        FALSE_WIN
    }

    static Conflict between(Reason reason, int state, Subsets.Offer one, Subsets.Offer other) {
        return new Conflict(reason, state, one, other, other.node());
    }
}
