package org.mssr.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;

/** Virtual threads and Jox need Java 21, while the benchmarks are built for 17. */
final class Jdk {
    private Jdk() {}

    /** The {@code java} of a JDK 21 or later that is installed beside this one. Says so if there is none. */
    static Optional<Path> recent() throws IOException {
        try (Stream<Path> homes =
                Files.list(Path.of(System.getProperty("java.home")).getParent())) {
            for (Path release : homes.map(home -> home.resolve("release"))
                    .filter(Files::exists)
                    .sorted()
                    .toList()) {
                if (Files.readString(release).matches("(?s).*JAVA_VERSION=\"(2[1-9]|[3-9]\\d).*")) {
                    return Optional.of(release.resolveSibling("bin/java"));
                }
            }
        }
        System.err.println("Some rows are left out: no JDK 21 or later is installed beside this one.");
        return Optional.empty();
    }

    static ExecutorService virtualThreads() throws ReflectiveOperationException {
        return (ExecutorService)
                Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
    }
}
