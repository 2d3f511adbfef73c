package org.mssr.javac.internal;

import java.util.List;

/**
 * What a caller can rely on when a method returns.
 *
 * @param effects by the position of the argument
 * @param leftOpen for each argument, the states after it that the method drops without closing their endpoint
 * @param returned the states that the method returns and that are then the caller's to use. Empty if that is not sure.
 * @param source the position of the argument from which they follow, or -1
 * @param claims for each argument, the roles that the method claims from that session whatever happens
 * @param returns whether any path returns at all
 */
record Summary(
        List<Effect> effects,
        List<List<Fact>> leftOpen,
        List<Fact> returned,
        int source,
        List<List<Fact>> claims,
        boolean returns) {
    /** What a method does with a state or a message that it is given. */
    enum Effect {
        READS,
        RETURNS,
        USES,
        UNKNOWN
    }
}
