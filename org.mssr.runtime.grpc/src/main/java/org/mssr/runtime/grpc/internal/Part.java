package org.mssr.runtime.grpc.internal;

import java.net.InetSocketAddress;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.mssr.runtime.internal.Claims;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.Wait;

/** This process's part of one session. */
abstract class Part extends Claims {
    static final int MOST_DESCRIBED = 50;
    private static final long PAUSE_NANOS = 2_000_000;

    final Network network;
    final Layout layout;
    final Terms terms;
    final Payloads payloads;

    private final Set<Role> goneRoles = ConcurrentHashMap.newKeySet();
    private volatile boolean isClosed;
    private volatile boolean hasLeft;

    Part(Network network, Layout layout) {
        super(layout.table, layout.givenSizes);
        this.network = network;
        this.layout = layout;
        this.terms = new Terms(layout, network.settings);
        this.payloads = new Payloads(table, network.settings.codecs(), layout.origin);
        layout.played.forEach(player -> payloads.requireSendable(player.role()));
    }

    /** Calls the peers whose addresses are known. */
    abstract void connect();

    /** Joins or refuses an incoming call, whose caller may play its role in a protocol that fits. */
    abstract void admit(Callee call, Peer caller);

    /** Null unless a call between these roles is awaited here. */
    abstract Tie awaiting(String caller, String callee);

    abstract void tick();

    /** Closes this process's roles. */
    abstract void leave();

    /** Whether the session has to stay after it is closed, for the sake of other processes. */
    abstract boolean isDelivering();

    /** An indented line for each role that this process knows of. */
    abstract String describeRoles();

    @Override
    public final String describe() {
        return "Session `" + layout.session + "` of " + table.name() + (isClosed ? " is closed" : "")
                + ", as this process sees it:" + describeRoles();
    }

    void forgetIfOver() {
        if (hasLeft && !isDelivering()) {
            network.forget(this);
        }
    }

    /** Under a lock. The audience has to be told to deliver afterwards. */
    final void noteMessage(Role sender, int index, Port receiver, Edge edge, Object[] payload) {
        if (audience.isPresent()) {
            audience.noteMessage(sender.nameOf(index), receiver.toString(), edge, payload);
        }
    }

    /** What a role of this process is sent is noted when it is taken. */
    final void noteSent(Wait send) {
        if (audience.isPresent() && !layout.plays(new Player(send.edge.peer(), send.peer))) {
            audience.noteMessage(send.port.toString(), send.edge.peer().nameOf(send.peer), send.edge, send.payload);
        }
    }

    final void noteExit(String role, String state, Departure cause) {
        if (audience.isPresent()) {
            audience.noteExit(role, state, cause);
        }
    }

    /** Several roles of this process may learn of it. */
    final void noteRemoteExit(Role role, String state, Departure cause) {
        if (audience.isPresent() && !layout.plays(Player.any(role)) && goneRoles.add(role)) {
            audience.noteExit(role.name, state, cause);
        }
    }

    /** Before the host stops, and after {@link #close}. The ticks end each wait for a peer. */
    void finishForOthers() {
        pauseWhile(this::isDelivering);
    }

    /** An interrupt ends the pause, and stays pending. */
    static void pauseWhile(BooleanSupplier condition) {
        while (condition.getAsBoolean() && !Thread.currentThread().isInterrupted()) {
            LockSupport.parkNanos(PAUSE_NANOS);
        }
    }

    /** With how many roles this one can have queues at a time. */
    final long peerCount(Role role) {
        return table.buffer() == 0
                ? 0
                : Layout.peersOf(role).stream()
                        .mapToLong(peer -> peer.size() == null
                                ? 1
                                : layout.isUnbounded(peer)
                                        ? network.settings.maxMembers()
                                        : layout.sizes.of(peer.size()))
                        .sum();
    }

    final void dial(Tie tie, Player own, Player peer) {
        InetSocketAddress address = layout.addressOf(peer);
        if (address != null) {
            new Dialer(this, tie, own, peer, address).dial();
        }
    }

    final boolean isClosed() {
        return isClosed;
    }

    @Override
    public final void close() {
        isClosed = true;
        leave();
        hasLeft = true;
        forgetIfOver();
    }
}
