package org.mssr.maven.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.dsl.internal.diagnostics.Source;

class StampTest {
    @TempDir
    Path folder;

    private Path sources;
    private Path imported;
    private Path output;
    private Stamp running;

    private Stamp stamp() throws IOException {
        return new Stamp(folder.resolve("stamp"), List.of(sources), List.of(output), "");
    }

    @BeforeEach
    void start() throws IOException {
        sources = Files.createDirectory(folder.resolve("sources"));
        imported = Files.writeString(folder.resolve("nearby.mssr"), "const N = 1;");
        output = folder.resolve("A.java");
        running = stamp();
    }

    private void finish() throws IOException {
        Files.writeString(output, "class A {}");
        running.write(List.of(new Source(imported.toUri().toString(), "const N = 1;")));
    }

    @Test
    void holdsUntilAnOutputChanges() throws IOException {
        finish();
        assertThat(stamp().isCurrent()).isTrue();
        Files.delete(output);
        assertThat(stamp().isCurrent()).isFalse();
    }

    @Test
    void aFileThatIsAddedDuringTheBuildIsNotChecked() throws IOException {
        Files.writeString(sources.resolve("late.mssr"), "protocol");
        finish();
        assertThat(stamp().isCurrent()).isFalse();
    }

    @Test
    void anImportThatIsSavedDuringTheBuildIsNotChecked() throws IOException {
        Files.writeString(imported, "const N = 2;");
        finish();
        assertThat(stamp().isCurrent()).isFalse();
    }
}
