package org.mssr.runtime;

import java.lang.invoke.MethodHandles;
import java.util.Map;
import org.mssr.runtime.spi.Roles;

/** Carries a session's messages to roles that other processes play. */
@FunctionalInterface
public interface Transport {
    /** For the runtime: joins a session of the protocol that generated code describes in {@code table}. */
    Roles open(String table);

    /** The same, with values for the protocol's open sizes by name. Those of open families may be left out. */
    default Roles open(String table, Map<String, Integer> sizes) {
        if (!sizes.isEmpty()) {
            throw new UnsupportedOperationException("this transport cannot open a session with the sizes " + sizes);
        }
        return open(table);
    }

    /** The same, with the generated code's own access to the Java types of its payloads. */
    default Roles open(String table, Map<String, Integer> sizes, MethodHandles.Lookup types) {
        return open(table, sizes);
    }
}
