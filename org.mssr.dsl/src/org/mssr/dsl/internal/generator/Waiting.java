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
