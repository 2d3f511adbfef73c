package org.mssr.runtime.internal;

import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import org.mssr.runtime.SessionClosedException;
import org.mssr.runtime.internal.ProtocolTable.Role;

/**
 * A whole session behind one lock. Nobody waits while holding it. It is no monitor, because that would pin a virtual
 * thread.
 */
public final class Switchboard extends Claims implements Board {
    private static final int LOCK_SPINS = 64;

    private final ReentrantLock lock = new ReentrantLock();
    private final Roster roster;
    private final Meetings meetings;
    private final Departures departures;
    private boolean isClosed;

    /** {@code sizes} gives the open sizes by name. A joinable one may be left out. */
    public Switchboard(ProtocolTable table, Map<String, Integer> sizes) {
        this(table, sizes, null);
    }

    /** Unless {@code front} is null, tickets go to it with their steps, and it passes them on to this board. */
    public Switchboard(ProtocolTable table, Map<String, Integer> sizes, Board front) {
        super(table, sizes);
        this.roster = new Roster(front == null ? this : front, table, this.sizes);
        this.meetings = new Meetings(roster);
        this.departures = meetings.departures;
        departures.welcome();
    }

    private void acquire() {
        for (int spin = 0; spin < LOCK_SPINS; spin++) {
            if (!lock.isLocked() && lock.tryLock()) {
                return;
            }
            Thread.onSpinWait();
        }
        lock.lock();
    }

    /** For what has to look at ports, or do several things at once. The work must not block. */
    public void locked(Runnable work) {
        acquire();
        try {
            work.run();
        } finally {
            lock.unlock();
        }
    }

    @Override
    public Port portOf(Role role, int index) {
        acquire();
        try {
            return roster.port(role, index);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public Ticket join(Role family) {
        acquire();
        try {
            if (isClosed || roster.shut(family) != null) {
                throw new SessionClosedException("no " + family + " can join: "
                        + (isClosed ? "the session" : roster.shut(family).role()) + " is closed");
            }
            Ticket first = roster.next(family);
            if (first == null) {
                throw new IllegalStateException(
                        "all " + sizes.of(family.size) + " endpoints of " + family + " have been handed out");
            }
            departures.welcome();
            return first;
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void begin(Wait wait) {
        acquire();
        try {
            if (isClosed) {
                wait.failAsClosed("the session");
            } else if (wait.port.departure != null) {
                departures.refuse(wait, wait.port.departure);
            } else {
                meetings.begin(wait);
            }
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void giveUp(Wait wait) {
        locked(() -> {
            if (wait.outcome() == null) {
                departures.withdraw(wait);
                meetings.leaveIfDone(wait.port);
            }
        });
    }

    @Override
    public void close(Port port) {
        locked(() -> departures.close(port));
    }

    /** Takes a port out for a reason other than its owner's closing it, like a connection that has broken. */
    public void expel(Port port, Departure cause) {
        locked(() -> departures.expel(port, cause));
    }

    @Override
    public void endFork(Port fork, String failure) {
        locked(() -> {
            if (!isClosed) {
                departures.endFork(fork, failure);
            }
        });
    }

    @Override
    public void closeUnclaimed(String domain) {
        Departure reason = new Departure("the domain " + domain, "closed", true, "is closed");
        locked(() -> {
            for (Role member : table.membersOf(domain)) {
                List.copyOf(roster.present(member)).forEach(Port::closeIfUnclaimed);
                if (member.size != null) {
                    departures.drain(member, reason);
                }
            }
        });
    }

    @Override
    public void close() {
        locked(() -> {
            isClosed = true;
            for (Port port : roster.everyone()) {
                Wait wait = port.wait;
                if (wait != null) {
                    departures.withdraw(wait);
                    wait.failAsClosed("the session");
                }
            }
        });
    }
}
