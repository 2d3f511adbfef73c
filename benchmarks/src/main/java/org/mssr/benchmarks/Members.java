package org.mssr.benchmarks;

import java.io.File;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import pools.open.Client;
import pools.open.OpenSession;

/** What very many members of one family cost. */
final class Members {
    private static final int RUNS = 5;
    private static final int MILLIS = 3000;

    /** The collector takes some seconds to find a young generation that is larger than 10,000 stacks. */
    private static final int WARM_UP_MILLIS = 6000;

    private Members() {}

    static void run() throws Exception {
        reportHeap();
        Path java = Jdk.recent().orElse(null);
        if (java == null) {
            return;
        }
        List<Double> many = new ArrayList<>();
        List<Double> few = new ArrayList<>();
        for (int run = 0; run < RUNS; run++) {
            many.add(rate(java, 10_000));
            few.add(rate(java, 8));
        }
        double crowd = Report.median(many);
        double baseline = Report.median(few);
        Report.row(
                "Request and reply, 10,000 members on virtual threads",
                "/s",
                crowd,
                "8 members",
                baseline,
                "0.5 at least",
                crowd >= baseline / 2);
    }

    private static void reportHeap() throws Exception {
        ExecutorService thread = Executors.newSingleThreadExecutor();
        try (OpenSession session = OpenSession.open()) {
            thread.submit(() -> serve(session));
            double early = kilobytesAfter(session, 10_000);
            double late = kilobytesAfter(session, 990_000);
            Report.row(
                    "Heap after 1,000,000 joins",
                    "KB",
                    late,
                    "after 10,000",
                    early,
                    "1.05 at most",
                    late <= 1.05 * early);
        } finally {
            thread.shutdown();
        }
    }

    private static double kilobytesAfter(OpenSession session, int joins) throws InterruptedException {
        for (int join = 0; join < joins; join++) {
            ask(session.clients().join(), join).close();
        }
        System.gc();
        return ManagementFactory.getMemoryMXBean().getHeapMemoryUsage().getUsed() / 1024.0;
    }

    private static double rate(Path java, int members) throws Exception {
        String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
                .map(entry -> new File(entry).getAbsolutePath())
                .collect(Collectors.joining(File.pathSeparator));
        Run run = Run.of(java.toString(), "-cp", classPath, Members.class.getName(), Integer.toString(members));
        return Double.parseDouble(run.expecting("rate ").output().strip().substring("rate ".length()));
    }

    /** Prints the requests a second that so many members get, who all ask without a pause. */
    public static void main(String[] arguments) throws Exception {
        ExecutorService threads = Jdk.virtualThreads();
        LongAdder answers = new LongAdder();
        OpenSession session = OpenSession.open(Integer.parseInt(arguments[0]));
        threads.submit(() -> serve(session));
        for (int index : session.clientIndices()) {
            threads.submit(() -> {
                for (Client.Serve client = session.client(index); ; answers.increment()) {
                    client = ask(client, index);
                }
            });
        }
        Thread.sleep(WARM_UP_MILLIS);
        long before = answers.sum();
        long start = System.nanoTime();
        Thread.sleep(MILLIS);
        System.out.println("rate " + (answers.sum() - before) * 1e9 / (System.nanoTime() - start));
    }

    private static Void serve(OpenSession session) throws InterruptedException {
        session.server().serve(ask -> ask.next().sendAnswer(ask.question() + 1));
        return null;
    }

    private static Client.Serve ask(Client.Serve client, long question) throws InterruptedException {
        var answer = client.sendAsk(question).receiveAnswer();
        if (answer.value() != question + 1) {
            System.err.println("an answer was lost, doubled or sent to another client");
            System.exit(1);
        }
        return answer.next();
    }
}
