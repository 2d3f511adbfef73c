package org.mssr.dsl.tests.editor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mssr.dsl.tests.editor.Client.all;
import static org.mssr.dsl.tests.editor.Client.json;
import static org.mssr.dsl.tests.editor.Client.uri;

import com.google.gson.JsonElement;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Imports from jars and from the standard library, and the way into their files and back. */
class ServerLibrariesTest extends ServerTestCase {
    private static final String ENTRY = "META-INF/mssr/lib/ping.mssr";

    private Path user;

    private Path pack(String name, String text) throws IOException {
        Path jar = write(name, "");
        try (ZipOutputStream entries = new ZipOutputStream(Files.newOutputStream(jar))) {
            entries.putNextEntry(new ZipEntry(ENTRY));
            entries.write(text.getBytes(StandardCharsets.UTF_8));
        }
        return jar;
    }

    private void start(String text, String... libraries) throws IOException {
        user = write("user.mssr", text);
        client.start(folder, WATCHES, Map.of("libraries", List.of(libraries)));
        client.open(user, text);
    }

    private Path definitionAt(int line, int character) {
        return Path.of(URI.create(all(client.at("textDocument/definition", user, line, character), "uri")
                .get(0)));
    }

    @ParameterizedTest
    @ValueSource(strings = {"jars/ping.jar", "jars", ".classes"})
    void importsResolveAndLeadToAReadOnlyCopy(String library) throws IOException {
        pack("jars/ping.jar", LIBRARY);
        write(".classes/" + ENTRY, LIBRARY);
        start(WRONG_USER, library);
        client.awaitCodes(user, "protocol-violation");
        Path copy = definitionAt(1, 17);
        assertThat(copy).hasFileName("ping.mssr").hasContent(LIBRARY);
        assertThat(Files.getPosixFilePermissions(copy).toString()).doesNotContain("WRITE");
        client.open(copy, LIBRARY);
        assertThat(all(client.at("textDocument/references", copy, 1, 10), "uri"))
                .containsExactly(uri(copy), uri(user), uri(user));
        assertThat(client.at("textDocument/rename", copy, 1, 10).isJsonNull()).isTrue();
        assertThat(client.ask(
                                "textDocument/rename",
                                "{textDocument: {uri: %s}, position: {line: 1, character: 17}, newName: X}",
                                user)
                        .toString())
                .contains("declared outside this project");
    }

    @Test
    void followsTheJarAndTheSetting() throws IOException {
        start(WRONG_USER, "ping.jar");
        client.awaitCodes(user, "unknown-name");
        assertThat(client.sent("window/logMessage").toString()).containsOnlyOnce("ping.jar");
        Path jar = pack("ping.jar", LIBRARY);
        client.changedOnDisk(jar);
        client.awaitCodes(user, "protocol-violation");
        assertThat(client.result("mssr/sources", "{uri: %s}", user))
                .isEqualTo(json("{root: %s, paths: [%1$s], libraries: [%2$s]}", folder.toString(), jar.toString()));
        client.changedOnDisk(pack("ping.jar", "// The next version\n" + LIBRARY.replace("ping", "pign")));
        client.awaitCodes(user);
        assertThat(definitionAt(1, 17)).content().startsWith("// The next version");
        client.tell("workspace/didChangeConfiguration", "{settings: {mssr: {libraries: 3}}}");
        client.tell("workspace/didChangeConfiguration", "{settings: {mssr: {libraries: []}}}");
        client.awaitCodes(user, "unknown-name");
        assertThat(client.sent("window/showMessage").toString()).contains("a list of paths");
    }

    @Test
    void aLibraryThatCannotBeReadIsNamedAndTheOthersStillCount() throws IOException {
        write("damaged.jar", "no zip");
        pack("ping.jar", LIBRARY);
        start(WRONG_USER, "damaged.jar", "ping.jar");
        client.awaitCodes(user, "protocol-violation");
        assertThat(client.sent("window/logMessage").toString()).contains("damaged.jar: this is no jar");
    }

    @Test
    void aModuleDoesNotSeeItsOwnJar() throws IOException {
        write("lib/pom.xml", "");
        Path source = write("lib/src/ping.mssr", LIBRARY + "process Wrong(c: Ping[A]) { c[B] ! pign; }");
        pack("lib/target/lib.jar", LIBRARY);
        start(WRONG_USER, "lib/target/lib.jar");
        client.awaitCodes(user, "protocol-violation");
        client.awaitCodes(source, "protocol-violation");
        assertThat(all(client.result("mssr/sources", "{uri: %s}", source), "libraries"))
                .containsExactly("[]");
        assertThat(all(client.result("mssr/sources", "{uri: %s}", user), "paths"))
                .containsExactly(json("[%s]", user.toString()).toString());
    }

    @Test
    void referencesFromInsideTheStandardLibraryFindTheProjectsAfterARestart() throws IOException {
        String text = "import std.sync.*;\nsystem M { new m: Mutex<1>; par { MutexServer<1>(m[Server], 0); } }";
        start(text);
        JsonElement place = client.at("textDocument/definition", user, 1, 36);
        Path copy = definitionAt(1, 36);
        client.close();
        client = new Client();
        client.start(folder, "{}");
        client.open(copy, Files.readString(copy));
        assertThat(all(
                        client.at(
                                "textDocument/references",
                                copy,
                                Integer.parseInt(all(place, "line").get(0)),
                                Integer.parseInt(all(place, "character").get(0))),
                        "uri"))
                .contains(uri(copy), uri(user));
    }
}
