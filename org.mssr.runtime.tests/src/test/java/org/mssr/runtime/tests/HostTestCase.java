package org.mssr.runtime.tests;

import contract.pool.PoolSession;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.mssr.runtime.grpc.Codec;
import org.mssr.runtime.grpc.GrpcHost;

/** Starts hosts on loopback, and stops them afterwards. */
@Timeout(60)
abstract class HostTestCase {
    static final Codec<LocalDate> DAYS = new Codec<>() {
        @Override
        public byte[] encode(LocalDate day) {
            return day.toString().getBytes(StandardCharsets.UTF_8);
        }

        @Override
        public LocalDate decode(byte[] bytes) {
            return LocalDate.parse(new String(bytes, StandardCharsets.UTF_8));
        }
    };

    final ExecutorService threads = Executors.newCachedThreadPool();
    final List<AutoCloseable> resources = new ArrayList<>();

    GrpcHost start(GrpcHost.Builder builder) throws IOException {
        GrpcHost host = builder.start();
        resources.add(host);
        return host;
    }

    static GrpcHost.Builder withDays() {
        return GrpcHost.builder().codec(LocalDate.class, DAYS);
    }

    /** The action sees each day that the host decodes, on the thread that does so. */
    static GrpcHost.Builder watchingDays(Consumer<LocalDate> action) {
        return GrpcHost.builder().codec(LocalDate.class, new Codec<>() {
            @Override
            public byte[] encode(LocalDate day) {
                return DAYS.encode(day);
            }

            @Override
            public LocalDate decode(byte[] bytes) throws IOException {
                LocalDate day = DAYS.decode(bytes);
                action.accept(day);
                return day;
            }
        });
    }

    Process startJava(String... arguments) throws IOException {
        List<String> command = new ArrayList<>(
                List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-XX:TieredStopAtLevel=1"));
        command.addAll(List.of(arguments));
        Process child = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        resources.add(0, child::destroyForcibly);
        return child;
    }

    GrpcHost listening() throws IOException {
        return start(GrpcHost.builder().listen(0));
    }

    /** Answers each question with its negation, until all clients have left. */
    Future<?> serve(PoolSession session) {
        return threads.submit(() -> {
            session.server().serve(ask -> ask.next().sendAnswer(-ask.question()));
            return null;
        });
    }

    static long ask(GrpcHost host, String session, int index, int port, long question) throws InterruptedException {
        try (PoolSession own =
                PoolSession.open(host.join(session, "Client[" + index + "]").peer("Server", "localhost", port))) {
            return own.client(index).sendAsk(question).receiveAnswer().value();
        }
    }

    @AfterEach
    void closeAll() throws Exception {
        threads.shutdownNow();
        for (AutoCloseable resource : resources) {
            resource.close();
        }
    }
}
