package org.mssr.dsl.tests.theory;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Writes services that are joined by one-way sessions, with and without buffers. One of them has a state that gets stuck,
 * so the verdict mostly says whether some order of messages leads there.
 */
final class RandomPipes {
    private static final int THREADS = 3;
    private static final int STATES = 4;

    private record Pipe(String name, int from, int to) {}

    private final Dice dice;
    private final List<Pipe> pipes = new ArrayList<>();
    private final List<Boolean> areUnreliable;

    private RandomPipes(Random random) {
        dice = new Dice(random, true);
        areUnreliable = Stream.generate(() -> dice.oneIn(3)).limit(THREADS).toList();
        for (int pipe = dice.between(2, 3); pipe > 0; pipe--) {
            int to = dice.oneIn(3) ? dice.between(1, THREADS - 1) : 0;
            pipes.add(new Pipe("p" + pipe, (to + dice.between(1, THREADS - 1)) % THREADS, to));
        }
    }

    static String any(Random random) {
        RandomPipes writer = new RandomPipes(random);
        StringBuilder text = new StringBuilder();
        StringBuilder opening = new StringBuilder();
        StringBuilder calls = new StringBuilder();
        for (Pipe pipe : writer.pipes) {
            text.append(writer.protocol(pipe));
            opening.append("new " + pipe.name + ": P" + pipe.name + "; ");
        }
        for (int thread = 0; thread < THREADS; thread++) {
            for (int state = 0; state < STATES; state++) {
                text.append(
                        "service " + writer.call(thread, state, false) + " { " + writer.body(thread, state) + "}\n");
            }
            calls.append(writer.call(thread, 0, true) + "; ");
        }
        return text + "system Main { " + opening + "par { " + calls + "} }";
    }

    private String protocol(Pipe pipe) {
        IntFunction<String> mark = thread -> areUnreliable.get(thread) ? "unreliable " : "";
        return "protocol P" + pipe.name + " { roles " + mark.apply(pipe.from) + "From, " + mark.apply(pipe.to) + "To; "
                + new Extras(true, true).buffer(dice.random()) + "rec X { exists { "
                + labels(pipe).map(label -> "From -> To: " + label + "; ").collect(Collectors.joining())
                + "} continue X; } }\n";
    }

    private Stream<String> labels(Pipe pipe) {
        return areUnreliable.get(pipe.from) ? Stream.of("a", "b", "gone") : Stream.of("a", "b");
    }

    private String call(int thread, int state, boolean isFirst) {
        return pipes.stream()
                .filter(pipe -> pipe.from == thread || pipe.to == thread)
                .map(pipe -> pipe.name + (!isFirst ? "" : pipe.from == thread ? "[From]" : "[To]"))
                .collect(Collectors.joining(", ", "T" + thread + "_" + state + "(", ")"));
    }

    /** The last state is the stuck one in the first thread. The others rest there, or leave. */
    private String body(int thread, int state) {
        Supplier<String> next = () -> " { "
                + call(
                        thread,
                        state == STATES - 1 || dice.oneIn(6)
                                ? state
                                : dice.between(state + 1, STATES - 1 - (thread == 0 && state == 0 ? 1 : 0)),
                        false)
                + "; } ";
        Supplier<String> onward =
                () -> thread == 0 && dice.oneIn(2) ? " { " + call(thread, state, false) + "; } " : next.get();
        StringBuilder branches = new StringBuilder();
        for (Pipe pipe : pipes) {
            if (pipe.to == thread && (state == STATES - 1 || !dice.oneIn(5))) {
                labels(pipe).forEach(label -> branches.append(pipe.name + "[From] ? " + label + onward.get()));
            } else if (pipe.from == thread && state < STATES - 1 && !dice.oneIn(3)) {
                branches.append(pipe.name + "[To] ! " + dice.pick("a", "b") + next.get());
            }
        }
        if (state < STATES - 1 && (branches.isEmpty() || dice.oneIn(8))) {
            branches.append("timeout { " + call(thread, state + 1, false) + "; } ");
        }
        String trap = state == STATES - 1 && thread == 0 ? "new z; z[A][B] ! never; " : "";
        boolean leaves = branches.isEmpty() || state == STATES - 1 && areUnreliable.get(thread) && dice.oneIn(2);
        return trap + (leaves ? "" : "select { " + branches + "} ");
    }
}
