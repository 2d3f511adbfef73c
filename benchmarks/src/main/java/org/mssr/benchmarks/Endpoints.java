package org.mssr.benchmarks;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Maps;
import com.google.common.collect.Multimaps;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.time.Duration;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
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
    private static final int FORKS = 5;
    private static final long RACE_MILLIS = 3000;

    private Endpoints() {}

    static void onThreads() throws Exception {
        Map<String, Double> idling = rates("crowd", "few");
        double crowd = idling.get("crowd");
        double few = idling.get("few");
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
        Map<String, Double> rates = rates("grpc", "stream");
        double own = rates.get("grpc");
        double bare = rates.get("stream");
        Report.row("Request and reply on gRPC", "/s", own, "a bare stream", bare, "0.4 at least", own >= 0.4 * bare);
        reportRace("grpc", "on gRPC");
    }

    /** The ways take turns, a JVM at a time, because the cost of waking a thread drifts on a shared machine. */
    private static Map<String, Double> rates(String... ways) throws RunnerException {
        ListMultimap<String, Double> samples = ArrayListMultimap.create();
        for (int round = 0; round < FORKS; round++) {
            for (String way : ways) {
                samples.put(way, rate(way));
            }
        }
        return Maps.transformValues(Multimaps.asMap(samples), Report::median);
    }

    private static double rate(String way) throws RunnerException {
        boolean isRemote = way.equals("grpc") || way.equals("stream");
        return new Runner(new OptionsBuilder()
                        .include(RequestReply.class.getName())
                        .param("way", way)
                        .forks(1)
                        .warmupIterations(isRemote ? 10 : 1)
                        .warmupTime(TimeValue.seconds(1))
                        .measurementIterations(2)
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
