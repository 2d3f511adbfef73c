package org.mssr.dsl.tests.theory;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.projection.ViewPrinter;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.tests.support.Programs;

/** Writes random systems that are well typed, but that may well deadlock: threads act on their endpoints in any order. */
final class RandomSystems {
    private static final int GONE = -1;
    private static final int AWAITED = -2;

    /**
     * An endpoint of a thread. If {@code carrier} is set, it is handed over on that session in state {@code handOver}.
     */
    private record Part(
            String endpoint, View view, boolean mayBeDropped, String carrier, int handOver, boolean isGiven) {}

    private final Random random;
    private final StringBuilder declarations = new StringBuilder();
    private final StringBuilder opening = new StringBuilder();
    private final List<List<Part>> threads = new ArrayList<>();

    private final boolean hasData;
    private final boolean hasFailures;
    private final Extras extras;
    private boolean spawns;

    private RandomSystems(Random random, boolean hasFailures, Extras extras) {
        this.extras = extras;
        this.hasFailures = hasFailures;
        this.random = random;
        this.hasData = random.nextInt(3) == 0;
    }

    static String any(Random random) {
        return any(random, false);
    }

    static String any(Random random, boolean hasFailures) {
        return any(random, hasFailures, Extras.NONE);
    }

    static String any(Random random, boolean hasFailures, Extras extras) {
        RandomSystems writer = new RandomSystems(random, hasFailures, extras);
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
                random,
                "P" + number,
                2 + random.nextInt(isOneRoleEach ? 3 : 2),
                hasRaces,
                hasLoops,
                hasFailures && (number == 0 || random.nextBoolean()));
        String buffered = text.replaceFirst("; ", "; " + extras.buffer(random));
        declarations.append(extras.buffers() && !Programs.typeCheck(buffered).hasErrors() ? buffered : text);
        opening.append("new s" + number + ": P" + number + "; ");
        int seat = random.nextInt(threads.size());
        for (Map.Entry<RoleId, View> role :
                RandomProtocols.projection(text).views().entrySet()) {
            seat = (seat + (isOneRoleEach || random.nextInt(8) > 0 ? 1 : 0)) % threads.size();
            String endpoint = "s" + number + "[" + role.getKey() + "]";
            View view = role.getValue();

            if (isOneRoleEach || random.nextInt(extras.otherTypes() ? 2 : 5) > 0) {
                threads.get(seat).add(new Part(endpoint, view, view.isUnreliable(role.getKey()), null, 0, false));
                continue;
            }
            String carrier = "h" + number + role.getKey();
            int state =
                    view.state(0).transitions().size() == 1 && !view.state(0).mayStop() && random.nextBoolean()
                            ? view.state(0).first().target()
                            : 0;
            View declared = extras.otherTypes() ? ChangedViews.of(view, random) : view;
            declarations.append("local L" + carrier + " { " + ViewPrinter.body(declared, state) + "}\n");
            // The type goes in as a default, or else as an argument.
            boolean isDefault = seat % 2 == 0;
            declarations.append("protocol H" + carrier + "<type Item = " + (isDefault ? "L" + carrier : "int")
                    + "> { roles From, To; " + extras.buffer(random) + "From -> To: take(Item); }\n");
            opening.append("new " + carrier + ": H" + carrier + (isDefault ? "" : "<Item = L" + carrier + ">") + "; ");
            threads.get((seat + 1 + random.nextInt(threads.size() - 1)) % threads.size())
                    .add(new Part(endpoint, view, false, carrier, state, true));
            threads.get(seat).add(new Part(endpoint, declared, false, carrier, state, false));
        }
    }

    /** Declares a process for each combination of states that the thread reaches, and returns the call of the first. */
    private String thread(int number) {
        List<Part> parts = threads.get(number);
        String keyword = random.nextBoolean() ? "service" : "process";
        spawns = random.nextInt(6) == 0;
        Numbering<List<Integer>> reached = new Numbering<>();
        reached.add(parts.stream()
                .map(part -> part.carrier != null && !part.isGiven ? AWAITED : 0)
                .toList());
        for (int next = 0; next < reached.size(); next++) {
            List<Integer> states = reached.get(next);
            Function<List<Integer>, String> call = after -> throughPar("T" + number + "_" + reached.numberOf(after)
                    + parameters(parts, after, false, hasData && random.nextBoolean() ? "1 - n" : "n") + "; ");
            // What is written in place is in the same round, and what is called starts a new one.
            Function<List<Integer>, String> rest =
                    after -> random.nextInt(4) == 0 ? body(parts, after, call) : call.apply(after);
            declarations.append(keyword + " T" + number + "_" + next + parameters(parts, states, false, "n") + " { "
                    + detour(
                            "T" + number + "_" + reached.numberOf(states) + parameters(parts, states, false, "n")
                                    + "; ",
                            body(parts, states, rest))
                    + "}\n");
        }
        String start = "T" + number + "_0" + parameters(parts, reached.get(0), true, "0") + "; ";
        return !spawns && random.nextInt(8) == 0 ? "{ " + start + "print(0); } " : start;
    }

    private String throughPar(String call) {
        return spawns && random.nextBoolean() ? "par { {} " + call + "} " : call;
    }

    /** Now and then lets a thread go round without a message: for ever, as long as it likes, or as its data says. */
    private String detour(String again, String body) {
        return switch (random.nextInt(spawns ? 8 : 60)) {
            case 0 -> spawns ? "either {} or {} par { {} " + again + "} " : body;
            case 1 -> choose(List.of(throughPar(again), body));
            default -> body;
        };
    }

    private String choose(List<String> arms) {
        if (arms.size() == 2 && hasData) {
            return "if (n == " + random.nextInt(2) + ") { " + arms.get(0) + "} else { " + arms.get(1) + "} ";
        }
        return arms.size() == 1 ? arms.get(0) : "either { " + String.join("} or { ", arms) + "} ";
    }

    private static String parameters(List<Part> parts, List<Integer> states, boolean areActual, String data) {
        List<String> names = new ArrayList<>(List.of(data));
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
        if (extras.selectsNow(random)) {
            String branches = IntStream.of(open)
                    .filter(i -> random.nextInt(4) > 0)
                    .mapToObj(i -> branches(parts.get(i), i, states, call))
                    .collect(Collectors.joining());
            if (!branches.isEmpty()) {
                return "select { " + branches + (random.nextInt(3) == 0 ? "timeout { " + call.apply(states) + "} " : "")
                        + "} ";
            }
        }
        int i = open[random.nextInt(3) > 0 ? 0 : random.nextInt(open.length)];
        Part part = parts.get(i);
        IntFunction<String> then = state -> call.apply(with(states, i, state));
        if (states.get(i) == AWAITED) {
            return "h" + i + "[From] ? take(e" + i + "); " + then.apply(part.handOver);
        } else if (part.isGiven && states.get(i) == part.handOver) {
            return "h" + i + "[To] ! take(e" + i + "); " + then.apply(GONE);
        }
        if (part.mayBeDropped && random.nextInt(10) == 0) {
            return then.apply(GONE);
        }
        View.Position state = part.view.state(states.get(i));
        if (state.kind() == View.Kind.RECEIVE) {
            return "exists { " + branches(part, i, states, call) + "} ";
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
        return choose(arms);
    }

    private static List<Integer> with(List<Integer> states, int part, int state) {
        return IntStream.range(0, states.size())
                .mapToObj(other -> other == part ? state : states.get(other))
                .toList();
    }

    /** All that an endpoint can receive now, or some of what it can send. */
    private String branches(Part part, int i, List<Integer> states, Function<List<Integer>, String> call) {
        IntFunction<String> then = state -> " { " + call.apply(with(states, i, state)) + "} ";
        if (states.get(i) == AWAITED) {
            return "h" + i + "[From] ? take(e" + i + ")" + then.apply(part.handOver);
        } else if (part.isGiven && states.get(i) == part.handOver) {
            return "h" + i + "[To] ! take(e" + i + ")" + then.apply(GONE);
        }
        View.Position state = part.view.state(states.get(i));
        boolean receives = state.kind() == View.Kind.RECEIVE;
        return state.transitions().stream()
                .filter(move -> receives || random.nextInt(4) > 0)
                .map(move -> "e" + i + "[" + move.peer() + (receives ? "] ? " : "] ! ") + move.label()
                        + (receives || move.signal().payload().isEmpty() ? "" : "(1)") + then.apply(move.target()))
                .collect(Collectors.joining());
    }
}
