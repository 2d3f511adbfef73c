package org.mssr.dsl.tests.theory;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.projection.ViewPrinter;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.View;

/** Writes random systems that are well typed, but that may well deadlock: threads act on their endpoints in any order. */
final class RandomSystems {
    private static final int GONE = -1;
    private static final int AWAITED = -2;

    /**
     * An endpoint of a thread. If {@code carrier} is set, it is handed over on that session in state {@code handOver}.
     */
    private record Part(String endpoint, View view, String carrier, int handOver, boolean isGiven) {}

    private final Random random;
    private final StringBuilder declarations = new StringBuilder();
    private final StringBuilder opening = new StringBuilder();
    private final List<List<Part>> threads = new ArrayList<>();

    private RandomSystems(Random random) {
        this.random = random;
    }

    static String any(Random random) {
        RandomSystems writer = new RandomSystems(random);
        int sessions = random.nextBoolean() ? 1 : 2;
        boolean isOneRoleEach = sessions == 1 && random.nextInt(3) > 0;
        boolean isPlain = !isOneRoleEach && random.nextInt(3) > 0;
        IntStream.range(0, 4).forEach(thread -> writer.threads.add(new ArrayList<>()));
        for (int session = 0; session < sessions; session++) {
            writer.addSession(
                    session, isOneRoleEach, !isPlain && random.nextInt(3) > 0, !isPlain && random.nextInt(4) > 0);
        }
        String calls = IntStream.range(0, writer.threads.size())
                .mapToObj(writer::thread)
                .collect(Collectors.joining());
        return writer.declarations + "system Main { " + writer.opening + "par { " + calls + "} }";
    }

    private void addSession(int number, boolean isOneRoleEach, boolean hasRaces, boolean hasLoops) {
        String text = RandomProtocols.accepted(
                random, "P" + number, 2 + random.nextInt(isOneRoleEach ? 3 : 2), hasRaces, hasLoops);
        declarations.append(text);
        opening.append("new s" + number + ": P" + number + "; ");
        int seat = random.nextInt(threads.size());
        for (Map.Entry<RoleId, View> role :
                RandomProtocols.projection(text).views().entrySet()) {
            seat = (seat + (isOneRoleEach || random.nextInt(8) > 0 ? 1 : 0)) % threads.size();
            String endpoint = "s" + number + "[" + role.getKey() + "]";
            View view = role.getValue();
            if (isOneRoleEach || random.nextInt(5) > 0) {
                threads.get(seat).add(new Part(endpoint, view, null, 0, false));
                continue;
            }
            String carrier = "h" + number + role.getKey();
            int state =
                    view.state(0).transitions().size() == 1 && !view.state(0).mayStop() && random.nextBoolean()
                            ? view.state(0).first().target()
                            : 0;
            declarations.append("local L" + carrier + " { " + ViewPrinter.body(view, state) + "}\n");
            declarations.append("protocol H" + carrier + " { roles From, To; From -> To: take(L" + carrier + "); }\n");
            opening.append("new " + carrier + ": H" + carrier + "; ");
            threads.get((seat + 1 + random.nextInt(threads.size() - 1)) % threads.size())
                    .add(new Part(endpoint, view, carrier, state, true));
            threads.get(seat).add(new Part(endpoint, view, carrier, state, false));
        }
    }

    /** Declares a process for each combination of states that the thread reaches, and returns the call of the first. */
    private String thread(int number) {
        List<Part> parts = threads.get(number);
        String keyword = random.nextBoolean() ? "service" : "process";
        Numbering<List<Integer>> reached = new Numbering<>();
        reached.add(parts.stream()
                .map(part -> part.carrier != null && !part.isGiven ? AWAITED : 0)
                .toList());
        for (int next = 0; next < reached.size(); next++) {
            List<Integer> states = reached.get(next);
            Function<List<Integer>, String> call =
                    after -> "T" + number + "_" + reached.numberOf(after) + parameters(parts, after, false) + "; ";
            declarations.append(keyword + " T" + number + "_" + next + parameters(parts, states, false) + " { "
                    + body(parts, states, call) + "}\n");
        }
        return "T" + number + "_0" + parameters(parts, reached.get(0), true) + "; ";
    }

