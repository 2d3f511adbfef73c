package org.mssr.benchmarks;

import com.google.common.math.Quantiles;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The time from a save to the answer of {@code --watch}, from the first save on, beside a run without it. */
final class Watching {
    private static final int SAVES = 40;
    private static final int MILLIS_BETWEEN_SAVES = 200;

    private Watching() {}

    static void run() throws IOException, InterruptedException {
        Path project = Files.createDirectories(Run.FOLDER.resolve("watched"));
        try (Stream<Path> examples = Files.list(Path.of("examples/src/main/mssr"))) {
            for (Path file : examples.filter(Files::isRegularFile).toList()) {
                Files.copy(file, project.resolve(file.getFileName()), StandardCopyOption.REPLACE_EXISTING);
            }
        }
        String output = Run.FOLDER.resolve("watched-java").toString();
        measure(project, "Checked .*", "check", project.toString());
        measure(project, "Nothing was written.|.* removed.", "generate", project.toString(), "--out", output);
    }

    private static void measure(Path project, String lastLine, String... arguments)
            throws IOException, InterruptedException {
        List<String> command = new ArrayList<>(List.of(Run.MSSR));
        command.addAll(List.of(arguments));
        Run.of(command.toArray(String[]::new));
        double alone = 1000 * Run.of(command.toArray(String[]::new)).wallSeconds();
        command.add("--watch");
        Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
        List<Double> millis = new ArrayList<>();
        try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
            readThrough(lines, "Watching .*");
            Path file = project.resolve("satellite.mssr");
            String text = Files.readString(file);
            for (int save = 0; save < SAVES; save++) {
                boolean isBroken = save % 2 == 0;
                Path draft = Files.writeString(
                        Run.FOLDER.resolve("draft"), isBroken ? text.replaceFirst("! tick;", "! ") : text);
                long start = System.nanoTime();
                Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
                String answer = readThrough(lines, lastLine);
                millis.add((System.nanoTime() - start) / 1e6);
                if (answer.contains("error[") != isBroken) {
                    throw new IllegalStateException("a wrong answer:\n" + answer);
                }
                Thread.sleep(MILLIS_BETWEEN_SAVES);
            }
        } finally {
            process.destroy();
        }
        double slow = Quantiles.percentiles().index(95).compute(millis);
        Report.row(
                "Save to answer, `" + arguments[0] + " --watch` (95th percentile " + Report.number(slow) + " ms)",
                "ms",
                Report.median(millis),
                "a run without it",
                alone,
                "100 ms at most",
                slow <= 100);
    }

    private static String readThrough(BufferedReader lines, String last) throws IOException {
        StringBuilder text = new StringBuilder();
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            text.append(line).append('\n');
            if (line.matches(last)) {
                return text.toString();
            }
        }
        throw new IllegalStateException("it stopped:\n" + text);
    }
}
