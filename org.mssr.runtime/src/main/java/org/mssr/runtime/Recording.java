package org.mssr.runtime;

import java.io.Closeable;
import java.io.IOException;
import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;

/**
 * Writes the events of one session as JSON Lines, which {@code mssr diagram} draws. Each line is written at once, so that
 * the recording of a program that hangs or is killed is whole.
 */
public final class Recording implements SessionListener, Closeable {
    private final ReentrantLock lock = new ReentrantLock();
    private final long start = System.nanoTime();
    private final Writer out;
    private boolean hasHeader;
    private boolean isClosed;
    private IOException fault;

    private Recording(Writer out) {
        this.out = Objects.requireNonNull(out, "out");
    }

    /** Into a new file, which should end in {@code .jsonl}. One that exists is not overwritten. */
    public static Recording to(Path file) throws IOException {
        return new Recording(Files.newBufferedWriter(file, StandardCharsets.UTF_8, StandardOpenOption.CREATE_NEW));
    }

    /** Into a writer, which is closed with the recording. */
    public static Recording to(Writer out) {
        return new Recording(out);
    }

    @Override
    public void onMessage(Message message) {
        String payload = message.payload().stream().map(Recording::quote).collect(Collectors.joining(","));
        write(
                message.protocol(),
                "message",
                ",\"from\":" + quote(message.sender()) + ",\"to\":" + quote(message.receiver()) + ",\"label\":"
                        + quote(message.label()) + (payload.isEmpty() ? "" : ",\"payload\":[" + payload + "]"));
    }

    @Override
    public void onDeparture(Exit exit) {
        write("left", exit);
    }

    @Override
    public void onFailure(Exit exit) {
        write("failed", exit);
    }

    private void write(String event, Exit exit) {
        write(
                exit.protocol(),
                event,
                ",\"role\":" + quote(exit.role()) + ",\"state\":" + quote(exit.state()) + ",\"reason\":"
                        + quote(exit.reason()));
    }

    private void write(String protocol, String event, String fields) {
        lock.lock();
        try {
            if (!isClosed && fault == null) {
                out.write(hasHeader ? "" : "{\"mssrRecording\":1,\"protocol\":" + quote(protocol) + "}\n");
                hasHeader = true;
                long micros = (System.nanoTime() - start) / 1000;
                out.write("{\"event\":\"" + event + "\"" + fields + ",\"micros\":" + micros + "}\n");
                out.flush();
            }
        } catch (IOException thrown) {
            fault = thrown;
        } finally {
            lock.unlock();
        }
    }

    /** Surrogates are escaped, since a lone one has no UTF-8. */
    private static String quote(Object value) {
        StringBuilder json = new StringBuilder("\"");
        for (char next : String.valueOf(value).toCharArray()) {
            if (next < ' ' || Character.isSurrogate(next)) {
                json.append(String.format("\\u%04x", (int) next));
            } else {
                json.append(next == '"' || next == '\\' ? "\\" : "").append(next);
            }
        }
        return json.append('"').toString();
    }

    /** Later events are left out, so close the session first. Throws what writing has thrown, if it has. */
    @Override
    public void close() throws IOException {
        lock.lock();
        try (out) {
            isClosed = true;
            if (fault != null) {
                throw fault;
            }
        } finally {
            lock.unlock();
        }
    }
}
