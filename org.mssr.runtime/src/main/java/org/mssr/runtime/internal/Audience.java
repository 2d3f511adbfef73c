package org.mssr.runtime.internal;

import java.util.Arrays;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.mssr.runtime.SessionListener;

/**
 * The listeners of one session. A board notes events under its lock, which gives them their order, and delivers them
 * once it has let go of it, since listeners are users' code.
 */
public final class Audience {
    private final String protocol;
    private final List<SessionListener> listeners = new CopyOnWriteArrayList<>();
    private final Queue<Consumer<SessionListener>> events = new ConcurrentLinkedQueue<>();
    private final ReentrantLock delivery = new ReentrantLock();
    private volatile boolean isPresent;

    Audience(String protocol) {
        this.protocol = protocol;
    }

    void add(SessionListener listener) {
        listeners.add(listener);
        isPresent = true;
    }

    /** Ask first, so that no event is made for nobody. */
    public boolean isPresent() {
        return isPresent;
    }

    /** {@code payload} may go on beyond the edge's values, with what a transport has put there. */
    public void noteMessage(String sender, String receiver, ProtocolTable.Edge edge, Object[] payload) {
        List<Object> values = Arrays.stream(payload)
                .limit(edge.arity())
                .map(value -> value instanceof Ticket endpoint ? endpoint.name() : value)
                .toList();
        events.add(listener -> listener.onMessage(new SessionListener.Message(
                protocol, sender, receiver, edge.route().label, listener.wantsPayloads() ? values : List.of())));
    }

    /** The cause may be that of another role, whose going has stranded this one. */
    public void noteExit(String role, String state, Departure cause) {
        if (cause.isQuiet()) {
            SessionListener.Exit exit = new SessionListener.Exit(protocol, role, state, cause.toString());
            events.add(listener -> listener.onDeparture(exit));
        } else {
            noteFailure(role, state, cause.toString());
        }
    }

    void noteFailure(String role, String state, String reason) {
        events.add(listener -> listener.onFailure(new SessionListener.Exit(protocol, role, state, reason)));
    }

    /** Returns when all that has been noted is delivered, so a slow listener slows the session and nothing piles up. */
    public void deliver() {
        if (!isPresent || delivery.isHeldByCurrentThread()) {
            return;
        }
        delivery.lock();
        try {
            for (Consumer<SessionListener> event = events.poll(); event != null; event = events.poll()) {
                tell(event);
            }
        } finally {
            delivery.unlock();
        }
    }

    /** The step has happened, and its role has to get its next state whatever a listener throws. */
    private void tell(Consumer<SessionListener> event) {
        for (SessionListener listener : listeners) {
            try {
                event.accept(listener);
            } catch (RuntimeException | AssertionError | LinkageError thrown) {
                Serving.LOG.log(System.Logger.Level.WARNING, "a listener of " + protocol + " has failed", thrown);
            }
        }
    }
}
