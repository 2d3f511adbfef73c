package org.mssr.dsl.tests.editor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mssr.dsl.tests.editor.Client.all;
import static org.mssr.dsl.tests.editor.Client.uri;

import com.google.common.io.MoreFiles;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The server's picture of the files that are not open. */
class ServerDiskTest extends ServerTestCase {
    private Path user;
    private Path library;

    private void start(String capabilities) throws IOException {
        write("pom.xml", "");
        library = write("old/lib.mssr", LIBRARY);
        user = write("app/user.mssr", WRONG_USER);
        client.start(folder, capabilities);
        client.open(user, WRONG_USER);
        client.awaitCodes(user, "protocol-violation");
    }

    private void assertOneLibraryAt(Path place) {
        client.type(user, USER);
        client.awaitCodes(user);
        client.type(user, WRONG_USER);
        client.awaitCodes(user, "protocol-violation");
        assertThat(all(client.at("textDocument/definition", user, 1, 17), "uri"))
                .containsExactly(uri(place));
        assertThat(client.sent("textDocument/publishDiagnostics").toString()).doesNotContain("duplicate-name");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{}", WATCHES})
    void renameReadsWhatNobodyHasToldOf(String capabilities) throws IOException {
        Path deleted = write("deleted.mssr", USER);
        start(capabilities);
        write("old/lib.mssr", "// moved\n// down\n" + LIBRARY);
        Path created = write("created.mssr", USER);
        Files.delete(deleted);
        JsonObject changes =
                client.at("textDocument/rename", user, 1, 17).getAsJsonObject().getAsJsonObject("changes");
        assertThat(changes.keySet()).containsExactlyInAnyOrder(uri(library), uri(user), uri(created));
        assertThat(all(changes.get(uri(library)), "line")).containsExactly("3", "3");
    }

    @Test
    void formatsAClosedFileAsItIsNow() throws IOException {
        start("{}");
        write("old/lib.mssr", LIBRARY + "const   N = 1;");
        assertThat(all(client.at("textDocument/formatting", library, 0, 0), "newText"))
                .containsExactly(LIBRARY + "const N = 1;\n");
    }

    @Test
    void aSaveCatchesUpInAnEditorThatWatchesNothing() throws IOException {
        start("{}");
        write("old/lib.mssr", LIBRARY.replace("ping", "pign"));
        client.tell("textDocument/didSave", "{textDocument: {uri: %s}}", user);
        client.awaitCodes(user);
    }

    @Test
    void followsAFileThatAnImportFoundNearby() throws IOException {
        library = write("lib.mssr", LIBRARY);
        user = write("user.mssr", USER);
        client.start(null, "{}");
        client.open(user, WRONG_USER);
        client.awaitCodes(user, "protocol-violation");
        write("lib.mssr", "\n" + LIBRARY);
        assertThat(all(client.at("textDocument/definition", user, 1, 17), "line"))
                .containsExactly("2", "2");
    }

    @Test
    void followsARenamedFolder() throws IOException {
        start(WATCHES);
        assertThat(all(client.sent("client/registerCapability").get(0), "globPattern"))
                .contains("**/*");
        Files.move(folder.resolve("old"), folder.resolve("new"));
        client.changedOnDisk(folder.resolve("new/lib.mssr"));
        assertOneLibraryAt(folder.resolve("new/lib.mssr"));
        Files.move(folder.resolve("new"), folder.resolve("newer"));
        client.changedOnDisk(folder.resolve("new"), folder.resolve("newer"));
        assertOneLibraryAt(folder.resolve("newer/lib.mssr"));
    }

    @Test
    void forgetsADeletedFolderAndItsProblems() throws IOException {
        Path broken = write("old/broken.mssr", "protocol");
        start(WATCHES);
        client.awaitCodes(broken, "syntax");
        MoreFiles.deleteRecursively(folder.resolve("old"));
        client.changedOnDisk(folder.resolve("old"));
        client.awaitCodes(broken);
        client.awaitCodes(user, "unknown-name");
    }

    @Test
    void aFileThatStaysOpenUnderItsOldPathDoesNotClashWithItself() throws IOException {
        start(WATCHES);
        client.open(library, LIBRARY);
        client.at("textDocument/hover", library, 0, 0);
        Files.move(folder.resolve("old"), folder.resolve("new"));
        client.changedOnDisk(folder.resolve("old"), folder.resolve("new"));
        assertOneLibraryAt(folder.resolve("new/lib.mssr"));
    }

    @Test
    void anOpenFileThatIsDeletedStillCounts() throws IOException {
        start(WATCHES);
        client.open(library, LIBRARY);
        client.at("textDocument/hover", library, 0, 0);
        Files.delete(library);
        client.changedOnDisk(library);
        assertOneLibraryAt(library);
    }

    @ParameterizedTest
    @ValueSource(strings = {"target/classes/lib.mssr", ".history/lib.mssr", "old/.#lib.mssr", "old/lib.mssr.orig"})
    void aCopyThatNoBuildReadsIsNoSource(String name) throws IOException {
        start(WATCHES);
        Path copy = write(name, LIBRARY);
        client.changedOnDisk(copy, copy.getParent());
        assertOneLibraryAt(library);
        client.open(copy, LIBRARY);
        client.awaitCodes(copy);
        assertOneLibraryAt(library);
    }

    @Test
    void aNewFileStaysWhenItIsSavedAndClosed() throws IOException {
        start(WATCHES);
        Path created = folder.resolve("created.mssr");
        client.open(created, "");
        client.awaitCodes(created);
        write("created.mssr", WRONG_USER);
        client.tell("textDocument/didClose", "{textDocument: {uri: %s}}", created);
        client.awaitCodes(created, "protocol-violation");
    }

    @Test
    void aLinkedFolderCountsOnce() throws IOException {
        start(WATCHES);
        client.changedOnDisk(Files.createSymbolicLink(folder.resolve("other"), folder.resolve("old")));
        assertOneLibraryAt(library);
    }

    @Test
    void aNewBuildFileStartsAProject() throws IOException {
        start(WATCHES);
        client.changedOnDisk(write("old/pom.xml", ""));
        client.awaitCodes(user, "unknown-name");
    }

    @Test
    void followsTheWorkspaceFolders() throws IOException {
        write("old/lib.mssr", LIBRARY);
        user = write("app/user.mssr", WRONG_USER);
        client.start(null, "{workspace: {workspaceFolders: true}}");
        client.open(user, WRONG_USER);
        client.awaitCodes(user, "unknown-name");
        client.tell(
                "workspace/didChangeWorkspaceFolders", "{event: {added: [{uri: %s, name: w}], removed: []}}", folder);
        client.awaitCodes(user, "protocol-violation");
        client.tell(
                "workspace/didChangeWorkspaceFolders", "{event: {removed: [{uri: %s, name: w}], added: []}}", folder);
        client.awaitCodes(user, "unknown-name");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "file://%s/a [1] é%%25%%23+|",
                "file://%s/a%%20%%5b1%%5D%%20%%C3%%A9%%25%%23%%2B%%7C",
                "file:%s/a [1] é%%%%23+|",
                "FILE://localhost%s/a [1] é%%25%%23+|",
                "file://this-host%s/a [1] é%%25%%23+|"
            })
    void importsResolveHoweverTheFolderIsSpelled(String spelling) throws IOException {
        write("a [1] é%#+|/lib/shared.mssr", LIBRARY);
        String root = spelling.formatted(folder);
        client.start(root, "{}");
        for (String suffix : new String[] {"", "#L1", "?rev=2"}) {
            String file = root + "/user" + suffix.length() + ".mssr" + suffix;
            client.open(file, WRONG_USER);
            client.awaitCodes(file, "protocol-violation");
            assertThat(all(client.at("textDocument/definition", file, 1, 17), "uri"))
                    .containsExactly(root + "/lib/shared.mssr");
        }
    }

