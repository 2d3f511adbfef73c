package org.mssr.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** How long it takes to learn that an input is past a limit. */
final class Limits {
    private Limits() {}

    static void run() throws IOException, InterruptedException {
        Map<Path, Run> runs = new TreeMap<>();
        String tiny = Run.write("tiny.mssr", "protocol Tiny { roles A, B; A -> B: hello; }");
        Run.of(Run.MSSR, "check", tiny);
        double baseline = Run.of(Run.MSSR, "check", tiny).wallSeconds();
        List<Path> files = new ArrayList<>(List.of(
                Path.of(Run.write("nested-braces.mssr", "system Main " + "{".repeat(100_000) + "}".repeat(100_000))),
                Path.of(Run.write(
                        "nested-parentheses.mssr",
                        "const X = " + "(".repeat(100_000) + "1" + ")".repeat(100_000) + ";"))));
        try (Stream<Path> stored = Files.list(
                Path.of("org.mssr.dsl.tests/src/test/resources/limits").toAbsolutePath())) {
            stored.forEach(files::add);
        }
        for (Path file : files) {
            runs.put(
                    file.getFileName(),
                    Run.of(Run.MSSR, "check", file.toString()).expecting("` limit of"));
        }
        runs.forEach((file, run) -> Report.row(
                "Wall time to `limit`, " + file.toString().replace(".mssr", ""),
                "s",
                run.wallSeconds(),
                "a tiny file",
                baseline,
                "10 s at most",
                run.status() == 3 && run.wallSeconds() <= 10));
    }
}
