package org.mssr.benchmarks;

import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.mssr.runtime.grpc.GrpcHost;
import soak.desk.DeskSession;

/** The process that {@link Soak} measures. It prints its port, then its heap and threads for each line that it reads. */
final class SoakServer {
    static final String SESSION = "soak";

    private static final int HANDLERS = 4;

    private SoakServer() {}

    /** A thousand busy threads on a few cores can keep the network's threads waiting for many seconds. */
    static GrpcHost.Builder host() {
        return GrpcHost.builder().failureTimeout(Duration.ofMinutes(1)).joinTimeout(Duration.ofMinutes(5));
    }

    public static void main(String[] arguments) throws Exception {
        ExecutorService handlers = Executors.newFixedThreadPool(HANDLERS);
        ExecutorService serving = Executors.newSingleThreadExecutor();
        try (GrpcHost host = host().listen(0).start();
                DeskSession session = DeskSession.open(host.join(SESSION, "Server"))) {
            serving.submit(() -> {
                session.server().serve(handlers, ask -> ask.next().sendAnswer(ask.question() + 1, ask.index()));
                return null;
            });
            System.out.println(host.port());
            BufferedReader input = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
            while (input.readLine() != null) {
                System.gc();
                System.out.println(
                        ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1024 + " "
                                + ManagementFactory.getThreadMXBean().getThreadCount());
            }
        } finally {
            serving.shutdownNow();
            handlers.shutdownNow();
        }
    }
}
