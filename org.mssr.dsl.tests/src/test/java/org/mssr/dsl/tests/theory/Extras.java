package org.mssr.dsl.tests.theory;

import java.util.Random;

/**
 * What a random system has beside rendezvous and plain sends and receives.
 *
 * @param otherTypes whether endpoints are delegated at a changed type, which may make the system ill typed
 */
record Extras(boolean buffers, boolean selects, boolean otherTypes) {
    static final Extras NONE = new Extras(false, false);

    Extras(boolean buffers, boolean selects) {
        this(buffers, selects, false);
    }

    /** The line for a protocol, which is mostly not empty if there are buffers. */
    String buffer(Random random) {
        return buffers && random.nextInt(5) > 0 ? "buffer " + (1 + random.nextInt(3)) + "; " : "";
    }

    boolean selectsNow(Random random) {
        return selects && random.nextInt(3) == 0;
    }
}
