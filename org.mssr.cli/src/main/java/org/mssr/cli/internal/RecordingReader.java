package org.mssr.cli.internal;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.mssr.dsl.ide.internal.diagram.Recording;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.syntax.TextDecoding;

/** Reads the JSON Lines that the runtime records, one line at a time, as there may be millions. */
final class RecordingReader {
    private static final int BYTES_THAT_SHOW_THE_ENCODING = 16;

    private final Path file;
    private final BufferedReader lines;
    private final Consumer<Diagnostic> problems;
    private String line = "";
    private int lineNumber;
    private JsonObject fields;

    private RecordingReader(Path file, BufferedReader lines, Consumer<Diagnostic> problems) {
        this.file = file;
        this.lines = lines;
        this.problems = problems;
    }

    /** Empty after an error. */
    static Optional<Recording> read(Path file, Consumer<Diagnostic> problems) throws IOException {
        if (Files.isDirectory(file)) {
            throw new UsageException(file + ": expected a file, but this is a directory");
        }
        try (InputStream bytes = new BufferedInputStream(Files.newInputStream(file))) {
            bytes.mark(BYTES_THAT_SHOW_THE_ENCODING);
            Charset charset = TextDecoding.decode(bytes.readNBytes(BYTES_THAT_SHOW_THE_ENCODING))
                    .charset();
            bytes.reset();
            BufferedReader lines = new BufferedReader(
                    new InputStreamReader(bytes, charset.name().startsWith("UTF") ? charset : StandardCharsets.UTF_8));
            return Optional.of(new RecordingReader(file, lines, problems).recording());
        } catch (Failure failure) {
            failure.diagnostic().ifPresent(problems);
            return Optional.empty();
        }
    }

    private Recording recording() throws IOException {
        if (!advance()) {
            throw new Failure(error("this recording is empty")
                    .withHint(
                            "nothing is written before the first event; add the listener before the session starts."));
        } else if (fields == null || !fields.has("mssrRecording")) {
            throw new Failure(error("this is no recording of an MSSR session")
                    .withHint("one starts with a line like {\"mssrRecording\":1,\"protocol\":\"Shop\"}."));
        } else if (!text("mssrRecording").equals("1")) {
            throw new Failure(error("this recording has format " + text("mssrRecording")
                            + ", and this version of MSSR reads format 1")
                    .withHint("draw it with the version that the program runs on."));
        }
        Span header = here();
        long most = Limit.PICTURE.configured();
        Recording recording = new Recording(text("protocol"), header, most);
        while (advance()) {
            if (fields != null) {
                addEvent(recording);
                continue;
            }
            Diagnostic broken = error("this line is no JSON object");
            Span last = here();
            if (advance()) {
                throw new Failure(broken.withHint("delete it, or record again. Each session needs a file of its own."));
            }
            problems.accept(
                    Diagnostic.error(Code.SYNTAX, last, "the recording is cut off in this line, which is left out")
                            .asWarning());
        }
        if (recording.leftOut() > 0) {
            String message = "the diagram shows " + Words.count(most, "event") + ", and leaves out "
                    + Words.number(recording.leftOut()) + " in the middle";
            problems.accept(Diagnostic.error(Code.LIMIT, header, message)
                    .asWarning()
                    .withHint(Limit.PICTURE.exceeded(header, "", most).hint()));
        }
        return recording;
    }

    private void addEvent(Recording recording) {
        if (fields.has("mssrRecording")) {
            throw new Failure(error("a second recording starts here").withHint("give each session a file of its own."));
        }
        switch (text("event")) {
            case "message" -> recording.message(text("from"), text("to"), text("label"), payload());
            case "left" -> recording.left(text("role"));
            case "failed" -> recording.failed(has("role") ? text("role") : null, has("reason") ? text("reason") : "");
            default -> {
                // A later runtime may record more.
            }
        }
    }

    private List<String> payload() {
        if (!has("payload")) {
            return List.of();
        }
        JsonElement payload = fields.get("payload");
        return (payload.isJsonArray() ? payload.getAsJsonArray().asList() : List.of(payload))
                .stream()
                        .map(value -> value.isJsonPrimitive() ? value.getAsString() : value.toString())
                        .toList();
    }

    private boolean has(String field) {
        return fields.has(field) && !fields.get(field).isJsonNull();
    }

    private String text(String field) {
        if (!has(field) || !fields.get(field).isJsonPrimitive()) {
            throw new Failure(error("this line needs a text in the field `" + field + "`"));
        }
        return fields.get(field).getAsString();
    }

    /** Goes to the next line that is not blank. Its fields are null if it is no JSON object. */
    private boolean advance() throws IOException {
        for (String next = lines.readLine(); next != null; next = lines.readLine()) {
            lineNumber++;
            line = next.startsWith("\uFEFF") ? next.substring(1) : next;
            if (!line.isBlank()) {
                try {
                    fields = JsonParser.parseString(line) instanceof JsonObject object ? object : null;
                } catch (JsonParseException malformed) {
                    fields = null;
                }
                return true;
            }
        }
        return false;
    }

    private Diagnostic error(String message) {
        return Diagnostic.error(Code.SYNTAX, here(), message);
    }

    /** The earlier lines are not kept, so empty ones stand for them. */
    private Span here() {
        int start = Math.max(0, lineNumber - 1);
        return new Span(new Source(file.toString(), "\n".repeat(start) + line), start, start + line.length());
    }
}
