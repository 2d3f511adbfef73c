package org.mssr.dsl.internal.typing;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.diagnostics.Fix;
import org.mssr.dsl.internal.diagnostics.NewBranch;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.Field;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;

/** Writes process code that follows a view, for quick fixes. */
public final class ProcessText {
    /** A fix that would be longer leaves the rest to the user. */
    private static final int MOST_STATEMENTS_IN_A_FIX = 40;

    private static final int DEEPEST = 12;

    /** One state of a view, with what to call the process that starts there. */
    private record Start(View view, int state) {}

    private final Map<Start, String> processes = new HashMap<>();
    private final Deque<Start> unwritten = new ArrayDeque<>();
    private final Map<Sort, String> givens = new LinkedHashMap<>();
    private final Set<String> takenNames;
    private final String name;

    private ProcessText(String name, Set<String> takenNames) {
        this.name = name;
        this.takenNames = new HashSet<>(takenNames);
    }

    /** Processes that play a role and are well typed. The first is the one to call. */
    public static String skeleton(TypeName protocol, RoleId role, Set<String> takenNames) {
        ProcessText writer = new ProcessText("Play" + role.name(), takenNames);
        Sort.Channel sort = new Sort.Channel(protocol, role);
        View view = sort.view().orElseThrow();
        writer.collectGivens(view);
        StringBuilder text = new StringBuilder();
        writer.processAt(new Start(view, 0));
        while (!writer.unwritten.isEmpty()) {
            Start start = writer.unwritten.remove();
            boolean isFirst = text.length() == 0;
            String givens = writer.givens.entrySet().stream()
                    .map(given -> ", " + given.getValue() + (isFirst ? ": " + given.getKey() : ""))
                    .collect(Collectors.joining());
            text.append("\nprocess ")
                    .append(writer.processes.get(start))
                    .append(isFirst ? "(c: " + sort : "(c")
                    .append(givens)
                    .append(") {\n");
            text.append(writer.statement(start.view, start.state, arrivals(start.view), 0)
                            .indent(2))
                    .append("}\n");
        }
        return text.toString();
    }

    /** A process cannot make a Java object or name a template's instance, so those come in as parameters. */
    private void collectGivens(View first) {
        Numbering<View> views = new Numbering<>();
        views.add(first);
        for (int next = 0; next < views.size(); next++) {
            for (View.Position state : views.get(next).states()) {
                state.transitions().stream()
                        .flatMap(move -> move.signal().sorts().stream())
                        .forEach(sort -> {
                            if (sort instanceof Sort.Channel channel && state.kind() == View.Kind.RECEIVE) {
                                channel.view().ifPresent(views::add);
                            } else if (state.kind() == View.Kind.SEND
                                    && (sort instanceof Sort.Opaque || sort instanceof Sort.Shared)) {
                                givens.putIfAbsent(sort, "given" + (givens.size() + 1));
                            }
                        });
            }
        }
    }

    private static int[] arrivals(View view) {
        int[] arrivals = new int[view.states().size()];
        arrivals[0]++;
        view.states().forEach(state -> Arrays.stream(state.targets()).forEach(target -> arrivals[target]++));
        return arrivals;
    }

    private String processAt(Start start) {
        return processes.computeIfAbsent(start, key -> {
            String wanted = name
                    + (processes.isEmpty()
                            ? ""
                            : Objects.requireNonNullElse(
                                    start.view.state(start.state).name(), "Rest"));
            String free = wanted;
            for (int attempt = 2; !takenNames.add(free); attempt++) {
                free = wanted + attempt;
            }
            unwritten.add(start);
            return free;
        });
    }

    private String call(Start start, String channel) {
        return processAt(start) + "(" + channel
                + givens.values().stream().map(given -> ", " + given).collect(Collectors.joining()) + ");\n";
    }

    private String statement(View view, int number, int[] arrivals, int depth) {
        return statement(
                "c",
                view.state(number),
                this::delegate,
                target -> view.state(target).kind() == View.Kind.END
                        ? ""
                        : arrivals[target] > 1 || depth > DEEPEST
                                ? call(new Start(view, target), "c")
                                : statement(view, target, arrivals, depth + 1));
    }

    private String delegate(Sort sort, String variable) {
        return sort instanceof Sort.Channel channel && variable != null
                ? call(new Start(channel.view().orElseThrow(), 0), variable)
                : givens.get(sort);
    }

    /** {@code others} gives the value to send for a sort without a literal, or the call that takes over a received endpoint. */
    private static String statement(
            String channel, View.Position state, BiFunction<Sort, String, String> others, IntFunction<String> rest) {
        List<String> branches = new ArrayList<>();
        boolean isAlone = state.transitions().size() == 1;
        for (View.Transition move : state.transitions()) {
            branches.add(
                    state.kind() == View.Kind.SEND
                            ? send(channel, move, others) + rest.apply(move.target())
                            : receive(channel, move, others, rest.apply(move.target()), isAlone));
        }
        if (branches.size() < 2) {
            return String.join("", branches);
        } else if (state.kind() == View.Kind.SEND) {
            return branches.stream()
                    .map(branch -> branch.indent(2))
                    .collect(Collectors.joining("} or {\n", "either {\n", "}\n"));
        }
        return (state.isRace() ? "exists" : "choice") + " {\n"
                + String.join("", branches).indent(2) + "}\n";
    }

