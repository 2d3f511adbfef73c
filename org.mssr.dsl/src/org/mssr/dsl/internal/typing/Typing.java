package org.mssr.dsl.internal.typing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.graphs.IntList;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.FollowedValues;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.values.Expr;
import org.mssr.dsl.internal.values.Values;

/** Session typing: takes each thread on its own through everything that its endpoints' views allow. */
public final class Typing implements ThreadMachine.Host {
    private final Definition definition;
    private final Consumer<Diagnostic> problems;
    private final Budget budget;
    private final ThreadMachine machine = new ThreadMachine(this, FollowedValues.Uniform.NONE);
    private final Numbering<ThreadState> stops = new Numbering<>();
    private final List<Step.Open> opened = new ArrayList<>();
    private final Set<EndpointUse> uses = new LinkedHashSet<>();

    /** For each stop, those that follow it without a message. */
    private final List<int[]> silentSteps = new ArrayList<>();

    private int openedAtStart;
    private int freshSessions;
    private boolean isWellTyped = true;

    private Typing(Definition definition, Budget budget, Consumer<Diagnostic> problems) {
        this.definition = definition;
        this.budget = budget;
        this.problems = problems;
    }

    /** Checks a system, or a process with what its parameters' sorts say. Nothing is assumed of a parameter without one. */
    public static Typing of(Definition definition, Budget budget, Consumer<Diagnostic> problems) {
        Typing typing = new Typing(definition, budget, problems);
        List<Object> arguments = definition.parameters().stream()
                .map(parameter -> typing.anyValueOf(parameter.sort(), parameter.name()))
                .toList();
        typing.reach(typing.machine.start(definition, arguments));
        typing.openedAtStart = typing.opened.size();
        for (int next = 0; next < typing.stops.size(); next++) {
            typing.silentSteps.add(typing.goOn(typing.stops.get(next)));
        }
        return typing;
    }

    public Definition definition() {
        return definition;
    }

    public boolean isWellTyped() {
        return isWellTyped;
    }

    /** Every state in which a thread can wait or choose, up to the names of its sessions. */
    public List<ThreadState> stops() {
        return stops.values();
    }

    /** Each {@code new} that can be reached, at least once for every time that it is reached before any step. */
    public List<Step.Open> opened() {
        return opened;
    }

    public Set<EndpointUse> uses() {
        return uses;
    }

    /** Whether all sessions are opened before any thread waits or chooses. */
    public boolean opensOnlyAtStart() {
        return opened.size() == openedAtStart;
    }

    /** Whether a thread that holds an endpoint can go round without a message, be it through a {@code par}. */
    public boolean canSpinWithEndpoint() {
        return Digraphs.onCycles(stops.size(), silentSteps::get).stream()
                .anyMatch(stop -> !stops.get(stop).endpoints().isEmpty());
    }

    /** Whether the system is free with its buffers if it is free without them. */
    public boolean toleratesBuffers() {
        Slack slack = new Slack();
        opened.forEach(slack::open);
        stops().forEach(slack::add);
        return slack.isHarmless();
    }

    /** Returns the stops that follow without a message. */
    private int[] goOn(ThreadState thread) {
        if (thread.step() instanceof Step.Send) {
            reach(machine.afterSend(thread));
        } else if (thread.step() instanceof Step.Receive receive) {
            for (int branch = 0; branch < receive.branches().size(); branch++) {
                List<Object> payload =
                        expectedPayload(thread, receive.branches().get(branch), this::anyValueOf);
                if (payload != null) {
                    reach(machine.afterReceive(thread, branch, payload));
                }
            }
        } else if (thread.step() instanceof Step.Select select) {
            thread.waits().forEach(this::goOn);
            return select.hasTimeout() ? reach(machine.timeOut(thread)) : new int[0];
        } else {
            return IntStream.range(0, thread.step().next().length)
                    .flatMap(arm -> IntStream.of(reach(machine.decide(thread, arm))))
                    .toArray();
        }
        return new int[0];
    }

