package org.mssr.runtime.internal;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.mssr.runtime.SessionClosedException;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;
import org.mssr.runtime.spi.Roles;
import org.mssr.runtime.spi.Turn;

/**
 * Brings the sends and receives of one session together. One lock guards the session, and nobody waits while holding
 * it. It is no monitor, because that would pin a virtual thread.
 */
public final class Switchboard implements Roles {
    private static final int LOCK_SPINS = 64;

    private final ReentrantLock lock = new ReentrantLock();
    private final ProtocolTable table;
    private final Port[] ports;
    private final Departures departures;
    private boolean isClosed;

    public Switchboard(ProtocolTable table) {
        this.table = table;
        this.ports = table.roles().stream().map(role -> new Port(this, role)).toArray(Port[]::new);
        this.departures = new Departures(ports);
        Arrays.stream(ports).forEach(this::leaveIfFinished);
    }

    @Override
    public Turn claim(String role) {
        return claim(ports[table.role(role).number]);
    }

    @Override
    public Turn claim(String family, int index) {
        return claim(member(family, index));
    }

    @Override
    public Turn claim(String family, int index, String state) {
        Port member = member(family, index);
        String start = member.role.states.get(0).name;
        if (!start.equals(state)) {
            throw new IllegalArgumentException(member.role + " starts in state " + start + ", not in " + state);
        }
        return claim(member);
    }

    private Port member(String family, int index) {
        Role role = table.role(family + "[" + index + "]");
        if (role == null) {
            throw new IllegalArgumentException(table.name() + " has no role " + family + "[" + index + "]");
        }
        return ports[role.number];
    }

    private Turn claim(Port port) {
        acquire();
        try {
            if (port.owner != null) {
                throw new IllegalStateException("the endpoint of " + port.role + " has been handed out already");
            }
            return port.handOver(port.state);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public List<Integer> indices(String family) {
        return table.roles().stream()
                .filter(role -> role.family.equals(family))
                .map(role -> role.index)
                .sorted()
                .toList();
    }

    /** Null if the time runs out. */
    Ticket exchange(Wait wait, long nanos) throws InterruptedException {
        if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        locked(wait, true);
        if (wait.outcome() == null) {
            wait.await(nanos);
        }
        if (wait.outcome() == null) {
            locked(wait, false);
        }
        // A step that has happened counts, even if the wait was given up meanwhile. An interrupt then stays pending.
        if (wait.outcome() != null) {
            return wait.outcome().get();
        } else if (Thread.interrupted()) {
            throw new InterruptedException();
        }
        return null;
    }

    private void locked(Wait wait, boolean begins) {
        acquire();
        try {
            if (begins) {
                begin(wait);
            } else if (wait.outcome() == null) {
                departures.withdraw(wait);
            }
        } finally {
            lock.unlock();
        }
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

    private void begin(Wait wait) {
        Port port = wait.port;
        if (isClosed) {
            wait.fail(() -> new SessionClosedException(wait.impossibility() + ": the session is closed"));
        } else if (port.departure != null) {
            departures.refuse(wait);
        } else {
            port.wait = wait;
            if (wait.edge == null ? !takeOffer(wait) : !offer(wait)) {
                departures.endIfHopeless(wait);
            }
        }
    }

    /** Whether the send is over at once. */
    private boolean offer(Wait send) {
        Port receiver = ports[send.edge.peer().number];
        Edge accepted = receiver.wait == null || receiver.wait.edge != null
                ? null
                : receiver.state.bySignal.get(send.edge.signal());
        if (accepted != null) {
            meet(send, receiver.wait, accepted);
            return true;
        }
        if (departures.rejectIfTooLate(send)) {
            return true;
        }
        receiver.offers.add(send);
        return false;
    }

    private boolean takeOffer(Wait receive) {
        Port port = receive.port;
        for (Iterator<Wait> offers = port.offers.iterator(); offers.hasNext(); ) {
            Wait send = offers.next();
            Edge accepted = port.state.bySignal.get(send.edge.signal());
            if (accepted != null) {
                offers.remove();
                meet(send, receive, accepted);
                return true;
            }
        }
        return false;
    }

    private void meet(Wait send, Wait receive, Edge accepted) {
        State senderWas = send.port.state;
        State receiverWas = receive.port.state;
        receive.settle(receive.port.advance(accepted, Ticket.deliver(send.payload)));
        send.settle(send.port.advance(send.edge, null));
        afterStep(receive.port, receiverWas);
        afterStep(send.port, senderWas);
    }

    private void afterStep(Port port, State before) {
        // Within a component the role can get back to every state, so no race has ended.
        if (port.state.component != before.component) {
            departures.rejectLateOffers(port);
            leaveIfFinished(port);
        }
    }

    private void leaveIfFinished(Port port) {
        if (port.state.kind == Kind.END) {
            departures.depart(port, new Departure(port.role.name, port.state.name, true, "has finished"));
        }
    }

    void close(Port port) {
        acquire();
        try {
            departures.close(port);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void closeUnclaimed(String domain) {
        acquire();
        try {
            table.membersOf(domain).stream()
                    .map(member -> ports[member.number])
                    .filter(port -> port.owner == null)
                    .forEach(departures::close);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void close() {
        acquire();
        try {
            isClosed = true;
            for (Port port : ports) {
                Wait wait = port.wait;
                port.offers.clear();
                if (wait != null) {
                    wait.fail(() -> new SessionClosedException(wait.impossibility() + ": the session was closed"));
                }
            }
        } finally {
            lock.unlock();
        }
    }
}
