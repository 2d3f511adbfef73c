package org.mssr.runtime.internal;

/** How long a thread stays on its core for a partner, since that is far cheaper than to park and be woken. */
final class Patience {
    private static final boolean HAS_OTHER_CORE = Runtime.getRuntime().availableProcessors() > 1;

    /** How often a receiver pauses for more from the same sender. */
    static final int PAUSES = HAS_OTHER_CORE ? 4 : 0;

    private static final int SPINS_IN_A_PAUSE = HAS_OTHER_CORE ? Integer.getInteger("pause", 16) : 0;

    private Patience() {}

    /** Long enough for the other end of a pipe to take some steps in peace. */
    static void pause() {
        for (int spin = 0; spin < SPINS_IN_A_PAUSE; spin++) {
            Thread.onSpinWait();
        }
    }
}
