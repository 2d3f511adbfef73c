package org.mssr.dsl.tests.theory;

import static org.mssr.dsl.tests.theory.NaiveThreads.COMES_ROUND;

import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Writes one thread of a system without protocols, as a random automaton of two processes or services. Each has a value
 * {@code n} that conditions read and messages carry, and a value {@code k} that only messages carry.
 */
final class RandomActors {
    private static final String HELPERS = "process Skip(n) { print(n); } service Pause(n) { print(n); }\n";

    private final Random random;
    private final int threads;
    private final int own;
    private final boolean hasData;
    private final boolean isLast;
    private final boolean[] isService;
    private final Extras extras;
    private int state;
    private int names;

    private RandomActors(Random random, int threads, int own, boolean hasData, Extras extras) {
        this.extras = extras;
        this.random = random;
        this.threads = threads;
        this.own = own;
        this.hasData = hasData;
        this.isLast = random.nextInt(8) > 0;
        this.isService = new boolean[] {random.nextInt(3) > 0, random.nextInt(3) > 0};
    }

    static String any(Random random) {
        return any(random, Extras.NONE);
    }

    static String any(Random random, Extras extras) {
        int threads = 2 + random.nextInt(3);
        boolean hasData = random.nextBoolean();
        StringBuilder text = new StringBuilder(HELPERS);
        StringBuilder calls = new StringBuilder();
        for (int own = 0; own < threads; own++) {
            RandomActors actor = new RandomActors(random, threads, own, hasData, extras);
            text.append(actor.declarations());
            calls.append("{ Start" + own + "(s[R" + own + "]); " + (actor.isLast ? "" : "print(0); ") + "} ");
        }
        return text + "system Main { new s; par { " + calls + "} }";
    }

    private String declarations() {
        StringBuilder text = new StringBuilder(
                keyword(random.nextInt(3) > 0) + "Start" + own + "(c) { T" + own + "_0(c, " + random.nextInt(2)
                        + ", 0); " + (isLast && random.nextInt(8) == 0 && !spawns() ? "print(0); " : "") + "}\n");
        text.append(keyword(random.nextInt(4) == 0) + "Get" + own + "(c) { " + receive("", false) + "}\n");
        for (state = 0; state < 2; state++) {
            text.append(keyword(isService[state]) + "T" + own + "_" + state + "(c, n, k) { " + body() + "}\n");
        }
        return text.toString();
    }

    private static String keyword(boolean isService) {
        return isService ? "service " : "process ";
    }

    /** Nothing can follow a {@code par}, so a thread has either those or statements after its outermost calls. */
    private boolean spawns() {
        return isLast && own % 2 == 0;
    }

    private String body() {
        if (extras.selectsNow(random)) {
            return select();
        }
        return switch (random.nextInt(hasData ? 14 : 10)) {
            case 0, 1 -> send() + next("n");
            case 2 -> "either { " + send() + next("n") + "} or { " + receive() + "} ";
            case 3 -> spawns() ? "new t; par { t[A][B] ! m; { t[B][A] ? m; " + next("n") + "} } " : receive();
            case 4 -> "Get" + own + "(c); " + (random.nextBoolean() ? "Skip(k); " : "Pause(k); ") + action();
            case 5 ->
                "Get" + own + "(c); rec X { " + (random.nextBoolean() ? send() : "") + "Get" + own + "(c); either { "
                        + COMES_ROUND + "continue X; } or { " + action() + "} } ";
            case 6 ->
                spawns() && random.nextInt(3) == 0 ? "either {} or {} par { {} { " + next("n") + "} } " : action();
            case 10, 11, 12 -> "if (n == 0) { " + action() + "} else { " + action() + "} ";
            case 13 -> "let low = n < 1; if (low) { " + next("n") + "} else { " + action() + "} ";
            default -> receive();
        };
    }

    private String select() {
        String receives = random.nextBoolean() ? receive().replaceFirst("exists \\{ (.*)} ", "$1") : "";
        String sends = IntStream.range(0, receives.isEmpty() ? 1 + random.nextInt(2) : random.nextInt(2))
                .mapToObj(branch -> send().replace(";", " { " + next("n") + "}"))
                .collect(Collectors.joining());
        return "select { " + receives + sends + (random.nextInt(4) == 0 ? "timeout { " + next("n") + "} " : "") + "} ";
    }

    private String action() {
        return random.nextBoolean() ? send() + next("n") : receive();
    }

    private String send() {
        int peer = (own + 1 + random.nextInt(threads - 1)) % threads;
        return "c[R" + peer + "] ! m(" + (random.nextBoolean() ? "n" : "1") + ", k); ";
    }

    private String receive() {
        return receive("x" + names++, true);
    }

    private String receive(String variable, boolean goesOn) {
        return IntStream.range(0, threads)
                .filter(peer -> peer != own && (peer == (own + 1) % threads || random.nextInt(4) > 0))
                .mapToObj(peer -> "c[R" + peer + "] ? m"
                        + (goesOn
                                ? "(" + variable + ", y) { " + next(random.nextBoolean() ? variable : "n") + "} "
                                : "; "))
                .collect(Collectors.joining("", "exists { ", "} "));
    }

    private String next(String value) {
        if (random.nextInt(12) == 0) {
            return "";
        }
        int target = random.nextInt(2);
        boolean closesLoop = !isService[state] && !isService[target] && target <= state;
        String data =
                !hasData ? "1, 0" : (random.nextInt(3) == 0 ? "1 - " : "") + value + (own == 0 ? ", 1 - k" : ", k");
        return (closesLoop ? COMES_ROUND : "") + "T" + own + "_" + target + "(c, " + data + "); ";
    }
}
