package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.JavaCode;
import org.mssr.dsl.tests.support.Snapshots;

class ScribbleImportTest {
    private static final Path CORPUS = Path.of("../../shared/scribble");

    @TempDir
    Path folder;

    private Cli convert(String text) throws IOException {
        return Cli.run("import", Cli.write(folder, "In.scr", text), "--out", folder, "--force");
    }

    private String converted(String text) throws IOException {
        Cli result = convert(text);
        assertThat(result.status()).as(result.err()).isZero();
        Cli check = Cli.run("check", folder.resolve("In.mssr"));
        assertThat(check.status()).as(check.out()).isZero();
        assertThat(Cli.run("format", "--check", folder.resolve("In.mssr")).status())
                .isZero();
        return Files.readString(folder.resolve("In.mssr"));
    }

    private static List<Path> corpus(String part) throws IOException {
        assumeTrue(Files.isDirectory(CORPUS), "Scribble's test files are not in " + CORPUS);
        try (Stream<Path> files = Files.walk(CORPUS.resolve(part))) {
            return files.filter(file -> file.toString().endsWith(".scr"))
                    .sorted()
                    .toList();
        }
    }

    private Cli importAndCheck(Path file) throws IOException {
        Path out = Files.createTempDirectory(folder, "out");
        Cli result = Cli.run("import", file, "--out", out);
        return result.status() == 0 ? Cli.run("check", out) : result;
    }

    @ParameterizedTest
    @ValueSource(strings = {"good", "demos"})
    void scribblesGoodFilesCheck(String part) throws IOException {
        assertThat(corpus(part)).isNotEmpty();
        for (Path file : corpus(part)) {
            Cli result = importAndCheck(file);
            assertThat(result.status()).as(file + "\n" + result).isZero();
        }
    }

    @Test
    void scribblesGoodFilesAreSafeWithABuffer() throws IOException {
        for (Path file : corpus("good")) {
            Path out = Files.createTempDirectory(folder, "out");
            assertThat(Cli.run("import", file, "--out", out, "--buffer", 4).status())
                    .isZero();
            Cli check = Cli.run("check", out);
            assertThat(check.status()).as(file + "\n" + check).isZero();
        }
    }

    @Test
    void scribblesBadFilesGetAnErrorWithAPosition() throws IOException {
        assertThat(corpus("bad")).isNotEmpty();
        for (Path file : corpus("bad")) {
            Cli result = importAndCheck(file);
            assertThat(result.status()).as(file.toString()).isEqualTo(1);
            assertThat(result.out() + result.err()).containsPattern(":\\d+:\\d+: error\\[");
        }
    }

    @Test
    void smtpGoesOnToJavaThatCompiles() throws IOException {
        Path smtp = corpus("demos").stream()
                .filter(file -> file.endsWith("Smtp.scr"))
                .findFirst()
                .orElseThrow();
        String program = converted(Files.readString(smtp));
        assertThat(program).contains("state SecureEhlo", "S -> C: _220;");
        assertThat(new JavaCode(folder, program).compile()).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(strings = {"Features", "NuScr"})
    void convertsAsReviewed(String name) throws IOException {
        Cli.write(folder, "lib/Common.scr", Files.readString(Path.of("src/test/resources/scribble/lib/Common.scr")));
        Snapshots.verify(
                "import-" + name + ".mssr",
                converted(Files.readString(Path.of("src/test/resources/scribble", name + ".scr"))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            explicit global protocol P(role A, role B) { connect A to B; } | 1:46 | `connect`
            global protocol P(role A, role B) { x() from A to B; disconnect A and B; } | 1:54 | `disconnect`
            global protocol P(role A, role B) { x(n: int{n > 0}) from A to B; } | 1:45 | refinements
            global protocol P(role A, role B) { rec X [n<A>: int = 0] { x() from A to B; } } | 1:43 | refinements
            global protocol P(role A, role B) { A calls Q(B); } | 1:39 | nested protocols
            nested protocol Q(role A; new role B) { x() from A to B; } | 1:1 | `nested`
            global protocol P(role A, role B) { par { x() from A to B; } and { y() from B to A; } } | 1:37 | `par`
            """)
    void refusesByNameAndPosition(String text, String position, String name) throws IOException {
        Cli result = convert(text);
        assertThat(result.status()).isEqualTo(1);
        assertThat(result.err().lines().findFirst().orElseThrow())
                .contains("In.scr:" + position + ": error[unsupported]", name);
        assertThat(folder.resolve("In.mssr")).doesNotExist();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "global protocol P(role A, role B) { }",
                "global protocol end(role state, role if) { for() from state to if; }",
                "global protocol P(role A, role B) { 1() from A to B; _1() from A to B; () from B to A; }",
                "global protocol P(role A, role B) { x() from A to B; do P(B, A); }",
                "global protocol P(role A, role B) { rec X { x() from A to B; choice at A { continue X; } or { y() from A to B; } } }"
            })
    void unusualProtocolsConvert(String text) throws IOException {
        assertThat(converted(text)).contains("protocol ", "roles ");
    }

    @Test
    void overwritesOnlyWhenToldTo() throws IOException {
        Path mine = Cli.write(folder, "In.mssr", "// mine");
        Path input = Cli.write(folder, "In.scr", "global protocol P(role A, role B) { x() from A to B; }");
        assertThat(Cli.run("import", input, "--out", folder).status()).isEqualTo(2);
        assertThat(mine).hasContent("// mine");
        assertThat(Cli.run("import", input, "--out", folder, "--force").status())
                .isZero();
        assertThat(mine).content().contains("A -> B: x;");
    }
}
