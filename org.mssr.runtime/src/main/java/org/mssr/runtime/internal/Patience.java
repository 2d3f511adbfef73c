package org.mssr.runtime.internal;

/**
 * How long one role stays runnable for a partner before it parks. To wake a platform thread costs ten times as much as to
 * yield to it. But staying wastes the core if the partner is slow, and a whole time slice if others want the core, so a
 * role that has stayed in vain parks at once for some time.
 */
final class Patience {
    private static final boolean HAS_OTHER_CORE = Runtime.getRuntime().availableProcessors() > 1;

    /** How often a receiver pauses for more from the same sender. */
    static final int PAUSES = HAS_OTHER_CORE ? 3 : 0;

    /** About a microsecond, in which a partner on another core usually comes. */
    private static final int SPINS = HAS_OTHER_CORE ? 64 : 0;

    /** Enough for a parked thread to wake up. */
    private static final long LINGER_NANOS = 50_000;

    /** Among many senders, each yield lasts until all have had the core. */
    private static final int LEAST_YIELDS = 8;

    private static final long TIME_SLICE_NANOS = 1_000_000;
    private static final int MOST_SKIPS = 255;

    /** Null before Java 21. */
    private static final Class<?> VIRTUAL = virtualThreadClass();

    private int skips;
    private int penalty;

    private static Class<?> virtualThreadClass() {
        try {
            return Class.forName("java.lang.VirtualThread", false, null);
        } catch (ClassNotFoundException beforeJava21) {
            return null;
        }
    }

    /** Long enough for the other end of a pipe to take some steps in peace. */
    static void pause() {
        for (int spin = 0; spin < SPINS; spin++) {
            Thread.onSpinWait();
        }
    }

    /** Returns when the wait has an outcome, or it is time to park. */
    void linger(Wait wait, long nanos) {
        // A virtual thread is cheap to wake, and its partner may need its carrier.
        if (wait.thread.getClass() == VIRTUAL || wait.isQueued && wait.awaitsReply()) {
            return;
        }
        for (int spin = wait.isQueued ? 0 : SPINS; spin > 0 && wait.outcome() == null; spin--) {
            Thread.onSpinWait();
        }
        // An answer from another process takes too long, and needs the core for the network's thread.
        if (wait.outcome() != null || !(wait.port.board instanceof Switchboard)) {
            return;
        } else if (skips > 0) {
            skips--;
        } else if (yieldFor(wait, nanos)) {
            penalty /= 2;
        } else {
            penalty = Math.min(2 * penalty + 1, MOST_SKIPS);
            skips = penalty;
        }
    }

    private static boolean yieldFor(Wait wait, long nanos) {
        long start = System.nanoTime();
        for (int yields = 1; wait.outcome() == null; yields++) {
            Thread.yield();
            long spent = System.nanoTime() - start;
            if (spent > Math.min(nanos, TIME_SLICE_NANOS) || yields >= LEAST_YIELDS && spent > LINGER_NANOS) {
                return false;
            }
        }
        return true;
    }
}
