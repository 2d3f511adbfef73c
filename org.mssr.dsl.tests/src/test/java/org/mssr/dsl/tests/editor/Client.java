package org.mssr.dsl.tests.editor;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Bytes;
import com.google.common.util.concurrent.Uninterruptibles;
import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.mssr.dsl.ide.internal.lsp.MssrLanguageServer;
import org.mssr.dsl.ide.internal.project.Workers;

/** Speaks plain JSON to a server in this process, so that a test sees what an editor would. JSON may use single quotes. */
final class Client implements AutoCloseable {
    private static final Gson GSON = new Gson();

    final CompletableFuture<Integer> status = new CompletableFuture<>();
    private final BlockingQueue<Integer> toServer = new LinkedBlockingQueue<>();
    private final List<JsonObject> received = new CopyOnWriteArrayList<>();
    private final Map<String, Integer> versions = new HashMap<>();
    private int requests;

    Client() {
        InputStream input = new InputStream() {
            @Override
            public int read() {
                return Uninterruptibles.takeUninterruptibly(toServer);
            }
        };
        OutputStream output = new ByteArrayOutputStream() {
            @Override
            public void flush() {
                String body = toString(StandardCharsets.UTF_8).split("\r\n\r\n", 2)[1];
                received.add(JsonParser.parseString(body).getAsJsonObject());
                reset();
            }
        };
        Workers.named("server")
                .newThread(() -> status.complete(MssrLanguageServer.serve(input, output)))
                .start();
    }

    static JsonElement json(String text, Object... values) {
        return JsonParser.parseString(text.formatted(Stream.of(values)
                .map(value -> GSON.toJson(value instanceof Path path ? uri(path) : value))
                .toArray()));
    }

    static String uri(Path path) {
        return path.toUri().toString();
    }

    /** All values with this name, at any depth, as text. */
    static List<String> all(JsonElement tree, String name) {
        Stream<Map.Entry<String, JsonElement>> parts = tree.isJsonObject()
                ? tree.getAsJsonObject().entrySet().stream()
                : tree.isJsonArray()
                        ? tree.getAsJsonArray().asList().stream().map(item -> Map.entry("", item))
                        : Stream.empty();
        return parts.flatMap(part -> part.getKey().equals(name)
                        ? Stream.of(
                                part.getValue().isJsonPrimitive()
                                        ? part.getValue().getAsString()
                                        : part.getValue().toString())
                        : all(part.getValue(), name).stream())
                .toList();
    }

    /** Returns the server's capabilities. */
    JsonObject start(Object root, String capabilities) {
        return start(root, capabilities, Map.of());
    }

    JsonObject start(Object root, String capabilities, Map<String, Object> options) {
        JsonElement result = result(
                "initialize",
                "{rootUri: %s, capabilities: %s, initializationOptions: %s}",
                root,
                json(capabilities),
                options);
        tell("initialized", "{}");
        return result.getAsJsonObject().getAsJsonObject("capabilities");
    }

    private void send(JsonElement message) {
        byte[] body = message.toString().getBytes(StandardCharsets.UTF_8);
        Stream.of(("Content-Length: " + body.length + "\r\n\r\n").getBytes(StandardCharsets.UTF_8), body)
                .flatMap(bytes -> Bytes.asList(bytes).stream())
                .forEach(next -> toServer.add(Byte.toUnsignedInt(next)));
    }

    void tell(String method, String params, Object... values) {
        send(json("{jsonrpc: '2.0', method: %s, params: %s}", method, json(params, values)));
    }

    /** Returns the whole response. */
    JsonObject ask(String method, String params, Object... values) {
        int id = ++requests;
        send(json("{jsonrpc: '2.0', id: %s, method: %s, params: %s}", id, method, json(params, values)));
        await(() -> responsesTo(id).findAny().isPresent());
        return responsesTo(id).findAny().orElseThrow();
    }

    private Stream<JsonObject> responsesTo(int id) {
        return received.stream()
                .filter(message -> !message.has("method") && message.get("id").getAsInt() == id);
    }

    JsonElement result(String method, String params, Object... values) {
        JsonObject response = ask(method, params, values);
        assertThat(response.get("error")).isNull();
        return response.get("result");
    }

    /** With the parameters of all requests for a place. The new name is {@code Renamed}. */
    JsonElement at(String method, Object file, int line, int character) {
        JsonElement place = json("{line: %s, character: %s}", line, character);
        return result(
                method,
                "{textDocument: {uri: %s}, position: %s, range: {start: %2$s, end: %2$s}, newName: 'Renamed',"
                        + " options: {tabSize: 2, insertSpaces: true}, context: {diagnostics: [], includeDeclaration: true}}",
                file,
                place);
    }

    private static String spelled(Object file) {
        return file instanceof Path path ? uri(path) : file.toString();
    }

    void open(Object file, String text) {
        versions.put(spelled(file), 1);
        tell("textDocument/didOpen", "{textDocument: {uri: %s, languageId: 'mssr', version: 1, text: %s}}", file, text);
    }

    void type(Object file, String text) {
        tell(
                "textDocument/didChange",
                "{textDocument: {uri: %s, version: %s}, contentChanges: [{text: %s}]}",
                file,
                versions.merge(spelled(file), 1, Integer::sum),
                text);
    }

    /** The server is to look at the disk, whatever kind of change it is told of. */
    void changedOnDisk(Path... paths) {
        tell(
                "workspace/didChangeWatchedFiles",
                "{changes: %s}",
                Stream.of(paths).map(path -> json("{uri: %s, type: 2}", path)).toList());
    }

    /** The parameters of the notifications and requests that the server has sent. */
    List<JsonObject> sent(String method) {
        return received.stream()
                .filter(message -> message.has("method")
                        && message.get("method").getAsString().equals(method))
                .map(message -> message.getAsJsonObject("params"))
                .toList();
    }

    /** Waits until these are the codes of the file's problems, and returns the problems. */
    JsonElement awaitCodes(Object file, String... codes) {
        await(() -> problems(file) != null && all(problems(file), "code").equals(List.of(codes)));
        return problems(file);
    }

    private JsonElement problems(Object file) {
        return sent("textDocument/publishDiagnostics").stream()
                .filter(params -> params.get("uri").getAsString().equals(spelled(file)))
                .reduce((earlier, later) -> later)
                .orElse(null);
    }

    void await(BooleanSupplier condition) {
        long deadline = System.nanoTime() + TimeUnit.MINUTES.toNanos(1);
        while (!condition.getAsBoolean()) {
            if (System.nanoTime() > deadline) {
                throw new AssertionError("The server sent only " + received);
            }
            try {
                Thread.sleep(5);
            } catch (InterruptedException stopped) {
                throw new AssertionError(stopped);
            }
        }
    }

    @Override
    public void close() {
        toServer.add(-1);
        status.join();
    }
}
