package org.mssr.benchmarks;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** What the check of the Java adds to a fresh javac that compiles the examples. */
final class Compiling {
    private static final int PAIRS = 15;
    private static final double MOST_RATIO = 1.1;

    private Compiling() {}

    static void run() throws IOException, InterruptedException {
        String libraries =
                Path.of("examples/target/dependency/*").toAbsolutePath().toString();
        String checked = libraries
                + File.pathSeparator
                + Path.of("org.mssr.javac/target/mssr-javac.jar").toAbsolutePath();
        List<String> sources = new ArrayList<>();
        for (String root : List.of("examples/src/main/java", "examples/target/generated-sources/mssr")) {
            try (Stream<Path> files = Files.walk(Path.of(root).toAbsolutePath())) {
                files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(sources::add);
            }
        }
        String mistake = Run.write("Mistake.java", "class Mistake { { demo.shop.ShopSession.open().seller(); } }");
        javac(checked, Stream.concat(sources.stream(), Stream.of(mistake)).toList())
                .expecting("[mssr]");
        List<Double> with = new ArrayList<>();
        List<Double> without = new ArrayList<>();
        for (int pair = 0; pair < PAIRS; pair++) {
            with.add(seconds(javac(checked, sources)));
            without.add(seconds(javac(libraries, sources)));
        }
        Report.row(
                "Compiling the examples with the check, CPU",
                "s",
                Report.median(with),
                "without it",
                Report.median(without),
                MOST_RATIO + " at most",
                Report.median(with) <= MOST_RATIO * Report.median(without));
    }

    private static Run javac(String classPath, List<String> sources) throws IOException, InterruptedException {
        String javac = Path.of(System.getProperty("java.home"), "bin", "javac").toString();
        return Run.of(Stream.concat(Stream.of(javac, "-cp", classPath, "-d", "compiled"), sources.stream())
                .toArray(String[]::new));
    }

    private static double seconds(Run run) {
        if (run.status() != 0) {
            throw new IllegalStateException("the examples do not compile:\n" + run.output());
        }
        return run.cpuSeconds();
    }
}
