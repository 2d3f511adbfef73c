package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Random;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.cli.internal.Main;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.analysis.Workspace;
import org.mssr.dsl.internal.diagnostics.TextReport;
import org.mssr.dsl.tests.support.Cli;

@Timeout(180)
class WatchTest {
    private static final String APP = "package app; import lib.*; protocol Shop { roles X, Y; X -> Y: take(Pay[A]); }";
    private static final String LIBRARY = "package lib; protocol Pay { roles A, B; A -> B: pay; }";

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    private Path folder;

    private Thread watching;

    private void watch(Object... arguments) throws InterruptedException {
        String[] words = Stream.concat(Stream.of(arguments), Stream.of("--watch"))
                .map(String::valueOf)
                .toArray(String[]::new);
        watching = new Thread(() -> Main.run(words, new PrintWriter(out), new PrintWriter(err)));
        watching.start();
        await(() -> err.toString().contains("Watching for changes"));
    }

    private void await(BooleanSupplier condition) throws InterruptedException {
        while (!condition.getAsBoolean()) {
            assertThat(watching.isAlive()).as(err.toString()).isTrue();
            Thread.sleep(5);
        }
    }

    /** Until the last result is what a single run would print. */
    private void awaitResult(String part, Object... arguments) throws InterruptedException {
        Cli once = Cli.run(arguments);
        assertThat(once.out()).contains(part);
        await(() -> out.toString().endsWith("\n")
                && JsonParser.parseString(out.toString().lines().reduce("", (earlier, later) -> later))
                        .equals(once.json()));
    }

    @AfterEach
    void stop() throws InterruptedException {
        if (watching != null) {
            watching.interrupt();
            watching.join();
        }
    }

    @Test
    void followsEveryKindOfChange() throws IOException, InterruptedException {
        Path app = Cli.write(folder, "src/app.mssr", APP);
        Path shared = Files.createDirectory(folder.resolve("shared"));
        Object[] check = {"check", "--format", "json", app, "-I", shared};
        watch(check);
        awaitResult("cannot find package", check);

        Cli.write(shared, "new/deep/lib.mssr", LIBRARY.replace("-> B", "-> C"));
        awaitResult("unknown role", check);
        Files.move(shared.resolve("new"), shared.resolve("renamed"));
        awaitResult("renamed", check);
        Files.move(
                Cli.write(folder, "draft", LIBRARY),
                shared.resolve("renamed/deep/lib.mssr"),
                StandardCopyOption.ATOMIC_MOVE);
        awaitResult("\"diagnostics\": []", check);
        MoreFiles.deleteRecursively(shared.resolve("renamed"), RecursiveDeleteOption.ALLOW_INSECURE);
        awaitResult("cannot find package", check);

        Cli.write(folder, "src/lib/nearby.mssr", LIBRARY.replace("pay;", "pay"));
        awaitResult("nearby.mssr", check);
        Files.delete(app);
        await(() -> err.toString().contains("app.mssr: no such file"));
        Files.writeString(app, "protocol Alone { roles A, B; A -> A: x; }");
        awaitResult("self-message", check);
    }

    @Test
    void generatesAgainButNotForItsOwnOutput() throws IOException, InterruptedException {
        Path source = Cli.write(folder, "lib.mssr", LIBRARY);
        Path java = folder.resolve("java");
        watch("generate", folder, "--out", java);
        assertThat(java.resolve("lib/pay")).isDirectory();
        Files.move(Cli.write(folder, "draft", LIBRARY.replace("Pay", "Bill")), source, StandardCopyOption.ATOMIC_MOVE);
        await(() -> out.toString().lines().count() == 2);
        assertThat(java.resolve("lib/bill")).isDirectory();
        assertThat(java.resolve("lib/pay")).doesNotExist();
        Files.delete(source);
        await(() -> out.toString().contains("0 files in"));
        assertThat(err.toString().lines().filter(line -> line.endsWith("changed.")))
                .hasSize(2);
    }

    @Test
    void refusesAPathThatIsMissingAtTheStart() {
        Cli run = Cli.run("check", "--watch", folder.resolve("typo"));
        assertThat(run.status()).isEqualTo(2);
        assertThat(run.err()).contains("typo: no such file");
    }

    @Test
    void checksAgainOnlyWhatAChangeCanReach() throws IOException {
        Cli.write(folder, "src/a.mssr", APP);
        Cli.write(folder, "src/b.mssr", LIBRARY);
        Cli.write(folder, "src/c.mssr", "package lib; protocol Other { roles A, B; A -> B: x; }");
        Workspace workspace = Language.workspace();
        List<FileAnalysis> before = check(workspace);
        Cli.write(folder, "src/b.mssr", LIBRARY + " ");
        List<FileAnalysis> after = check(workspace);
        assertThat(after.get(0)).isNotSameAs(before.get(0));
        assertThat(after.get(2)).isSameAs(before.get(2));
    }

    @Test
    void saysAfterRandomEditsWhatAFreshWorkspaceSays() throws IOException {
        Random random = new Random(1);
        Workspace kept = Language.workspace();
        for (int edit = 0; edit < 200; edit++) {
            Path file = Cli.write(
                    folder,
                    pick(random, "src/a", "src/b", "src/c", "shared/d", "src/.e", "src/.f") + ".mssr",
                    program(random));
            if (random.nextInt(5) == 0) {
                Files.delete(file);
            }
            assertThat(report(kept)).as("edit " + edit).isEqualTo(report(Language.workspace()));
        }
    }

    private static String program(Random random) {
        String name = pick(random, "P", "Q", "R");
        return pick(random, "", "package p;", "package p;", "package q;")
                + pick(random, "", "import p.*;", "import q.*;", "import q.P;")
                + "protocol " + name + " { roles " + pick(random, "A, B", "A, B", "B, C") + "; B -> "
                + pick(random, "A", "A", "C")
                + ": m" + pick(random, "", "(P[A])", "(Q[A])", "(p.R[A])") + "; }"
                + pick(random, "", "process Use(c: " + pick(random, "P", "Q", "R") + "[A]) { c[B] ? m; }");
    }

    private static String pick(Random random, String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    private List<FileAnalysis> check(Workspace workspace) throws IOException {
        workspace.restart();
        workspace.add(Files.createDirectories(folder.resolve("src")).toString());
        workspace.include(Files.createDirectories(folder.resolve("shared")));
        return workspace.check(Settings.standard(() -> {}));
    }

    private List<String> report(Workspace workspace) throws IOException {
        return FileAnalysis.diagnosticsOf(check(workspace)).stream()
                .map(new TextReport(workspace::nameOf)::render)
                .toList();
    }
}
