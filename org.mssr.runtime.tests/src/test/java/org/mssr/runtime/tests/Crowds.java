package org.mssr.runtime.tests;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import sizes.calls.CallsSession;
import sizes.calls.Client;
import sizes.poll.PollSession;

/** Sessions with very many members, each run in a JVM of its own. It prints how many answers were right. */
final class Crowds {
    private static final Pattern RECENT = Pattern.compile("JAVA_VERSION=\"(2[1-9]|[3-9]\\d)");
    private static final AtomicLong RIGHT = new AtomicLong();

    private Crowds() {}

    /** This one, or one that is installed beside it. */
    static Optional<Path> jdkWithVirtualThreads() throws IOException {
        Path own = Path.of(System.getProperty("java.home"));
        try (Stream<Path> siblings = Files.list(own.getParent())) {
            for (Path home : Stream.concat(Stream.of(own), siblings.sorted()).toList()) {
                Path release = home.resolve("release");
                if (Files.isReadable(release)
                        && RECENT.matcher(Files.readString(release)).find()) {
                    return Optional.of(home);
                }
            }
        }
        return Optional.empty();
    }

    static String runIn(Path jdk, String option, String crowd) throws IOException, InterruptedException {
        Process process = new ProcessBuilder(
                        jdk.resolve("bin/java").toString(),
                        option,
                        "-XX:+ExitOnOutOfMemoryError",
                        "-cp",
                        System.getProperty("java.class.path"),
                        Crowds.class.getName(),
                        crowd)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        try {
            return process.waitFor(100, TimeUnit.SECONDS)
                    ? new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip()
                    : "no end";
        } finally {
            process.destroyForcibly();
        }
    }

    public static void main(String[] arguments) throws Exception {
        if (arguments[0].equals("joins")) {
            join();
        } else {
            ExecutorService virtual = (ExecutorService)
                    Executors.class.getMethod("newVirtualThreadPerTaskExecutor").invoke(null);
            call(virtual);
            poll(virtual);
        }
        System.out.println(RIGHT + " right");
    }

    private static Void serve(CallsSession session) throws InterruptedException {
        session.server().serve(ask -> ask.next().sendAnswer(ask.question() + ask.index()));
        return null;
    }

    private static Void ask(Client.Serve start, int times) throws InterruptedException {
        try (start) {
            var client = start;
            for (int question = 0; question < times; question++) {
                var answer = client.sendAsk(question).receiveAnswer();
                RIGHT.addAndGet(answer.value() == question + start.index() ? 1 : 0);
                client = answer.next();
            }
            return null;
        }
    }

    private static void join() throws Exception {
        ExecutorService thread = Executors.newSingleThreadExecutor();
        try (CallsSession session = CallsSession.open()) {
            thread.submit(() -> serve(session));
            for (int member = 0; member < 1_000_000; member++) {
                ask(session.clients().join(), 1);
            }
        } finally {
            thread.shutdown();
        }
    }

    private static void call(ExecutorService threads) throws Exception {
        CallsSession session = CallsSession.open(10_000);
        session.clientIndices().forEach(index -> threads.submit(() -> ask(session.client(index), 10)));
        threads.submit(() -> serve(session)).get();
    }

    private static void poll(ExecutorService threads) throws Exception {
        PollSession session = PollSession.open(10_000);
        List<Future<?>> voters = new ArrayList<>();
        for (int index : session.voterIndices()) {
            voters.add(threads.submit(() -> session.voter(index)
                    .receiveMotion()
                    .next()
                    .sendBallot(index)
                    .receive()));
        }
        var ballots = session.chair().sendMotionToAll("tea").receiveBallotFromAll();
        ballots.next().sendCarriedToAll();
        for (Future<?> voter : voters) {
            voter.get();
        }
        RIGHT.addAndGet(ballots.messages().stream()
                .filter(ballot -> ballot.value() == ballot.index())
                .count());
    }
}
