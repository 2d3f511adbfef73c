package org.mssr.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletionService;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorCompletionService;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.ToDoubleFunction;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.grpc.GrpcHost;
import soak.desk.Client;
import soak.desk.DeskSession;

/**
 * Clients come and go at one server on loopback, and a tenth of them are cut off. Each round ends with all the clients
 * joined, so that the server is measured under the same load each time.
 */
final class Soak {
    private static final int CLIENTS = 1000;
    private static final int ROUNDS = 10;
    private static final int JOINS_IN_A_ROUND = 10;

    /** The clients share this many sound connections, and as many that are cut again and again. */
    private static final int CONNECTIONS = 10;

    /** Each client that is cut off would log a warning. The field keeps the logger, and so its level. */
    private static final Logger TRANSPORT_LOG = Logger.getLogger("org.mssr.runtime.grpc");

    private static final int MOST_MINUTES = 15;

    private record Sample(double kilobytes, double threads) {}

    private final Process server;
    private final int port;
    private final List<GrpcHost> hosts = new ArrayList<>();
    private final List<Sample> samples = new ArrayList<>();
    private final CyclicBarrier allJoined = new CyclicBarrier(CLIENTS, this::sample);
    private final LongAdder joins = new LongAdder();
    private final LongAdder cutOff = new LongAdder();
    private final LongAdder answers = new LongAdder();
    private final LongAdder rightAnswers = new LongAdder();

    private Soak(Process server) throws IOException {
        this.server = server;
        this.port = Integer.parseInt(server.inputReader().readLine());
    }

    static void run() throws Exception {
        Process server = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:+UseSerialGC",
                        // Otherwise a collection leaves some garbage in place, which would count as heap.
                        "-XX:MarkSweepDeadRatio=0",
                        "-cp",
                        System.getProperty("java.class.path"),
                        SoakServer.class.getName())
                .redirectError(Files.createDirectories(Run.FOLDER)
                        .resolve("soak-server.log")
                        .toFile())
                .start();
        try {
            new Soak(server).load();
        } finally {
            server.destroyForcibly();
        }
    }

    private void load() throws Exception {
        ExecutorService threads = Executors.newFixedThreadPool(CLIENTS);
        CompletionService<Void> clients = new ExecutorCompletionService<>(threads);
        TRANSPORT_LOG.setLevel(Level.SEVERE);
        long start = System.nanoTime();
        try (Cutter cutter = new Cutter(port)) {
            for (int connection = 0; connection < CONNECTIONS; connection++) {
                DeskSession sound = open(port);
                DeskSession doomed = open(cutter.port());
                for (int client = 0; client < CLIENTS / CONNECTIONS; client++) {
                    clients.submit(() -> comeAndGo(sound, doomed));
                }
            }
            long deadline = start + TimeUnit.MINUTES.toNanos(MOST_MINUTES);
            for (int client = 0; client < CLIENTS; client++) {
                Future<Void> done = clients.poll(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
                if (done == null) {
                    throw new TimeoutException("the soak has made only " + joins + " joins in time");
                }
                done.get();
            }
            report(cutter.cuts(), TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - start));
        } finally {
            threads.shutdownNow();
            hosts.forEach(GrpcHost::close);
        }
    }

    private DeskSession open(int through) throws IOException {
        GrpcHost host = SoakServer.host().start();
        hosts.add(host);
        return DeskSession.open(host.join(SoakServer.SESSION, "Client").peer("Server", "127.0.0.1", through));
    }

    /** Any failure of a client that was not cut off ends the soak. */
    private Void comeAndGo(DeskSession sound, DeskSession doomed) throws Exception {
        for (int round = 0; round < ROUNDS; round++) {
            int fatal = ThreadLocalRandom.current().nextInt(1, JOINS_IN_A_ROUND);
            for (int join = 1; join <= JOINS_IN_A_ROUND; join++) {
                if (join == fatal) {
                    askUntilCutOff(doomed);
                } else {
                    visit(sound, join == JOINS_IN_A_ROUND);
                }
                joins.increment();
            }
        }
        return null;
    }

    private void visit(DeskSession session, boolean waitsForAll) throws Exception {
        try (Client.Serve joined = session.clients().join()) {
            Client.Serve client = ask(joined);
            if (waitsForAll) {
                allJoined.await();
                ask(client);
            }
        }
    }

    /** A join that is cut is tried again by the transport, so it has to succeed. */
    private void askUntilCutOff(DeskSession session) throws InterruptedException {
        Client.Serve client = session.clients().join();
        try {
            while (true) {
                client = ask(client);
            }
        } catch (PeerFailedException expected) {
            cutOff.increment();
        }
    }

    private Client.Serve ask(Client.Serve client) throws InterruptedException {
        long question = ThreadLocalRandom.current().nextLong(Long.MAX_VALUE);
        int index = client.index();
        var answer = client.sendAsk(question).receiveAnswer();
        answers.increment();
        rightAnswers.add(answer.value() == question + 1 && answer.member() == index ? 1 : 0);
        return answer.next();
    }

    private void sample() {
        try {
            server.outputWriter().append('\n').flush();
            String[] figures = server.inputReader().readLine().split(" ");
            samples.add(new Sample(Double.parseDouble(figures[0]), Double.parseDouble(figures[1])));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        System.err.println("soak, round " + samples.size() + ": " + samples.get(samples.size() - 1));
    }

    private void report(int cuts, long seconds) {
        Report.row(
                "Soak of " + Report.number(joins.sum()) + " joins, " + Report.number(cutOff.sum()) + " cut off by "
                        + Report.number(cuts) + " resets, in " + seconds + " s, right",
                "answers",
                rightAnswers.sum(),
                "all",
                answers.sum(),
                "1",
                rightAnswers.sum() == answers.sum());
        reportGrowth("heap", "KB", Sample::kilobytes);
        reportGrowth("threads", "threads", Sample::threads);
    }

    private void reportGrowth(String what, String unit, ToDoubleFunction<Sample> figure) {
        double first = figure.applyAsDouble(samples.get(0));
        double most = samples.stream().skip(1).mapToDouble(figure).max().orElseThrow();
        Report.row(
                "Soak, the server's " + what + ", the most of any later round",
                unit,
                most,
                "the first round",
                first,
                "1.1 at most",
                most <= 1.1 * first);
    }
}
