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

    /** Ends the session. Every wait in it, now or later, throws {@link SessionClosedException}. */
    @Override
    public final void close() {
        roles.close();
    }
}
