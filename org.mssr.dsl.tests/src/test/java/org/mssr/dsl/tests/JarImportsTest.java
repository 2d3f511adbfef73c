package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.dsl.internal.names.Dependencies;
import org.mssr.dsl.tests.support.Cli;

/** Imports from the sources that another module has packed. */
class JarImportsTest {
    private static final String ENTRY = "META-INF/mssr/acme/lib/pay.mssr";
    private static final String LIBRARY = """
            package acme.lib;
            protocol Pay { roles A, B; A -> B: pay(int); }
            protocol Pool<N> { roles S, C[1..N]; for (i in 1..N) { C[i] -> S: ask; } }
            system Stuck { new s; par { s[A][B] ! x; s[B][A] ! y; } }
            """;

    @TempDir
    private Path folder;

    private Path app;

    @BeforeEach
    void writeTheUser() throws IOException {
        app = Cli.write(folder, "src/app.mssr", """
                package acme.app;
                import acme.lib.*;
                protocol Shop { roles X, Y; X -> Y: take(Pay[A], Pool<2>[S]); }
                """);
    }

    private Path jar(String name, Map<String, String> entries) throws IOException {
        Path jar = folder.resolve(name);
        try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(jar))) {
            for (Map.Entry<String, String> entry : entries.entrySet()) {
                out.putNextEntry(new ZipEntry(entry.getKey()));
                out.write(entry.getValue().getBytes(StandardCharsets.UTF_8));
            }
        }
        return jar;
    }

    private List<String> generatedWith(Path module) throws IOException {
        Path out = folder.resolve("out");
        Cli run = Cli.run("generate", app, "-I", module, "--out", out);
        assertThat(run.status()).as(run.err()).isZero();
        try (Stream<Path> files = Files.walk(out)) {
            return files.map(file -> out.relativize(file).toString().replace('\\', '/'))
                    .filter(file -> file.endsWith(".java"))
                    .toList();
        }
    }

    @Test
    void resolvesImportsAndLeavesTheJarsSystemsAlone() throws IOException {
        Path jar = jar("my lib#1 %20é.jar", Map.of(ENTRY, LIBRARY));
        Cli run = Cli.run("check", app, "-I", jar, "-I", jar);
        assertThat(run.out()).isEqualToIgnoringNewLines("Checked 2 files: no problems.");
    }

    @Test
    void generatesOnlyWhatTheModuleCannotHave() throws IOException {
        List<String> files = generatedWith(jar("lib.jar", Map.of(ENTRY, LIBRARY)));
        assertThat(files).anyMatch(file -> file.contains("shop/")).noneMatch(file -> file.contains("pay/"));
        List<String> instance =
                files.stream().filter(file -> file.contains("pool")).toList();
        assertThat(instance).isNotEmpty();

        Path classes = folder.resolve("classes");
        Cli.write(classes, ENTRY, LIBRARY);
        for (String file : instance) {
            Cli.write(classes, file.replace(".java", ".class"), "");
        }
        assertThat(generatedWith(classes)).isNotEmpty().allMatch(file -> file.contains("shop/"));
    }

    @Test
    void namesThePlaceOfAnErrorInAJar() throws IOException {
        Path jar = jar("lib.jar", Map.of(ENTRY, LIBRARY.replace("A -> B", "A -> Z")));
        Cli run = Cli.run("check", app, "-I", jar);
        assertThat(run.status()).isOne();
        assertThat(run.out()).contains(jar + "!/" + ENTRY + ":2:33: error[unknown-name]", "A -> Z: pay(int)");
    }

    @Test
    void reportsANameOfAJarInTheFileThatDeclaresItAgain() throws IOException {
        Path own = Cli.write(folder, "own.mssr", "package acme.lib; protocol Pay { roles A, B; B -> A: x; }");
        Cli run = Cli.run("check", own, "-I", jar("lib.jar", Map.of(ENTRY, LIBRARY)));
        assertThat(run.out()).startsWith(own + ":1:28: error[duplicate-name]").contains("lib.jar!/" + ENTRY);
    }

    @Test
    void readsNothingOutsideItsFolder() throws IOException {
        Path jar =
                jar("lib.jar", Map.of(ENTRY, "", "a.mssr", "", "META-INF/mssr/../../b.mssr", "", ENTRY + ".txt", ""));
        assertThat(Dependencies.read(jar).keySet()).map(Dependencies::entryOf).containsExactly(ENTRY);
    }

    @Test
    void explainsAJarThatCannotBeRead() throws IOException {
        Cli damaged = Cli.run("check", app, "-I", Cli.write(folder, "bad.jar", "text"));
        assertThat(damaged.status()).isEqualTo(2);
        assertThat(damaged.err()).contains("bad.jar: this is no jar, or a damaged one");
        assertThat(Cli.run("check", app, folder.resolve("bad.jar")).err()).contains("put -I before each one");
        assertThat(Cli.run("check", app, "-I", folder.resolve("no.jar")).err()).contains("no.jar: no such file");
    }
}
