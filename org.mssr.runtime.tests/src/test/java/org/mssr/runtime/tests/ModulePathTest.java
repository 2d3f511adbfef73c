package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Optional;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.runtime.grpc.GrpcHost;
import payloads.Goods;
import payloads.orders.OrdersSession;

/** Compiles and runs an application that is a module. */
class ModulePathTest extends HostTestCase {
    private static final String TEST_LIBRARIES =
            "(junit|assertj|byte-buddy|opentest4j|open-test|apiguardian|surefire|bc(pkix|prov|util)|jqwik|archunit|slf4j"
                    + "|lincheck|kotlin|atomicfu|asm|Java-WebSocket).*";
    private static final String MAIN = """
            package app;

            import java.util.List;
            import java.util.Optional;
            import org.mssr.runtime.grpc.GrpcHost;
            import payloads.Goods.Order;
            import payloads.orders.OrdersSession;

            public class Main {
                public static void main(String[] arguments) throws Exception {
                    try (GrpcHost host = GrpcHost.builder().listen(0).joinTimeout(java.time.Duration.ofSeconds(20)).start();
                            var session = OrdersSession.open(
                                    host.join("s", "Buyer").peer("Shop", "localhost", Integer.parseInt(arguments[0])))) {
                        session.buyer().sendOrder(new Order(List.of(), Optional.of(java.time.LocalDate.EPOCH), List.of()));
                    }
                }
            }
            """;

    @Test
    void aModuleNeedsToRequireOnlyTheTransportAndToOpenNothing(@TempDir Path folder) throws Exception {
        String modules = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(Path::of)
                .filter(entry -> entry.toString().endsWith(".jar") || Files.exists(entry.resolve("module-info.class")))
                .filter(entry -> !entry.getFileName().toString().matches(TEST_LIBRARIES))
                .map(Path::toString)
                .collect(Collectors.joining(File.pathSeparator));
        Path app = folder.resolve("app");
        Path classes = Path.of(Goods.class.getResource("Goods.class").toURI()).getParent();
        Files.createDirectories(app);
        try (Stream<Path> files = Files.walk(classes)) {
            for (Path file : files.toList()) {
                Files.copy(file, app.resolve(classes.getParent().relativize(file)));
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
        var shop = OrdersSession.open(server.join("s", "Shop")).shop();
        Process child = startJava("-p", app + File.pathSeparator + modules, "-m", "app/app.Main", "" + server.port());
        Optional<LocalDate> due =
                shop.receive(on -> on.order(order -> order.order().due()).gone(gone -> Optional.empty()));
        assertThat(due).contains(LocalDate.EPOCH);
        assertThat(child.waitFor()).isZero();
    }
}
