package org.mssr.dsl.ide.internal.project;

import java.util.concurrent.ThreadFactory;

/** Threads for analyses. They never keep an editor from exiting, and have room for the deepest legal nesting. */
public final class Workers {
    private static final long STACK_BYTES = 64L << 20;

    private Workers() {}

    public static ThreadFactory named(String name) {
        return work -> {
            Thread thread = new Thread(null, work, name, STACK_BYTES);
            thread.setDaemon(true);
            return thread;
        };
    }
}
