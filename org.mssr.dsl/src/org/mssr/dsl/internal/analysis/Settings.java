package org.mssr.dsl.internal.analysis;

import java.util.function.LongConsumer;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.exploration.Exploration;

/**
 * How far to check.
 *
 * @param onProgress gets the number of states explored, or 0, now and then; it throws to cancel
 * @param countsFixedSizes false only for the plain expansion that tests compare counting with
 */
public record Settings(boolean decidesProgress, long maxStates, LongConsumer onProgress, boolean countsFixedSizes) {
    public Settings(boolean decidesProgress, long maxStates, LongConsumer onProgress) {
        this(decidesProgress, maxStates, onProgress, true);
    }

    public static Settings standard(Runnable checkCancelled) {
        return new Settings(true, Limit.STATES.configured(), states -> checkCancelled.run());
    }

    /** Everything but deadlocks, which can take long. */
    public static Settings typesOnly(Runnable checkCancelled) {
        return new Settings(false, 0, states -> checkCancelled.run());
    }

    public Exploration.Options exploration() {
        return new Exploration.Options(maxStates, true, onProgress);
    }

    void checkCancelled() {
        onProgress.accept(0);
    }
}
