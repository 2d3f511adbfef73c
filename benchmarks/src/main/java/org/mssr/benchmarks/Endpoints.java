package org.mssr.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;
import pools.few.FewSession;

/** The speed and fairness of generated endpoints. */
final class Endpoints {
    private static final int SENDERS = 64;
    private static final long RACE_MILLIS = 3000;

    private Endpoints() {}

    static void onThreads() throws Exception {
        for (int senders : List.of(1, 8, SENDERS)) {
            double own = rate("busy", senders);
            for (String kind : List.of("fair", "unfair")) {
                double queue = rate(kind, senders);
                Report.row(
                        "Request and reply, " + senders + " sending",
                        "/s",
                        own,
                        kind + " `SynchronousQueue`",
                        queue,
                        "1 at least",
                        own >= queue);
            }
        }
        double crowd = rate("crowd", 1);
        double few = rate("few", 1);
        Report.row(
                "Request and reply, 999 members idle",
                "/s",
                crowd,
                "7 idle",
                few,
                "1, within a tenth for noise",
                crowd >= 0.9 * few);
        reportRace("busy", "on threads");
        reportIdling();
    }

    static void onNetwork() throws Exception {
        double own = rate("grpc", 1);
        double bare = rate("stream", 1);
        Report.row("Request and reply on gRPC", "/s", own, "a bare stream", bare, "0.4 at least", own >= 0.4 * bare);
        reportRace("grpc", "on gRPC");
    }

    private static double rate(String way, int senders) throws RunnerException {
        boolean isRemote = way.equals("grpc") || way.equals("stream");
        return new Runner(new OptionsBuilder()
                        .include(RequestReply.class.getName())
                        .param("way", way)
                        .threads(senders)
                        // The unfair queue starves some senders for good, so waiting for all to be ready would hang.
                        .syncIterations(false)
                        .forks(3)
                        .warmupIterations(isRemote ? 12 : 2)
                        .warmupTime(TimeValue.seconds(1))
                        .measurementIterations(3)
                        .measurementTime(TimeValue.seconds(1))
                        .shouldFailOnError(true)
                        .verbosity(VerboseMode.SILENT)
                        .build())
                .runSingle()
                .getPrimaryResult()
                .getScore();
    }

    /** A wrong answer ends the report, and a lost one would hang it. */
    private static void reportRace(String way, String where) throws Exception {
        try (Service service = Service.named(way)) {
            CyclicBarrier start = new CyclicBarrier(SENDERS);
            List<Future<Long>> senders = IntStream.rangeClosed(1, SENDERS)
                    .mapToObj(index -> service.threads.submit(() -> {
                        Service.Caller caller = service.caller(index);
                        caller.ask(0);
                        start.await();
                        long end = System.currentTimeMillis() + RACE_MILLIS;
                        long served = 0;
                        for (long question = (long) index << 32;
                                System.currentTimeMillis() < end;
                                question++, served++) {
                            if (caller.ask(question) != question + 1) {
                                throw new IllegalStateException(
                                        "an answer was lost, doubled or sent to another client");
                            }
                        }
                        return served;
                    }))
                    .toList();
            LongSummaryStatistics served = new LongSummaryStatistics();
            for (Future<Long> sender : senders) {
                served.accept(sender.get(1, TimeUnit.MINUTES));
            }
            Report.row(
                    "Least served of 64 racing " + where + ", all " + Report.number(served.getSum()) + " answers right",
                    "turns",
                    served.getMin(),
                    "the mean",
                    served.getAverage(),
                    "0.5 at least",
                    served.getMin() >= served.getAverage() / 2);
        }
    }

    private static void reportIdling() throws Exception {
        try (FewSession session = FewSession.open()) {
            ThreadMXBean clock = ManagementFactory.getThreadMXBean();
            var server = session.server();
            double millis = 0;
            // The first wait loads classes.
            for (Duration wait : List.of(Duration.ofMillis(1), Duration.ofSeconds(1))) {
                long before = clock.getCurrentThreadCpuTime();
                try {
                    server.receiveAsk(wait);
                } catch (TimeoutException nobodyCame) {
                    millis = (clock.getCurrentThreadCpuTime() - before) / 1e6;
                }
            }
            Report.row("CPU of a waiting endpoint", "ms", millis, "the wait", 1000, "0.01 at most", millis <= 10);
        }
    }
}
