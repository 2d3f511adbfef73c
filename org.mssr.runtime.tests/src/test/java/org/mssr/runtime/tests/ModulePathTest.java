package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;

import contract.pool.PoolSession;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.runtime.grpc.GrpcHost;

/** Compiles and runs an application that is a module. */
class ModulePathTest extends HostTestCase {
    private static final String TEST_LIBRARIES =
            "(junit|assertj|byte-buddy|opentest4j|open-test|apiguardian|surefire|bc(pkix|prov|util)|jqwik|archunit|slf4j).*";
    private static final String MAIN = """
            package app;

            import contract.pool.PoolSession;
            import org.mssr.runtime.grpc.GrpcHost;

            public class Main {
                public static void main(String[] arguments) throws Exception {
                    try (GrpcHost host = GrpcHost.builder().listen(0).joinTimeout(java.time.Duration.ofSeconds(20)).start();
                            var session = PoolSession.open(
                                    host.join("s", "Client[1]").peer("Server", "localhost", Integer.parseInt(arguments[0])))) {
                        System.out.print(session.client(1).sendAsk(5).receiveAnswer().value());
                    }
                }
            }
            """;

    @Test
    void aModuleNeedsToRequireOnlyTheTransport(@TempDir Path folder) throws Exception {
        String modules = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)
                .filter(entry -> entry.toString().endsWith(".jar") || Files.exists(entry.resolve("module-info.class")))
                .filter(entry -> !entry.getFileName().toString().matches(TEST_LIBRARIES))
                .map(Path::toString)
                .collect(Collectors.joining(File.pathSeparator));
        Path app = folder.resolve("app");
        Path generated = Path.of(
                        PoolSession.class.getResource("PoolSession.class").toURI())
                .getParent();
        Path copy = Files.createDirectories(app.resolve("contract/pool"));
        try (Stream<Path> classes = Files.list(generated)) {
            for (Path file : classes.toList()) {
                Files.copy(file, copy.resolve(file.getFileName()));
            }
        }
        Path descriptor =
                Files.writeString(folder.resolve("module-info.java"), "module app { requires org.mssr.runtime.grpc; }");
        Path main = Files.writeString(folder.resolve("Main.java"), MAIN);
        assertThat(ToolProvider.findFirst("javac")
                        .orElseThrow()
                        .run(
                                System.out,
                                System.err,
                                "-p",
                                modules,
                                "-d",
                                app.toString(),
                                descriptor.toString(),
                                main.toString()))
                .isZero();

        GrpcHost server = listening();
        serve(PoolSession.open(server.join("s", "Server")));
        Process child = startJava("-p", app + File.pathSeparator + modules, "-m", "app/app.Main", "" + server.port());
        assertThat(child.inputReader().readLine()).isEqualTo("-5");
        assertThat(child.waitFor()).isZero();
    }
}