    private static String parameters(List<Part> parts, List<Integer> states, boolean areActual) {
        List<String> names = new ArrayList<>();
        for (int i = 0; i < parts.size(); i++) {
            Part part = parts.get(i);
            if (states.get(i) >= 0) {
                names.add(areActual ? part.endpoint : "e" + i);
            }
            if (states.get(i) == AWAITED || part.isGiven && states.get(i) != GONE) {
                names.add(areActual ? part.carrier + (part.isGiven ? "[From]" : "[To]") : "h" + i);
            }
        }
        return "(" + String.join(", ", names) + ")";
    }

    private String body(List<Part> parts, List<Integer> states, Function<List<Integer>, String> call) {
        int[] open = IntStream.range(0, parts.size())
                .filter(i -> states.get(i) != GONE)
                .toArray();
        if (open.length == 0) {
            return "";
        }
        int i = open[random.nextInt(3) > 0 ? 0 : random.nextInt(open.length)];
        Part part = parts.get(i);
        IntFunction<String> then = state -> call.apply(IntStream.range(0, states.size())
                .mapToObj(j -> j == i ? state : states.get(j))
                .toList());
        if (states.get(i) == AWAITED) {
            return "h" + i + "[From] ? take(e" + i + "); " + then.apply(part.handOver);
        } else if (part.isGiven && states.get(i) == part.handOver) {
            return "h" + i + "[To] ! take(e" + i + "); " + then.apply(GONE);
        }
        View.Position state = part.view.state(states.get(i));
        if (state.kind() == View.Kind.RECEIVE) {
            return state.transitions().stream()
                    .map(move -> "e" + i + "[" + move.peer() + "] ? " + move.label() + " { " + then.apply(move.target())
                            + "} ")
                    .collect(Collectors.joining("", "exists { ", "} "));
        }
        List<String> arms = new ArrayList<>();
        List<View.Transition> sends = new ArrayList<>(state.transitions());
        Collections.shuffle(sends, random);
        for (View.Transition move : sends.subList(0, sends.isEmpty() ? 0 : 1 + random.nextInt(sends.size()))) {
            arms.add("e" + i + "[" + move.peer() + "] ! " + move.label()
                    + (move.signal().payload().isEmpty() ? "; " : "(1); ") + then.apply(move.target()));
        }
        if (state.mayStop() && (arms.isEmpty() || random.nextInt(3) == 0)) {
            arms.add(then.apply(GONE));
        }
        return arms.size() == 1 ? arms.get(0) : "either { " + String.join("} or { ", arms) + "} ";
    }

    /** A system without protocols, whose threads are random automata. Some of them open sessions and spawn threads. */
    static String untyped(Random random) {
        int threads = 3 + random.nextInt(3);
        StringBuilder text = new StringBuilder();
        for (int thread = 0; thread < threads; thread++) {
            String keyword = random.nextInt(3) > 0 ? "service" : "process";
            for (int state = 0; state < 2; state++) {
                int own = thread;
                Supplier<String> next =
                        () -> random.nextInt(12) == 0 ? "" : "T" + own + "_" + random.nextInt(2) + "(c); ";
                Supplier<String> send =
                        () -> "c[R" + (own + 1 + random.nextInt(threads - 1)) % threads + "] ! m; " + next.get();
                String receive = IntStream.range(0, threads)
                        .filter(peer -> peer != own && (peer == (own + 1) % threads || random.nextInt(4) > 0))
                        .mapToObj(peer -> "c[R" + peer + "] ? m { " + next.get() + "} ")
                        .collect(Collectors.joining("", "exists { ", "} "));
                List<String> bodies = List.of(
                        receive,
                        receive,
                        receive,
                        send.get(),
                        send.get(),
                        "either { " + send.get() + "} or { " + receive + "} ",
                        "new t; par { t[A][B] ! m; { t[B][A] ? m; " + next.get() + "} } ");
                text.append(keyword + " T" + thread + "_" + state + "(c) { " + bodies.get(random.nextInt(bodies.size()))
                        + "}\n");
            }
        }
        return text
                + IntStream.range(0, threads)
                        .mapToObj(thread -> "T" + thread + "_0(s[R" + thread + "]); ")
                        .collect(Collectors.joining("", "system Main { new s; par { ", "} }"));
    }
}
