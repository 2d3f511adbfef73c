package org.mssr.runtime.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.mssr.runtime.DeadlockException;
import org.mssr.runtime.SessionClosedException;
import org.mssr.runtime.SessionListener;
import org.mssr.runtime.internal.ProtocolTable.Role;

/**
 * A whole session behind one lock. Nobody waits while holding it. It is no monitor, because that would pin a virtual
 * thread.
 */
public final class Switchboard extends Claims implements Board {
    /** Hears of messages that were sent and will never be taken. It runs under the lock, and must not use the board. */
    @FunctionalInterface
    public interface LossListener {
        void onLoss(Port sender, Port receiver, long count, Departure cause);
    }

    private static final int LOCK_SPINS = 64;

    private final ReentrantLock lock = new ReentrantLock();
    private final WaitingRoom room = new WaitingRoom();
    private final Roster roster;
    private final Meetings meetings;
    private final Departures departures;
    private final Queues queues;

    /** Null where some roles are in other processes. */
    private final Deadlocks deadlocks;

    private boolean isClosed;

    /** Null unless the session has ended in a deadlock. */
    private String deadlock;

    /** {@code sizes} gives the open sizes by name. A joinable one may be left out. */
    public Switchboard(ProtocolTable table, Map<String, Integer> sizes) {
        this(table, sizes, null);
    }

    /** Unless {@code front} is null, tickets go to it with their steps, and it passes them on to this board. */
    public Switchboard(ProtocolTable table, Map<String, Integer> sizes, Board front) {
        super(table, sizes);
        this.roster = new Roster(front == null ? this : front, table, this.sizes, front == null && table.buffer() > 0);
        this.meetings = new Meetings(roster, table.buffer(), audience);
        this.departures = meetings.departures;
        this.queues = meetings.queues;
        this.deadlocks = front == null ? new Deadlocks(roster, departures.standstills) : null;
        departures.welcome();
    }

    /** For a buffered session, before its first step. */
    public void whenLost(LossListener listener) {
        queues.losses = listener;
    }

    private void acquire() {
        for (int spin = 0; spin < LOCK_SPINS && !lock.isHeldByCurrentThread(); spin++) {
            if (!lock.isLocked() && lock.tryLock()) {
                return;
            }
            Thread.onSpinWait();
        }
        lock.lock();
    }

    /** What calls users' code or another session is done only after the lock has been let go. */
    private void release() {
        if (lock.getHoldCount() > 1) {
            lock.unlock();
            return;
        }
        List<Ticket> orphans = List.of();
        try {
            if (deadlocks != null && !isClosed && deadlock == null && deadlocks.isCertain(room.untimed)) {
                endInDeadlock();
            }
            if (queues != null && !queues.orphans.isEmpty()) {
                orphans = List.copyOf(queues.orphans);
                queues.orphans.clear();
            }
        } finally {
            Wait sleepers = room.takeSleepers();
            lock.unlock();
            WaitingRoom.wake(sleepers);
        }
        audience.deliver();
        for (int at = 0; at < orphans.size(); at++) {
            orphans.get(at).close();
        }
    }

    private void endInDeadlock() {
        deadlock = describe("Session " + table.name() + " is deadlocked, since every role waits:");
        for (Port port : roster.everyone()) {
            if (audience.isPresent() && port.departure == null && port.parent == null) {
                audience.noteFailure(port.toString(), port.state.name, "deadlock: " + port.waiting());
            }
        }
        end(wait -> wait.failAsDeadlocked(deadlock));
    }

    /** For what has to look at ports, or do several things at once. The work must not block. */
    public void locked(Runnable work) {
        acquire();
        try {
            work.run();
        } finally {
            release();
        }
    }

    @Override
    public Port portOf(Role role, int index) {
        acquire();
        try {
            return roster.port(role, index);
        } finally {
            release();
        }
    }

    @Override
    public Ticket join(Role family) {
        acquire();
        try {
            if (deadlock != null && !isClosed) {
                throw new DeadlockException(deadlock);
            } else if (isClosed || roster.shut(family) != null) {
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
            release();
        }
    }

    @Override
    public void begin(Wait wait) {
        acquire();
        try {
            if (isClosed) {
                wait.failAsClosed("the session");
            } else if (deadlock != null) {
                wait.failAsDeadlocked(deadlock);
            } else {
                admit(wait);
            }
        } finally {
            release();
        }
    }

    private void admit(Wait wait) {
        Port port = wait.port;
        if (queues != null) {
            queues.recall(port);
        }
        Departure departure = port.departure == null ? port.own().departure : port.departure;
        if (wait.isFlush() && queues == null) {
            wait.settle(wait.flushed);
        } else if (wait.isFlush()) {
            queues.flush(wait);
        } else if (departure != null) {
            departures.refuse(wait, departure);
        } else {
            meetings.begin(wait);
        }
        if (wait.outcome() == null) {
            room.enter(wait);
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
        locked(() -> {
            if (deadlock == null) {
                departures.close(port);
            }
        });
    }

    /** Takes a port out for a reason other than its owner's closing it, like a connection that has broken. */
    public void expel(Port port, Departure cause) {
        locked(() -> departures.expel(port, cause));
    }

    @Override
    public void endFork(Port fork, String failure) {
        locked(() -> {
            if (!isClosed && deadlock == null) {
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
            end(wait -> wait.failAsClosed("the session"));
        });
    }

    private void end(Consumer<Wait> failure) {
        List<Wait> waits = new ArrayList<>(queues == null ? List.of() : queues.flushes);
        roster.everyone().stream().filter(port -> port.wait != null).forEach(port -> waits.add(port.wait));
        if (queues != null) {
            queues.clear();
        }
        waits.forEach(departures::withdraw);
        waits.forEach(failure);
    }

    @Override
    public void listen(SessionListener listener) {
        locked(() -> {
            super.listen(listener);
            if (queues != null) {
                queues.all().forEach(Pipe::divertReceiver);
            }
        });
    }

    @Override
    public String describe() {
        acquire();
        try {
            return deadlock != null ? deadlock : describe("Session " + table.name() + (isClosed ? " is closed:" : ":"));
        } finally {
            lock.unlock();
        }
    }

    private String describe(String heading) {
        StringBuilder text = new StringBuilder(
                Whereabouts.of(heading, roster.everyone(), port -> queues == null ? "" : queues.describe(port)));
        if (!isClosed) {
            roster.joinable()
                    .forEach(
                            family -> text.append("\n  more of " + family + " may join, until their domain is closed"));
        }
        return text.toString();
    }
}
