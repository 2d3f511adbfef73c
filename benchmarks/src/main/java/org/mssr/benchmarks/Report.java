package org.mssr.benchmarks;

import com.google.common.math.Quantiles;
import java.util.List;
import java.util.Locale;

/** Runs the benchmarks from the repository's root, and prints each figure beside its baseline and its target. */
public final class Report {
    private static final List<String> PARTS = List.of(
            "checking",
            "counting",
            "limits",
            "editor",
            "watch",
            "compiling",
            "buffered",
            "rendezvous",
            "threads",
            "members",
            "network",
            "pipelining",
            "soak");

    private Report() {}

    public static void main(String[] arguments) throws Exception {
        System.out.println(
                "Java " + Runtime.version() + " on " + Runtime.getRuntime().availableProcessors() + " cores\n");
        System.out.println("| What | Measured | Baseline | Ratio | Target | |\n|---|---|---|---|---|---|");
        for (String part : arguments.length == 0 ? PARTS : List.of(arguments)) {
            switch (part) {
                case "checking" -> Checking.run();
                case "counting" -> Checking.counting();
                case "limits" -> Limits.run();
                case "editor" -> Editing.run();
                case "watch" -> Watching.run();
                case "compiling" -> Compiling.run();
                case "buffered" -> Peers.buffered();
                case "rendezvous" -> Peers.rendezvous();
                case "threads" -> Endpoints.onThreads();
                case "members" -> Members.run();
                case "network" -> Endpoints.onNetwork();
                case "pipelining" -> Pipelining.run();
                case "soak" -> Soak.run();
                default -> System.err.println("There is no part `" + part + "`; there are " + PARTS);
            }
        }
    }

    static void row(
            String what,
            String unit,
            double measured,
            String baselineName,
            double baseline,
            String target,
            boolean isMet) {
        System.out.printf(
                Locale.ROOT,
                "| %s | %s %s | %s %s, %s | %.2f | %s | %s |%n",
                what,
                number(measured),
                unit,
                number(baseline),
                unit,
                baselineName,
                measured / baseline,
                target,
                isMet ? "met" : "**missed**");
    }

    static String number(double value) {
        return String.format(Locale.ROOT, value >= 100 || value == Math.rint(value) ? "%,.0f" : "%.2f", value);
    }

    static double median(List<Double> samples) {
        return Quantiles.median().compute(samples);
    }
}
