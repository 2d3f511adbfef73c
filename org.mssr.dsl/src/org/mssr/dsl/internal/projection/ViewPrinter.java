package org.mssr.dsl.internal.projection;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.View;

/** Writes a view as the body of a {@code local}, with {@code rec} where that stays short and {@code state} elsewhere. */
public final class ViewPrinter {
    private static final int DEEPEST = 40;
    private static final int MOST_REPEATS = 8;
    private static final int NO_JOIN = -1;

    private final View view;
    private final BiFunction<View.Position, View.Transition, String> messages;
    private final int[] arrivals;
    private final Map<Integer, String> names = new HashMap<>();
    private final Set<String> takenNames = new HashSet<>();
    private final Set<Integer> loopHeads = new HashSet<>();
    private final Set<Integer> onPath = new HashSet<>();
    private final Set<Integer> printed = new HashSet<>();
    private final Numbering<Integer> equations = new Numbering<>();
    private final int start;
    private boolean usesEquations;
    private int repeatsLeft;

    private ViewPrinter(View view, int start, BiFunction<View.Position, View.Transition, String> messages) {
        this.view = view;
        this.start = start;
        this.messages = messages;
        this.arrivals = new int[view.states().size()];
        BitSet starts = new BitSet();
        starts.set(start);
        Digraphs.reachable(starts, state -> view.state(state).targets()).stream()
                .flatMap(state -> Arrays.stream(view.state(state).targets()))
                .forEach(target -> arrivals[target]++);
        arrivals[start]++;
        this.repeatsLeft = MOST_REPEATS;
    }

    /** What is left of the view in a state, a statement a line. */
    public static String body(View view, int state) {
        return new ViewPrinter(view, state, ViewPrinter::action).print();
    }

    /** The same for any automaton, whose messages the caller writes. */
    public static String body(View automaton, BiFunction<View.Position, View.Transition, String> messages) {
        return new ViewPrinter(automaton, 0, messages).print();
    }

    public static String local(String name, View view) {
        return declaration(name, body(view, 0));
    }

    /** A domain's type, with a comment on each of a race's messages that says which member sends it. */
    public static String domain(String name, View view) {
        return declaration(
                name,
                body(
                        view,
                        (state, move) ->
                                (state.domain() != null ? "/* " + move.signal().sender() + " */ " : "")
                                        + action(state, move)));
    }

    private static String declaration(String name, String body) {
        return "local " + name + " {\n" + body.indent(2) + "}\n";
    }

    private String print() {
        List<String> lines = sequence(start, NO_JOIN, 0);
        if (repeatsLeft < 0) {
            usesEquations = true;
            lines = sequence(start, NO_JOIN, 0);
            for (int next = 0; next < equations.size(); next++) {
                int state = equations.get(next);
                List<String> body = new ArrayList<>();
                int after = statement(state, NO_JOIN, 0, body);
                body.addAll(sequence(after, NO_JOIN, 0));
                lines.addAll(block("state " + nameOf(state), body));
            }
        }
        return lines.isEmpty() ? "end;\n" : String.join("\n", lines) + "\n";
    }

    /** The statements from {@code from} up to {@code join}, where the enclosing choice's branches meet again. */
    private List<String> sequence(int from, int join, int depth) {
        List<String> lines = new ArrayList<>();
        Deque<int[]> entered = new ArrayDeque<>();
        for (int state = from; state != join && state != NO_JOIN && (usesEquations || repeatsLeft >= 0); ) {
            if (view.state(state).kind() == View.Kind.END) {
                if (join != NO_JOIN) {
                    lines.add("end;");
                }
                break;
            }
            if (usesEquations ? arrivals[state] > 1 || depth > DEEPEST : onPath.contains(state)) {
                if (usesEquations) {
                    equations.add(state);
                }
                loopHeads.add(state);
                lines.add("continue " + nameOf(state) + ";");
                break;
            }
            if (!usesEquations) {
                repeatsLeft = depth > DEEPEST ? -1 : repeatsLeft - (printed.add(state) ? 0 : 1);
                onPath.add(state);
                entered.push(new int[] {state, lines.size()});
            }
            state = statement(state, join, depth + (arrivals[state] > 1 ? 1 : 0), lines);
        }
        int loops = 0;
        for (int[] entry : entered) {
            onPath.remove(entry[0]);
            if (loopHeads.remove(entry[0]) && repeatsLeft >= 0) {
                List<String> loop = lines.subList(entry[1], lines.size());
                List<String> wrapped = block("rec " + nameOf(entry[0]), loop);
                loop.clear();
                lines.addAll(wrapped);
                repeatsLeft = ++loops > DEEPEST ? -1 : repeatsLeft;
            }
        }
        return lines;
    }

    /** Adds one state's statement, and returns the state that follows it, if any does. */
    private int statement(int number, int outerJoin, int depth, List<String> lines) {
        View.Position state = view.state(number);
        if (state.transitions().size() == 1 && !state.isRace()) {
            lines.add(messages.apply(state, state.first()) + ";");
            return state.first().target();
        }
        int ownJoin = usesEquations ? NO_JOIN : joinAfter(state);
        List<String> branches = new ArrayList<>();
        for (View.Transition transition : state.transitions()) {
            List<String> body = sequence(transition.target(), ownJoin == NO_JOIN ? outerJoin : ownJoin, depth + 1);
            String head = messages.apply(state, transition);
            if (body.isEmpty()) {
                branches.add(head + ";");
            } else {
                branches.addAll(body.size() == 1 ? List.of(head + " { " + body.get(0) + " }") : block(head, body));
            }
        }
        String keyword = state.isRace() ? "exists" : "choice";
        lines.addAll(
                branches.size() == 1 && !branches.get(0).contains("{")
                        ? List.of(keyword + " { " + branches.get(0) + " }")
                        : block(keyword, branches));
        return ownJoin;
    }

    /** The state in which the branches meet, if those that go on all do so in one. */
    private int joinAfter(View.Position choice) {
        Map<Integer, Integer> exits = new HashMap<>();
        Deque<View.Position> open = new ArrayDeque<>(List.of(choice));
        while (!open.isEmpty()) {
            for (int target : open.pop().targets()) {
                if (view.state(target).kind() == View.Kind.END || onPath.contains(target)) {
                    continue;
                }
                if (arrivals[target] > 1) {
                    exits.merge(target, 1, Integer::sum);
                } else {
                    open.push(view.state(target));
                }
            }
        }
        boolean meet = exits.size() == 1 && exits.values().iterator().next() > 1;
        return meet ? exits.keySet().iterator().next() : NO_JOIN;
    }

    /** Like {@code Seller ? price(int)}. */
    public static String action(View.Position state, View.Transition transition) {
        String operator = state.kind() == View.Kind.SEND ? " ! " : " ? ";
        return transition.peer() + operator + transition.signal().labelAndPayload();
    }

    private String nameOf(int state) {
        return names.computeIfAbsent(state, key -> {
            String wanted = Objects.requireNonNullElse(view.state(state).name(), "Loop");
            String name = wanted;
            for (int attempt = 2; !takenNames.add(name); attempt = Math.max(attempt + 1, takenNames.size())) {
                name = wanted + "_" + attempt;
            }
            return name;
        });
    }

    private static List<String> block(String head, List<String> body) {
        List<String> lines = new ArrayList<>();
        lines.add(head + " {");
        body.forEach(line -> lines.add("  " + line));
        lines.add("}");
        return lines;
    }
}