    private static String send(String channel, View.Transition move, BiFunction<Sort, String, String> others) {
        StringBuilder before = new StringBuilder();
        List<String> values = new ArrayList<>();
        for (Sort sort : move.signal().sorts()) {
            if (sort instanceof Sort.Channel) {
                String session = "standIn" + (values.size() + 1);
                before.append("new ")
                        .append(session)
                        .append("; // Send a real ")
                        .append(sort)
                        .append(" instead.\n");
                values.add(session + "[Role]");
            } else {
                Map<Sort, String> literals = Map.of(
                        Sort.Basic.INT,
                        "0",
                        Sort.Basic.REAL,
                        "0.0",
                        Sort.Basic.BOOL,
                        "false",
                        Sort.Basic.STRING,
                        "\"\"");
                values.add(literals.containsKey(sort) ? literals.get(sort) : others.apply(sort, null));
            }
        }
        return before + channel + "[" + move.peer() + "] ! " + move.label() + inParentheses(values) + ";\n";
    }

    private static String receive(
            String channel,
            View.Transition move,
            BiFunction<Sort, String, String> others,
            String rest,
            boolean isAlone) {
        List<String> variables = new ArrayList<>();
        StringBuilder helpers = new StringBuilder();
        for (Field field : move.signal().payload()) {
            // A payload's own name may be a keyword, or hide the channel.
            String variable = "value" + (move.signal().payload().size() == 1 ? "" : variables.size() + 1);
            variables.add(variable);
            helpers.append(field.sort() instanceof Sort.Channel ? others.apply(field.sort(), variable) : "");
        }
        String body = helpers.length() == 0
                ? rest
                : "par {\n" + (helpers + (rest.isEmpty() ? "" : "{\n" + rest.indent(2) + "}\n")).indent(2) + "}\n";
        String head = channel + "[" + move.peer() + "] ? " + move.label() + inParentheses(variables);
        return isAlone || body.isEmpty() ? head + ";\n" + body : head + " {\n" + body.indent(2) + "}\n";
    }

    private static String inParentheses(List<String> items) {
        return items.isEmpty() ? "" : "(" + String.join(", ", items) + ")";
    }

    static Fix addBranches(Step.Receive receive, Endpoint endpoint, List<View.Transition> missing) {
        return addGoneOfMembers(receive, missing).orElseGet(() -> addNamedBranches(receive, endpoint, missing));
    }

    /** One branch may stand for many members, so its {@code gone} has to name them in the same words. */
    private static Optional<Fix> addGoneOfMembers(Step.Receive receive, List<View.Transition> missing) {
        RoleId peer = missing.get(0).peer();
        if (!peer.isMember() || !missing.stream().allMatch(move -> move.signal().isGone())) {
            return Optional.empty();
        }
        return receive.branches().stream()
                .filter(branch -> branch.peer().equals(peer))
                .findFirst()
                .map(branch -> {
                    Span head = branch.origin().span();
                    String gone = head.text().substring(0, head.text().lastIndexOf('?') + 1) + " " + Signal.GONE + ";";
                    String keyword = missing.get(0).signal().kind() == Signal.Kind.GONE_IN_RACE ? "exists" : "choice";
                    return head.equals(receive.origin().span())
                            ? NewBranch.around(receive.whole(), keyword, gone)
                            : NewBranch.before(head, gone);
                });
    }

    /** Each new branch goes on until the view ends, or gets to where one of the existing branches leads or started. */
    private static Fix addNamedBranches(Step.Receive receive, Endpoint endpoint, List<View.Transition> missing) {
        String channel = receive.channel().name();
        BiFunction<Sort, String, String> others = (sort, variable) -> variable == null ? "value" : "";
        Set<Integer> stops = new HashSet<>(Set.of(endpoint.state()));
        AtomicInteger left = new AtomicInteger(MOST_STATEMENTS_IN_A_FIX);
        for (int branch = 0; branch < receive.branches().size(); branch++) {
            View.Transition present = endpoint.position()
                    .byKey()
                    .get(receive.branches().get(branch).key());
            if (present != null && receive.branches().get(branch).isBare()) {
                stops.add(present.target());
            }
        }
        String added = missing.stream()
                .limit(MOST_STATEMENTS_IN_A_FIX * 25L)
                .map(move -> receive(
                        channel,
                        move,
                        others,
                        rest(channel, endpoint.view(), move.target(), stops, left, others),
                        false))
                .collect(Collectors.joining());
        Span whole = receive.whole();
        String line = whole.source().lineText(whole.line());
        String indent = line.substring(0, line.length() - line.stripLeading().length());
        String branches = added.replaceAll("(?m)^", indent + "  ") + indent + "}";
        String title = missing.size() == 1 ? "Add the missing branch" : "Add the missing branches";
        if (receive.origin().equals(receive.branches().get(0).origin())) {
            return new Fix(
                    title,
                    whole,
                    (endpoint.position().isRace() ? "exists" : "choice") + " {\n" + indent + "  " + whole.text() + "\n"
                            + branches);
        }
        int bodyEnd = whole.start()
                + whole.text().substring(0, whole.length() - 1).stripTrailing().length();
        return new Fix(title, new Span(whole.source(), bodyEnd, whole.end()), "\n" + branches);
    }

    private static String rest(
            String channel,
            View view,
            int state,
            Set<Integer> stops,
            AtomicInteger left,
            BiFunction<Sort, String, String> others) {
        if (left.getAndDecrement() <= 0 || !stops.add(state)) {
            return "";
        }
        String text = statement(
                channel, view.state(state), others, target -> rest(channel, view, target, stops, left, others));
        stops.remove(state);
        return text;
    }
}
