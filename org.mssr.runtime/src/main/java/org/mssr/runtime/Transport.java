package org.mssr.runtime;

import org.mssr.runtime.spi.Roles;

/** Carries a session's messages to roles that other processes play. */
@FunctionalInterface
public interface Transport {
    /** For the runtime: joins a session of the protocol that generated code describes in {@code table}. */
    Roles open(String table);
}
