package org.mssr.dsl.internal.typing;

import com.google.common.collect.Sets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.Step;

/** Checks that recursion keeps every thread finite, and that no loop can spin without ever getting to a message. */
public final class Recursion {
    /** What some run from a step comes to without a message first. */
    private static final int ACTS = 1;

    private static final int RETURNS = 2;

    /** Some run returns, with or without messages. */
    private static final int CAN_RETURN = 4;

    private final List<Definition> definitions;
    private final Consumer<Diagnostic> problems;
    private final Map<Definition, Integer> numbers = new HashMap<>();
    private final int[] firstSteps;
    private final List<Definition> owners = new ArrayList<>();
    private final int[] outcomes;

    private Recursion(List<Definition> definitions, Consumer<Diagnostic> problems) {
        this.definitions = definitions;
        this.problems = problems;
        this.firstSteps = new int[definitions.size()];
        for (Definition definition : definitions) {
            firstSteps[numbers.size()] = owners.size();
            numbers.put(definition, numbers.size());
            owners.addAll(Collections.nCopies(definition.steps().size(), definition));
        }
        this.outcomes = new int[owners.size()];
    }

    /** A definition that breaks a rule is marked as broken, since running it would not end. */
    public static void check(Collection<Definition> definitions, Consumer<Diagnostic> problems) {
        Recursion check = new Recursion(List.copyOf(definitions), problems);
        Set<Definition> broken = new HashSet<>();
        check.computeOutcomes();
        check.reportSpinning(broken);
        check.reportCalls(broken);
        broken.forEach(Definition::markBroken);
    }

    /** Whether some thread can come to the same statement twice by {@code rec} or recursion. */
    public static boolean hasLoop(Definition system) {
        Recursion graph = new Recursion(system.closure(), problem -> {});
        return !Digraphs.onCycles(graph.owners.size(), graph::dependencies).isEmpty();
    }

    /** The steps that one run can take any number of times: those of a loop, and of what it calls or starts. */
    public static Set<Step> repeatableSteps(Definition system) {
        Recursion graph = new Recursion(system.closure(), problem -> {});
        BitSet loops = Digraphs.onCycles(graph.owners.size(), graph::dependencies);
        BitSet started = new BitSet();
        loops.stream()
                .filter(vertex -> graph.step(vertex) instanceof Step.Spawn || graph.step(vertex) instanceof Step.Invoke)
                .flatMap(vertex -> Arrays.stream(graph.dependencies(vertex)))
                .filter(vertex -> !loops.get(vertex))
                .forEach(started::set);
        loops.or(Digraphs.reachable(started, graph::dependencies));
        return loops.stream().mapToObj(graph::step).collect(Collectors.toCollection(Sets::newIdentityHashSet));
    }

    private int first(Definition definition) {
        return firstSteps[numbers.get(definition)];
    }

    private Step step(int vertex) {
        return owners.get(vertex).step(vertex - first(owners.get(vertex)));
    }

    /** A call has its callee last. */
    private int[] dependencies(int vertex) {
        int base = first(owners.get(vertex));
        IntStream next = Arrays.stream(step(vertex).next()).map(step -> base + step);
        return (step(vertex) instanceof Step.Invoke call
                        ? IntStream.concat(next, IntStream.of(first(call.callee())))
                        : next)
                .toArray();
    }

    private void computeOutcomes() {
        int[][] dependants = Digraphs.reversed(outcomes.length, this::dependencies);
        BitSet stale = new BitSet();
        stale.set(0, outcomes.length);
        for (int vertex = outcomes.length - 1; vertex >= 0; vertex = stale.length() - 1) {
            stale.clear(vertex);
            int now = outcome(step(vertex), dependencies(vertex));
            if (now != outcomes[vertex]) {
                outcomes[vertex] = now;
                Arrays.stream(dependants[vertex]).forEach(stale::set);
            }
        }
    }

    private int outcome(Step step, int[] next) {
        int any = Arrays.stream(next).map(vertex -> outcomes[vertex]).reduce(0, (one, other) -> one | other);
        if (step instanceof Step.Send || step instanceof Step.Receive) {
            return ACTS | any & CAN_RETURN;
        } else if (step instanceof Step.Finish finish) {
            return finish.returns() ? RETURNS | CAN_RETURN : ACTS;
        } else if (step instanceof Step.Spawn) {
            // The machine says that nothing follows a `par`, so it does not count here as a call that never returns.
            // A loop that leaves more threads in each round does not spin in place. It runs into a limit instead.
            return next.length > 1 || Arrays.stream(next).allMatch(this::settles) ? ACTS | CAN_RETURN : 0;
        } else if (step instanceof Step.Invoke) {
            int rest = outcomes[next[0]];
            int callee = outcomes[next[1]];
            return callee & ACTS | ((callee & RETURNS) != 0 ? rest & (ACTS | RETURNS) : 0) | callee & rest & CAN_RETURN;
        }
        return next.length == 0 ? ACTS | CAN_RETURN : any;
    }

    private boolean settles(int vertex) {
        return (outcomes[vertex] & (ACTS | RETURNS)) != 0;
    }

    private void reportSpinning(Set<Definition> broken) {
        int[][] edges = new int[outcomes.length][];
        Arrays.setAll(edges, vertex -> settles(vertex) ? new int[0] : dependencies(vertex));
        int[] components = Digraphs.components(edges.length, vertex -> edges[vertex]);
        Map<Integer, Step> closing = new LinkedHashMap<>();
        Digraphs.onCycles(edges.length, vertex -> edges[vertex]).stream().forEach(vertex -> {
            broken.add(owners.get(vertex));
            closing.put(components[vertex], step(vertex));
        });
        closing.values()
                .forEach(step -> problems.accept(Diagnostic.error(
                                Code.UNGUARDED_RECURSION,
                                step.origin(),
                                "this comes round for ever without sending or receiving")
                        .withHint("put a message into the loop, or give it a way out.")));
    }

    private void reportCalls(Set<Definition> broken) {
        int[][] callees = definitions.stream()
                .map(definition -> definition
                        .calls()
                        .mapToInt(call -> numbers.get(call.callee()))
                        .toArray())
                .toArray(int[][]::new);
        int[] components = Digraphs.components(callees.length, definition -> callees[definition]);
        for (Definition caller : definitions) {
            caller.calls().filter(call -> !caller.isLast(call)).forEach(call -> {
                Span following = caller.step(call.next()[0]).origin().span();
                if (components[numbers.get(caller)] == components[numbers.get(call.callee())]) {
                    if (broken.add(caller)) {
                        problems.accept(Diagnostic.error(
                                        Code.UNGUARDED_RECURSION, call.origin(), "a recursive call has to come last")
                                .also(following, "this follows it"));
                    }
                } else if ((outcomes[first(call.callee())] & CAN_RETURN) == 0 && settles(first(call.callee()))) {
                    problems.accept(Diagnostic.error(Code.UNREACHABLE, following, "this can never happen")
                            .also(call.origin().span(), "this call never returns")
                            .asWarning());
                }
            });
        }
    }
}
