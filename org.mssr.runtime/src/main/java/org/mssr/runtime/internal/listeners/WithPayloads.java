package org.mssr.runtime.internal.listeners;

import org.mssr.runtime.SessionListener;

/** Asks for payloads on another listener's behalf. */
public record WithPayloads(SessionListener listener) implements SessionListener {
    @Override
    public void onMessage(Message message) {
        listener.onMessage(message);
    }

    @Override
    public void onDeparture(Exit exit) {
        listener.onDeparture(exit);
    }

    @Override
    public void onFailure(Exit exit) {
        listener.onFailure(exit);
    }

    @Override
    public boolean wantsPayloads() {
        return true;
    }
}
