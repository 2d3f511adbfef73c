package org.mssr.runtime.internal;

import java.util.concurrent.locks.LockSupport;

/** Keeps count of a session's waits, and of whom to wake once its lock has been let go. Used under that lock. */
final class WaitingRoom {
    /** How many wait without a timeout. */
    int untimed;

    private Wait sleepers;

    /** For a wait that has begun and has no outcome. */
    void enter(Wait wait) {
        wait.room = this;
        untimed += wait.isTimed ? 0 : 1;
    }

    void leave(Wait wait) {
        wait.room = null;
        untimed -= wait.isTimed ? 0 : 1;
    }

    /** Waking a thread takes many times as long as a step, and the first thing that it wants is the lock. */
    void wakeLater(Wait wait) {
        wait.nextSleeper = sleepers;
        sleepers = wait;
    }

    /** What to give to {@link #wake}. */
    Wait takeSleepers() {
        Wait taken = sleepers;
        if (taken != null) {
            sleepers = null;
        }
        return taken;
    }

    /** Without the lock. */
    static void wake(Wait sleepers) {
        for (Wait wait = sleepers; wait != null; wait = wait.nextSleeper) {
            LockSupport.unpark(wait.thread);
        }
    }
}
