package org.mssr.dsl.tests.editor;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.dsl.ide.internal.project.SourcePaths;
import org.mssr.dsl.tests.support.Cli;

/** A server that has not been initialized, and an empty folder. */
abstract class ServerTestCase {
    static final String LIBRARY = "package lib;\nprotocol Ping { roles A, B; A -> B: ping; }\n";
    static final String USER = "import lib.Ping;\nprocess Send(c: Ping[A]) { c[B] ! ping; }\n";

    /** Its one problem shows that it has been checked, and that its import resolves. */
    static final String WRONG_USER = USER.replace("! ping", "! pign");

    static final String WATCHES = "{workspace: {didChangeWatchedFiles: {dynamicRegistration: true}}}";

    Path folder;
    Client client;

    @BeforeEach
    void connect(@TempDir Path temporary) throws IOException {
        folder = temporary.toRealPath().resolve("work");
        SourcePaths.keepCopiesIn(temporary.resolve("copies"));
        client = new Client();
    }

    @AfterEach
    void disconnect() {
        client.close();
    }

    Path write(String name, String text) throws IOException {
        return Cli.write(folder, name, text);
    }
}
