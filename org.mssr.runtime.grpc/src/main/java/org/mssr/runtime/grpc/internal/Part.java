package org.mssr.runtime.grpc.internal;

import java.net.InetSocketAddress;
import org.mssr.runtime.internal.Claims;

/** This process's part of one session. */
abstract class Part extends Claims {
    final Network network;
    final Layout layout;
    final Terms terms;
    final Payloads payloads;

    private volatile boolean isClosed;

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

    /** Closes this process's roles, and has the network forget the session once it is over. */
    abstract void leave();

    /** Before the host stops, and after {@link #close}. */
    void finishForOthers() {
        // Only a keeper works for others.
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
    }
}
