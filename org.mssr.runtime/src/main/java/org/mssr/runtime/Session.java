package org.mssr.runtime;

import java.util.Objects;
import org.mssr.runtime.spi.Roles;

/** One run of a protocol. It hands out each role's endpoint once, and is safe to share between threads. */
public abstract class Session implements AutoCloseable {
    private final Roles roles;

    /** For generated code. */
    protected Session(Roles roles) {
        this.roles = Objects.requireNonNull(roles);
    }

    /** For generated code. */
    protected final Roles roles() {
        return roles;
    }

    /** Tells the listener of all that happens from now on. Over a network, that is what this process sees. */
    public final void listen(SessionListener listener) {
        roles.listen(Objects.requireNonNull(listener, "listener"));
    }

    /** A line for each role: its state, what it waits for or has to do, and its thread. For people, not for programs. */
    @Override
    public String toString() {
        return roles.describe();
    }

    /** Ends the session. Every wait in it, now or later, throws {@link SessionClosedException}. */
    @Override
    public final void close() {
        roles.close();
    }
}
