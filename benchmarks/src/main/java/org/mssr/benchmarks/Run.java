package org.mssr.benchmarks;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What one process cost, with all its children. */
record Run(double cpuSeconds, double wallSeconds, double megabytes, int status, String output) {
    static final Path FOLDER = Path.of("benchmarks/target/work").toAbsolutePath();
    static final String MSSR = Path.of("org.mssr.cli/target/mssr-cli/mssr/bin/mssr")
            .toAbsolutePath()
            .toString();

    /** MSSR always gets a heap of 512 MB. */
    static Run of(String... command) throws IOException, InterruptedException {
        Path report = Files.createDirectories(FOLDER).resolve("time.txt");
        List<String> timed =
                new ArrayList<>(List.of("/usr/bin/time", "-q", "-o", report.toString(), "-f", "%U %S %e %M"));
        timed.addAll(List.of(command));
        ProcessBuilder builder =
                new ProcessBuilder(timed).directory(FOLDER.toFile()).redirectErrorStream(true);
        builder.environment().put("MSSR_OPTS", "-Xmx512m");
        Process process = builder.start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        int status = process.waitFor();
        double[] cost = Stream.of(Files.readString(report).strip().split(" "))
                .mapToDouble(Double::parseDouble)
                .toArray();
        return new Run(cost[0] + cost[1], cost[2], cost[3] / 1024, status, output);
    }

    /** A run that went wrong would be quick for the wrong reason. */
    Run expecting(String text) {
        if (!output.contains(text)) {
            throw new IllegalStateException("expected `" + text + "` in:\n" + output);
        }
        return this;
    }

    static String write(String name, String text) throws IOException {
        return Files.writeString(Files.createDirectories(FOLDER).resolve(name), text)
                .toString();
    }
}
