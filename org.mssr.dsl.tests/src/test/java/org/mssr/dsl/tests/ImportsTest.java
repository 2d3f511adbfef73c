package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.dsl.tests.support.Cli;

class ImportsTest {
    private static final String LIBRARY = "package lib; const N = 2; protocol Ping { roles A, B; A -> B: ping; }"
            + " protocol Ring<K> { roles R[1..K]; R[1] -> R[2]: m; } process Twice(c) { c[B] ! ping; c[B] ! ping; }";

    @TempDir
    Path folder;

    private Cli checkWithLibrary(String text) throws IOException {
        Cli.write(folder, "lib.mssr", LIBRARY);
        Cli.write(folder, "use.mssr", text);
        return Cli.run("check", "--format", "json", folder);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "import lib.Ping; process P(c: Ping[A]) { c[B] ! ping; }",
                "import lib.*; protocol R = Ring<N>;",
                "package lib; protocol R = Ring<N>;",
                "protocol R = lib.Ring<lib.N>;",
                "import lib.*; protocol Ping { roles X, Y; X -> Y: own; } process P(c: Ping[X]) { c[Y] ! own; }"
            })
    void resolves(String text) throws IOException {
        assertThat(checkWithLibrary(text).each("code")).isEmpty();
        assertThat(Cli.run("check", folder.resolve("use.mssr")).status())
                .as("with the library only nearby")
                .isZero();
    }

    @Test
    void suggestsTheImport() throws IOException {
        assertThat(checkWithLibrary("system M { new s: Ping; }").each("hint"))
                .containsExactly("add `import lib.Ping;`.");
    }

    @Test
    void aLostImportIsOneError() throws IOException {
        assertThat(checkWithLibrary("import lib.Pign; process P(c: Pign[A], d: Pign[B]) { }")
                        .each("hint"))
                .containsExactly("did you mean `lib.Ping`?");
    }

    @ParameterizedTest
    @ValueSource(strings = {"import lib.*; protocol R = Ring<1>;", "import lib.*; process P(c: Ping[A]) { Twice(c); }"})
    void aMistakeInsideALibraryIsShownAtItsUse(String text) throws IOException {
        assertThat(checkWithLibrary(text).each("file"))
                .containsExactly(folder.resolve("use.mssr").toString());
    }

    @Test
    void filesWithoutAPackageNeitherClashNorExport() throws IOException {
        Cli.write(folder, "other.mssr", "const Mine = 1; const Same = 1;");
        assertThat(checkWithLibrary("const Same = Mine;").each("code")).containsExactly("unknown-name");
    }

    @Test
    void twoFilesOfAPackageClash() throws IOException {
        assertThat(checkWithLibrary("package lib; const N = 3;").each("code")).containsExactly("duplicate-name");
    }

    @Test
    void twoWildcardsCanBeAmbiguous() throws IOException {
        Cli.write(folder, "other.mssr", "package other; const N = 1;");
        assertThat(checkWithLibrary("import lib.*; import other.*; const M = N;")
                        .each("code"))
                .containsExactly("duplicate-name");
    }

    @Test
    void aBrokenDependencyIsReportedInItsOwnFile() throws IOException {
        Path library = Cli.write(folder, "far/lib.mssr", "package lib; protocol Ping { roles A, B; A -> A: ping; }");
        Path use = Cli.write(folder, "near/use.mssr", "import lib.*; system M { new s: Ping; }");
        Cli result = Cli.run("check", "--format", "json", "-I", library.getParent(), use);
        assertThat(result.each("file")).containsExactly(library.toString());
        assertThat(result.out()).contains("ill-typed");
    }
}