    /** What a branch receives, made by {@code values} from each sort and name. Null if the view has no such branch. */
    public static List<Object> expectedPayload(
            ThreadState thread, Step.Branch branch, BiFunction<Sort, String, Object> values) {
        Endpoint subject = thread.subject();
        List<Integer> variables = Objects.requireNonNullElse(branch.variables(), List.of());
        if (subject == null || subject.view() == null) {
            return Collections.nCopies(variables.size(), Sort.Basic.UNKNOWN);
        }
        View.Transition allowed = subject.position().byKey().get(branch.key());
        if (allowed == null) {
            return null;
        }
        List<Sort> sorts = allowed.signal().sorts();
        return IntStream.range(0, sorts.size())
                .mapToObj(i -> values.apply(
                        sorts.get(i),
                        i < variables.size() ? thread.definition.slotName(variables.get(i)) : branch.label()))
                .toList();
    }

    private Object anyValueOf(Sort sort, String name) {
        if (sort instanceof Sort.Channel channel && channel.view().isEmpty()) {
            broken();
        }
        return anyValueOf(sort, fresh(name));
    }

    /** The sort itself for data, and for a channel a new endpoint in the given session. */
    public static Object anyValueOf(Sort sort, Endpoint.Session session) {
        if (sort instanceof Sort.Channel channel) {
            return channel.view()
                    .<Object>map(view -> new Endpoint(session, channel.role(), view, 0))
                    .orElse(Sort.Basic.UNKNOWN);
        }
        return sort == null ? Sort.Basic.UNKNOWN : Values.convert(sort, sort);
    }

    private int[] reach(List<ThreadState> threads) {
        IntList reached = new IntList();
        for (ThreadState thread : threads) {
            Map<Endpoint.Session, Endpoint.Session> renamed = new HashMap<>();
            reached.add(stops.numberOf(thread.replacing(endpoint -> new Endpoint(
                    renamed.computeIfAbsent(
                            endpoint.session(), old -> new Endpoint.Session(old.name(), renamed.size())),
                    endpoint.role(),
                    endpoint.view(),
                    endpoint.state()))));
        }
        return reached.toArray();
    }

    /** Negative, since the sessions of a stop are numbered from 0. */
    private Endpoint.Session fresh(String name) {
        return new Endpoint.Session(name, --freshSessions);
    }

    @Override
    public Endpoint.Session open(Step.Open step) {
        opened.add(step);
        return fresh(step.name());
    }

    @Override
    public void arrive(ThreadState thread) {
        Step step = thread.step();
        step.expressions()
                .forEach(expression -> note(
                        thread,
                        expression,
                        step.origin().span(),
                        expression.origin().span()));
        for (ThreadState wait : step instanceof Step.Select ? thread.waits() : List.<ThreadState>of()) {
            if (wait.step() instanceof Step.Receive receive) {
                // A select has no one endpoint, so each branch is a use. It starts with the endpoint's name.
                int length = receive.channel().origin().span().length();
                receive.branches().stream()
                        .map(branch -> branch.origin().span())
                        .forEach(head -> note(
                                wait,
                                receive.channel(),
                                head,
                                new Span(head.source(), head.start(), Math.min(head.end(), head.start() + length))));
            } else {
                arrive(wait);
            }
        }
    }

    private void note(ThreadState thread, Expr expression, Span statement, Span name) {
        Endpoint endpoint = thread.endpointIn(expression);
        if (endpoint != null && endpoint.view() != null) {
            uses.add(new EndpointUse(statement, name, endpoint.view(), endpoint.state()));
        }
    }

    @Override
    public void report(Diagnostic problem) {
        isWellTyped &= !problem.isError();
        problems.accept(problem);
    }

    @Override
    public void spend(int work) {
        budget.spend(work);
    }

    @Override
    public void broken() {
        isWellTyped = false;
    }
}