    @Test
    void problemsMoveToTheSpellingUnderWhichAFileIsOpen() throws IOException {
        Path broken = write("broken.mssr", "protocol");
        client.start(folder, "{}");
        client.awaitCodes(broken, "syntax");
        client.open(uri(broken) + "#L1", "protocol");
        client.awaitCodes(uri(broken) + "#L1", "syntax");
        client.awaitCodes(broken);
        client.tell("textDocument/didClose", "{textDocument: {uri: %s}}", uri(broken) + "#L1");
        client.awaitCodes(uri(broken) + "#L1");
        client.awaitCodes(broken, "syntax");
    }

    @Test
    void filesOnOtherHostsSeeEachOtherAndNotTheirNamesakes() {
        client.start("file://server/share/work", "{}");
        client.open("file://server/share/work/lib/lib.mssr", LIBRARY);
        client.open("file://other/share/work/lib/lib.mssr", "");
        client.open("file:////server/share/work/user.mssr", WRONG_USER);
        client.awaitCodes("file:////server/share/work/user.mssr", "protocol-violation");
    }

    @ParameterizedTest
    @ValueSource(strings = {"untitled:Untitled-1", "untitled:a#b", "git:/a [1]/b.mssr?{%22ref%22:1}"})
    void aDocumentThatIsNoFileImportsTheStandardLibrary(String document) {
        client.start(null, "{}");
        client.open(document, "import std.sync.*;\nsystem M { new m: Mutex<1>; }");
        client.awaitCodes(document, "unfinished-channel");
        assertThat(all(client.at("textDocument/definition", document, 1, 15), "uri"))
                .containsExactly(document);
    }
}
