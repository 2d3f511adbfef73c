package org.mssr.dsl.internal.overtaking;

import java.util.List;
import java.util.function.Supplier;
import org.mssr.dsl.internal.protocol.Signal;

/**
 * A place at which the proof fails.
 *
 * @param run the actions that would get there. Not each of them need be possible.
 */
record Doubt(Reason reason, Signal one, Signal other, Supplier<List<Action>> run) {
    /** The condition that does not hold. */
    enum Reason {
        /** {@code one} can be at the head of its queue while its receiver waits for {@code other}. */
        EARLY,
        /** The sender of {@code one} goes on although the race has not taken it, but perhaps {@code other}. */
        LOSER,
        /** The role that is gone in {@code one} may have gone on to {@code other} first. */
        RAN_AHEAD
    }
}
