package org.mssr.dsl.tests.support;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.mssr.cli.internal.Main;

/** One run of the command line, in this JVM. */
public record Cli(int status, String out, String err) {
    public static final Path CASES = Path.of("src/test/resources/cases");

    public static Cli run(Object... arguments) {
        StringWriter out = new StringWriter();
        StringWriter err = new StringWriter();
        int status = Main.run(
                Stream.of(arguments).map(String::valueOf).toArray(String[]::new),
                new PrintWriter(out),
                new PrintWriter(err));
        return new Cli(status, out.toString(), err.toString());
    }

    public static Path write(Path folder, String name, String text) throws IOException {
        Path file = folder.resolve(name);
        Files.createDirectories(file.getParent());
        return Files.writeString(file, text);
    }

    public JsonObject json() {
        return JsonParser.parseString(out).getAsJsonObject();
    }

    /** One field of each diagnostic in the JSON. */
    public List<String> each(String field) {
        return json().getAsJsonArray("diagnostics").asList().stream()
                .map(one -> one.getAsJsonObject().get(field).getAsString())
                .toList();
    }
}
