package org.mssr.cli.internal;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.analysis.Workspace;
import org.mssr.dsl.internal.diagnostics.TextReport;
import org.mssr.dsl.internal.output.Endpoints;

/** Uses each part of the tool, so that the launcher can archive the classes that this loads, or the JVM compile them. */
public final class WarmUp {
    private static final long NANOS_BEFORE_WATCHING = TimeUnit.SECONDS.toNanos(2);
    private static final int MOST_ROUNDS = 20;

    private static final String SAMPLE = """
            package warm;
            import std.sync.*;
            const N = 2;
            /** Documented. */
            protocol Pool { roles S, C[1..N]; rec X { exists { for (i in 1..N) { C[i] -> S: ask(n: int); } } continue X; } }
            protocol Pair { roles A, B, C; choice { A -> B: l(string) { B -> C: l; } A -> B: r { B -> C: r; } } }
            process Tell(c: Pair[A], n: int) { if (n * 2 > 1) { c[B] ! l("x"); } else { c[B] ! r; } }
            process Pass(c) { choice { c[A] ? l(x) { print(x); c[C] ! l; } c[A] ? r { c[C] ! r; } } }
            system Typed { new s: Pair; par { Tell(s[A], 1); Pass(s[B]); choice { s[C][B] ? l; s[C][B] ? r; } } }
            system Ordered { new s: Pair; par { Pass(s[B]); { Tell(s[A], 1); choice { s[C][B] ? l; s[C][B] ? r; } } } }
            system Main { new m: Mutex<1>; par { MutexServer<1>(m[Server], 0); { Lock(m[User[1]]); Unlock(m[User[1]]); } } }
            """;

    private static final String MISTAKES = """
            protocol Blind { roles A, B, C; choice { A -> B: l { C -> B: x; } A -> B: r { C -> B: y; } } }
            protocol Typo { roles Client, Server; Client -> Sever: hello }
            process Rude(c: Pair[A]) { c[B] ! wrong; }
            system Stuck { new s; par { s[A][B] ! x; s[B][A] ! y; } }
            """;

    private static final String SIZES = """
            const M = *;
            protocol Poll { roles A, B[1..M]; A -> B[1..M]: ask; B[1..M] -> A: vote; }
            process Use(m) { either { Lock(m); Unlock(m); Use(m); } or { } }
            system Open { new m: Mutex<M>; par { MutexServer<M>(m[Server], 0); for (i in 1..M) { Use(m[User[i]]); } } }
            """;

    private WarmUp() {}

    public static void main(String[] arguments) throws IOException {
        Path folder = Files.createTempDirectory("mssr");
        try {
            String file = folder.resolve("sample.mssr").toString();
            Files.writeString(Path.of(file), SAMPLE);
            run("generate", file, "--out", folder.toString());
            Stream.of("project", "run", "order", "check").forEach(command -> run(command, file));
            Files.writeString(Path.of(file), SAMPLE + SIZES + MISTAKES);
            run("check", folder.toString());
            run("check", "--format", "json", file);
        } finally {
            MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
        }
    }

    /** Checks the samples and the user's files a few times, and shows nothing. The first save is then as quick as later ones. */
    static void beforeWatching(List<String> paths) {
        long end = System.nanoTime() + NANOS_BEFORE_WATCHING;
        Runnable checkTime = () -> {
            if (System.nanoTime() - end > 0) {
                throw new CancellationException();
            }
        };
        Workspace samples = Language.workspace();
        try {
            for (int round = 0; round < MOST_ROUNDS; round++) {
                samples.restart();
                samples.add(Path.of("warm-up", "sample.mssr"), round % 2 == 0 ? SAMPLE + SIZES + MISTAKES : SAMPLE);
                rehearse(samples, round < 2 ? () -> {} : checkTime);
                if (round > 0) {
                    Workspace own = Language.workspace();
                    for (String path : paths) {
                        own.add(path);
                    }
                    rehearse(own, checkTime);
                }
            }
        } catch (CancellationException | IOException | UncheckedIOException enough) {
            // The real run reports what cannot be read.
        }
    }

    private static void rehearse(Workspace workspace, Runnable checkCancelled) throws IOException {
        List<FileAnalysis> files = workspace.check(Settings.standard(checkCancelled));
        FileAnalysis.diagnosticsOf(files).forEach(new TextReport(workspace::nameOf)::render);
        new JsonReport(new PrintWriter(Writer.nullWriter()), workspace::nameOf, true).write(files);
        Endpoints.of(files, problem -> {});
    }

    private static void run(String... arguments) {
        PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
        Main.run(arguments, nowhere, nowhere);
    }
}
