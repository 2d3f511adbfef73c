package org.mssr.runtime.internal;

/** Finds the moment at which every role of a session waits for good. Used under the session's lock. */
final class Deadlocks {
    private final Roster roster;
    private final Standstills standstills;

    Deadlocks(Roster roster, Standstills standstills) {
        this.roster = roster;
        this.standstills = standstills;
    }

    /** A role that is not in a call may yet be used by any thread, and so may one that has not been handed out. */
    boolean isCertain(int untimedWaits) {
        return untimedWaits >= roster.present && roster.present > 0 && roster.isEveryone(this::isStuck);
    }

    private boolean isStuck(Port port) {
        Wait wait = port.waiting();
        return port.departure != null && port.parent == null
                || wait != null && wait.isForGood() && !standstills.awaitsNewcomer(port);
    }
}
