package org.mssr.cli.internal;

import java.io.PrintWriter;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Words;
import picocli.CommandLine.Option;

/** The limit on exploration, and its progress on a terminal. */
final class StateLimit {
    private static final long QUIET_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long NANOS_BETWEEN_UPDATES = TimeUnit.MILLISECONDS.toNanos(200);
    private static final String CLEAR_LINE = "\r\u001B[K";

    @Option(
            names = "--max-states",
            paramLabel = "N",
            description = "How many states to explore in a system before giving up.")
    private long maxStates = Limit.STATES.configured();

    private long nextUpdate;
    private boolean hasShown;

    /** Does the work with settings that show how far exploration has got. */
    <T> T apply(PrintWriter err, Function<Settings, T> work) {
        return apply(err, work, () -> {});
    }

    <T> T apply(PrintWriter err, Function<Settings, T> work, Runnable checkCancelled) {
        if (maxStates < 1) {
            throw new UsageException("--max-states has to be at least 1");
        }
        nextUpdate = System.nanoTime() + QUIET_NANOS;
        try {
            return work.apply(new Settings(true, maxStates, states -> {
                checkCancelled.run();
                show(states, err);
            }));
        } finally {
            if (hasShown) {
                err.print(CLEAR_LINE);
                err.flush();
            }
        }
    }

    private void show(long states, PrintWriter err) {
        if (states > 0 && System.nanoTime() - nextUpdate > 0 && isTerminal()) {
            nextUpdate = System.nanoTime() + NANOS_BETWEEN_UPDATES;
            hasShown = true;
            err.print(CLEAR_LINE + "exploring: " + Words.count(states, "state"));
            err.flush();
        }
    }

    /** Java cannot ask about standard error alone, so the launcher says. */
    private static boolean isTerminal() {
        return Boolean.getBoolean("mssr.terminal");
    }
}
