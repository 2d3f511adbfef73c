package org.mssr.benchmarks;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Lists;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The whole-process cost of {@code mssr check}. */
final class Checking {
    private static final int ROUNDS = 9;
    private static final String TINY = "a tiny file";
    private static final String TINY_PROGRAM = "protocol Tiny { roles A, B; A -> B: hello; }";
    private static final String JVM = "`java -version`";

    private final Map<String, String[]> commands = new LinkedHashMap<>();
    private final Map<String, String> answers = new HashMap<>(Map.of(JVM, "version"));
    private final ListMultimap<String, Run> runs = ArrayListMultimap.create();

    private Checking() {}

    /** What counting costs: each program with an open size, and some with a large one. */
    static void counting() throws IOException, InterruptedException {
        Checking all = new Checking();
        all.add(TINY, TINY_PROGRAM);
        Path cases = Path.of("org.mssr.dsl.tests/src/test/resources/cases");
        try (Stream<Path> files = Files.list(cases.resolve("any-size"))) {
            for (Path file : files.sorted().toList()) {
                all.add(file.getFileName().toString(), Files.readString(file));
            }
        }
        all.add(
                "gather, 200",
                Files.readString(cases.resolve("families/gather.mssr")).replace("N = 4", "N = 200"));
        all.add(
                "readers-and-writers, 100",
                Files.readString(cases.resolve("any-size/readers-and-writers.mssr"))
                        .replace("N = *", "N = 100"));
        all.measure();
        all.commands.keySet().stream().skip(1).forEach(all::reportAgainstTiny);
    }

    static void run() throws IOException, InterruptedException {
        Checking all = new Checking();
        all.commands.put(JVM, new String[] {
            Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-version"
        });
        all.add(TINY, TINY_PROGRAM);
        all.add("the shop", Files.readString(Path.of("examples/src/main/mssr/shop.mssr")));
        all.add("the satellite with its processes", Files.readString(Path.of("examples/src/main/mssr/satellite.mssr")));
        all.add("12 philosophers", workload("philosophers", 12));
        Map<String, Integer> sizes =
                ImmutableMap.of("ring", 100, "pairs", 100, "sequence", 1000, "one-shot-clients", 200);
        for (Map.Entry<String, Integer> size : sizes.entrySet()) {
            all.add(size.getKey() + ", " + size.getValue(), workload(size.getKey(), size.getValue()));
            all.add(size.getKey() + ", " + 10 * size.getValue(), workload(size.getKey(), 10 * size.getValue()));
        }
        all.measure();
        for (String small : List.of(TINY, "the shop", "the satellite with its processes")) {
            Report.row(
                    "CPU, " + small,
                    "s",
                    all.cpu(small),
                    JVM,
                    all.cpu(JVM),
                    "5.5 at most",
                    all.cpu(small) <= 5.5 * all.cpu(JVM));
        }
        sizes.forEach((name, size) -> all.reportGrowth(name + ", " + size, name + ", " + 10 * size));
        double spin = spin();
        double own = all.cpu("12 philosophers");
        Report.row("CPU, 12 philosophers", "s", own, "Spin", spin, "0.33 at most", 3 * own <= spin);
    }

    private static String workload(String name, int size) throws IOException {
        if (name.equals("sequence")) {
            return IntStream.range(0, size)
                    .mapToObj(i -> (i % 2 == 0 ? "A -> B" : "B -> A") + ": m" + i + "(int);\n")
                    .collect(Collectors.joining("", "protocol Sequence {\nroles A, B;\n", "}\n"));
        }
        return Files.readString(Path.of("benchmarks/workloads", name + ".mssr"))
                .replaceFirst("const N = \\d+", "const N = " + size);
    }

    private void add(String name, String program) throws IOException {
        commands.put(name, new String[] {Run.MSSR, "check", Run.write("check" + commands.size() + ".mssr", program)});
        Matcher verdict = Pattern.compile("// expect: (?!ok)(.*)").matcher(program);
        answers.put(name, verdict.lookingAt() ? "error[" + verdict.group(1) + "]" : "no problems");
    }

    /** The commands take turns, so that a slow spell of the machine hits them all. The first run makes the class archive. */
    private void measure() throws IOException, InterruptedException {
        Run.of(commands.get(TINY));
        for (int round = 0; round < ROUNDS; round++) {
            for (Map.Entry<String, String[]> command : commands.entrySet()) {
                runs.put(command.getKey(), Run.of(command.getValue()).expecting(answers.get(command.getKey())));
            }
        }
    }

    private double cpu(String name) {
        return Report.median(Lists.transform(runs.get(name), Run::cpuSeconds));
    }

    private double memory(String name) {
        return Report.median(Lists.transform(runs.get(name), Run::megabytes));
    }

    private void reportAgainstTiny(String name) {
        Report.row("CPU, " + name, "s", cpu(name), TINY, cpu(TINY), "3 at most", cpu(name) <= 3 * cpu(TINY));
    }

    /** In each of these workloads, the views grow in step with the size. */
    private void reportGrowth(String plain, String tenfold) {
        reportAgainstTiny(plain);
        Report.row(
                "CPU, " + tenfold,
                "s",
                cpu(tenfold),
                "a tenth the size",
                cpu(plain),
                "10 at most",
                cpu(tenfold) <= 10 * cpu(plain));
        Report.row(
                "Peak memory, " + tenfold,
                "MB",
                memory(tenfold),
                "a tenth the size",
                memory(plain),
                "10 at most",
                memory(tenfold) <= 10 * memory(plain));
    }

    private static double spin() throws IOException, InterruptedException {
        Run.write("philosophers.pml", Files.readString(Path.of("benchmarks/workloads/philosophers.pml")));
        Run run = Run.of(
                        "sh",
                        "-c",
                        "spin -a philosophers.pml && gcc -O2 -DSAFETY -DNOFAIR -w -o pan pan.c && ./pan -m10000000")
                .expecting("errors: 0");
        if (run.output().contains("too small") || run.output().contains("not completed")) {
            throw new IllegalStateException("Spin did not finish:\n" + run.output());
        }
        return run.cpuSeconds();
    }
}
