package org.mssr.benchmarks;

import com.google.common.collect.ArrayListMultimap;
import com.google.common.collect.ListMultimap;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Endpoints beside the queues that one would otherwise use, on both kinds of thread. */
final class Peers {
    private static final int ROUNDS = 3;
    private static final Map<String, String> NAMES = Map.of(
            "array", "`ArrayBlockingQueue`",
            "jox", "Jox",
            "fair", "fair `SynchronousQueue`",
            "unfair", "unfair `SynchronousQueue`");

    /** Null if this JVM has to do, without Jox and virtual threads. */
    private final Path java;

    private Peers(Optional<Path> java) {
        this.java = java.orElse(null);
    }

    static void buffered() throws IOException, RunnerException {
        new Peers(Jdk.recent()).compare("Fan-in, buffer of 256", "stream", 1.5, List.of("array"));
    }

    static void rendezvous() throws IOException, RunnerException {
        Peers peers = new Peers(Jdk.recent());
        peers.compare("Fan-in, rendezvous", "fanIn", 1, List.of("fair", "unfair"));
        peers.compare("Request and reply, rendezvous", "requestReply", 1, List.of("fair", "unfair"));
    }

    private void compare(String title, String work, double target, List<String> queues) throws RunnerException {
        List<String> peers = new ArrayList<>(queues);
        if (java != null) {
            peers.add("jox");
        }
        for (boolean isVirtual : java == null ? List.of(false) : List.of(false, true)) {
            for (int senders : List.of(1, 8, 64)) {
                // The ways take turns, a JVM at a time, because the cost of waking a thread drifts on a shared machine.
                ListMultimap<String, Double> rates = ArrayListMultimap.create();
                for (int round = 0; round < ROUNDS; round++) {
                    rates.put("mssr", rate(work, "mssr", senders, isVirtual));
                    for (String peer : peers) {
                        rates.put(peer, rate(work, peer, senders, isVirtual));
                    }
                }
                String what = title + ", " + senders + " sending, " + (isVirtual ? "virtual" : "platform");
                double own = Report.median(rates.get("mssr"));
                for (String peer : peers) {
                    double theirs = Report.median(rates.get(peer));
                    Report.row(
                            what,
                            "/s",
                            own,
                            NAMES.get(peer),
                            theirs,
                            Report.number(target) + " at least",
                            own >= target * theirs);
                }
            }
        }
    }

    private double rate(String work, String way, int senders, boolean isVirtual) throws RunnerException {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(Throughput.class.getName())
                .param("work", work)
                .param("way", way)
                .param("senders", Integer.toString(senders))
                .param("isVirtual", Boolean.toString(isVirtual))
                // A heap that is still growing would measure the page faults of whoever allocates most.
                .jvmArgs("-Xms128m", "-Xmx128m", "-XX:+AlwaysPreTouch")
                // JMH itself would draw a warning in each fork.
                .jvmArgsAppend("-Dsun.misc.unsafe.memory.access=allow")
                .operationsPerInvocation(Throughput.messages(work))
                .forks(1)
                .warmupIterations(1)
                .warmupTime(TimeValue.milliseconds(1500))
                .measurementIterations(1)
                .measurementTime(TimeValue.seconds(1))
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        if (java != null) {
            options.jvm(java.toString());
        }
        return new Runner(options.build()).runSingle().getPrimaryResult().getScore();
    }
}
