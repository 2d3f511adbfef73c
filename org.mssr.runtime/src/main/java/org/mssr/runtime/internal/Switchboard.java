package org.mssr.runtime.internal;

import java.util.Arrays;
import java.util.Iterator;
import java.util.concurrent.locks.ReentrantLock;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.ProtocolTable.State;

/**
 * Brings the sends and receives of one session together. One lock guards the session, and nobody waits while holding
 * it. It is no monitor, because that would pin a virtual thread.
 */
public final class Switchboard extends Claims implements Board {
    private static final int LOCK_SPINS = 64;

    private final ReentrantLock lock = new ReentrantLock();
    private final Port[] ports;
    private final Departures departures;
    private boolean isClosed;

    public Switchboard(ProtocolTable table) {
        super(table);
        this.ports = table.roles().stream().map(role -> new Port(this, role)).toArray(Port[]::new);
        this.departures = new Departures(ports);
        Arrays.stream(ports).forEach(this::leaveIfFinished);
    }

    @Override
    protected Port portOf(Role role) {
        return ports[role.number];
    }

    @Override
    public void begin(Wait wait) {
        acquire();
        try {
            match(wait);
        } finally {
            lock.unlock();
        }
    }

    @Override
    public void giveUp(Wait wait) {
        acquire();
        try {
            if (wait.outcome() == null) {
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

    private void match(Wait wait) {
        Port port = wait.port;
        if (isClosed) {
            wait.failAsClosed("the session");
        } else if (port.departure != null) {
            departures.refuse(wait);
        } else {
            port.wait = wait;
            wait.sleeper = port.sleeper;
            port.sleeper = null;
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
        send.isQueued = !receiver.offers.isEmpty();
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
        send.port.sleeper = receive.isParked() ? receive : null;
        receive.port.sleeper = send.isParked() ? send : null;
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
            departures.depart(port, Departure.finishing(port));
        }
    }

    @Override
    public void close(Port port) {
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
            table.membersOf(domain).forEach(member -> portOf(member).closeIfUnclaimed());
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
                    wait.failAsClosed("the session");
                }
            }
        } finally {
            lock.unlock();
        }
    }
}
