package org.mssr.runtime.internal.listeners;

import jdk.jfr.Category;
import jdk.jfr.Event;
import jdk.jfr.Label;
import jdk.jfr.Name;
import jdk.jfr.StackTrace;
import org.mssr.runtime.SessionListener;

/** Hands each event to Flight Recorder. Stacks are left out, since an event may come on another role's thread. */
public final class FlightRecording implements SessionListener {
    @Name("org.mssr.Message")
    @Label("Message")
    @Category("MSSR")
    @StackTrace(false)
    private static final class MessageEvent extends Event {
        String protocol;
        String sender;
        String receiver;
        String label;
        String payload;
    }

    @Category("MSSR")
    @StackTrace(false)
    private abstract static class ExitEvent extends Event {
        String protocol;
        String role;
        String state;
        String reason;

        void emit(Exit exit) {
            protocol = exit.protocol();
            role = exit.role();
            state = exit.state();
            reason = exit.reason();
            commit();
        }
    }

    @Name("org.mssr.Departure")
    @Label("Departure")
    private static final class DepartureEvent extends ExitEvent {}

    @Name("org.mssr.Failure")
    @Label("Failure")
    private static final class FailureEvent extends ExitEvent {}

    @Override
    public void onMessage(Message message) {
        MessageEvent event = new MessageEvent();
        if (event.isEnabled()) {
            event.protocol = message.protocol();
            event.sender = message.sender();
            event.receiver = message.receiver();
            event.label = message.label();
            event.payload =
                    message.payload().isEmpty() ? null : message.payload().toString();
            event.commit();
        }
    }

    @Override
    public void onDeparture(Exit exit) {
        new DepartureEvent().emit(exit);
    }

    @Override
    public void onFailure(Exit exit) {
        new FailureEvent().emit(exit);
    }
}
