package org.mssr.dsl.internal.generator;

import java.util.ArrayList;
import java.util.List;

/** The parts in which a method with a timeout differs from its twin without one. */
final class Waiting {
    private final JavaFile file;

    Waiting(JavaFile file) {
        this.file = file;
    }

    String comment(boolean timed, String untimed) {
        return timed
                ? Descriptions.plain(
                        "The same with a timeout, after which nothing has happened and this state is still usable.")
                : untimed;
    }

    /** The same for a method that may be cut short in the middle of a message with a set. */
    String comment(boolean timed, boolean hasSet, String untimed) {
        return timed && hasSet
                ? Descriptions.plain("The same with a timeout, after which this state is still usable. The next call"
                        + " goes on with the members that are left.")
                : comment(timed, untimed);
    }

    String parameters(boolean timed, List<String> others) {
        List<String> all = new ArrayList<>(others);
        if (timed) {
            all.add(file.use("java.time.Duration") + " timeout");
        }
        return JavaText.parenthesised(all);
    }

    String argument(boolean timed) {
        return timed ? "timeout" : "";
    }

    String failures(boolean timed) {
        return "throws " + file.lang("InterruptedException")
                + (timed ? ", " + file.use("java.util.concurrent.TimeoutException") : "");
    }

    String turnType() {
        return file.runtime("spi.Turn");
    }
}
