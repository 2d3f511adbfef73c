package org.mssr.runtime.internal.listeners;

import java.lang.System.Logger;
import java.lang.System.Logger.Level;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.mssr.runtime.SessionListener;

/** Logs each event on one line. */
public record Logging(Logger logger, Level level) implements SessionListener {
    /** A payload or a peer's reason must not be able to forge a line. */
    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\u2028\\u2029]");

    public Logging {
        Objects.requireNonNull(logger, "logger");
        Objects.requireNonNull(level, "level");
    }

    @Override
    public void onMessage(Message message) {
        log(level, () -> message.protocol() + ": " + message);
    }

    @Override
    public void onDeparture(Exit exit) {
        log(level, () -> describe(exit, " leaves"));
    }

    @Override
    public void onFailure(Exit exit) {
        log(Level.WARNING, () -> describe(exit, " fails"));
    }

    private static String describe(Exit exit, String verb) {
        return exit.protocol() + ": " + exit.role() + verb + " in state " + exit.state() + ": " + exit.reason();
    }

    private void log(Level at, Supplier<String> line) {
        logger.log(at, () -> CONTROL.matcher(line.get()).replaceAll(" "));
    }
}
