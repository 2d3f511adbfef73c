package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.dsl.tests.support.Cli;

class OutputFolderTest {
    @TempDir
    Path folder;

    private Cli generate(String name, String program) throws IOException {
        return Cli.run("generate", Cli.write(folder, name, program), "--out", out(""));
    }

    private Path out(String path) {
        return folder.resolve("out").resolve(path);
    }

    @BeforeEach
    void generateOnce() throws IOException {
        assertThat(generate("p.mssr", "protocol P { roles A, B; A -> B: m; }").status())
                .isZero();
    }

    @Test
    void removesItsOwnStaleFilesOnly() throws IOException {
        Path mine = Cli.write(out("p"), "Mine.java", "class Mine {}");
        generate("q.mssr", "protocol Q { roles A, B; A -> B: m; }");
        generate("p.mssr", "protocol P { roles A, C; A -> C: m; }");
        assertThat(out("p/B.java")).doesNotExist();
        assertThat(List.of(mine, out("p/C.java"), out("q/B.java"))).allMatch(Files::exists);
        Files.delete(folder.resolve("q.mssr"));
        generate("p.mssr", "");
        assertThat(out("q")).doesNotExist();
        assertThat(out("p").toFile().list()).containsExactly("Mine.java");
    }

    @ParameterizedTest
    @ValueSource(strings = {"p/A.java", "p/C.java"})
    void writesNothingIfAnEditedOrForeignFileIsInTheWay(String path) throws IOException {
        Files.writeString(out(path), "mine");
        assertThat(generate("p.mssr", "protocol P { roles A, C; A -> C: m; }").status())
                .isEqualTo(2);
        assertThat(out(path)).hasContent("mine");
        assertThat(out("p/B.java")).exists();
    }

    @Test
    void keepsAStaleFileThatWasEdited() throws IOException {
        Files.writeString(out("p/B.java"), "mine");
        assertThat(generate("p.mssr", "protocol P { roles A, C; A -> C: m; }").err())
                .contains("B.java");
        assertThat(out("p/B.java")).hasContent("mine");
    }

    @Test
    void writesNothingIfTheInputHasErrors() throws IOException {
        assertThat(generate("p.mssr", "protocol Q { roles A, B; A -> B: m; } protocol P { roles A; A -> A: m; }")
                        .status())
                .isEqualTo(1);
        assertThat(out("").toFile().list()).containsExactlyInAnyOrder("p", ".mssr-generated");
    }

    @Test
    void ignoresManifestEntriesThatLeaveTheFolder() throws IOException {
        Files.copy(out("p/A.java"), folder.resolve("A.java"));
        Files.writeString(
                out(".mssr-generated"), Files.readString(out(".mssr-generated")).replace("p/A.java", "../A.java"));
        generate("p.mssr", "");
        assertThat(folder.resolve("A.java")).exists();
    }

    @Test
    void refusesTwoProtocolsInOnePackage() throws IOException {
        assertThat(generate("p.mssr", "protocol Ab { roles A, B; A -> B: m; } protocol AB { roles A, B; B -> A: m; }")
                        .err())
                .contains("duplicate-name");
    }
}
