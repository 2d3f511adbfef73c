package org.mssr.dsl.internal.typing;

import com.google.common.collect.HashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Mark;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.Conformance;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.values.Evaluator;
import org.mssr.dsl.internal.values.Expr;
import org.mssr.dsl.internal.values.Values;

/**
 * The typing rules that a single statement has to meet. After an error the endpoint's sort becomes unknown, so checking
 * goes on without repeating the mistake.
 */
final class TypingRules {
    private static final Sort UNKNOWN = Sort.Basic.UNKNOWN;

    private final Set<TypeName> opened = new LinkedHashSet<>();
    private final Consumer<Diagnostic> problems;

    /** The types at which the endpoints of each view have been passed on. */
    private final SetMultimap<View, View> declaredAs = HashMultimap.create();

    TypingRules(Consumer<Diagnostic> problems) {

        this.problems = problems;
    }

    /** Lets messages say which protocol an endpoint is of. */
    void noteOpened(TypeName protocol) {
        opened.add(protocol);
    }

    void report(ThreadState thread, Diagnostic problem) {
        List<Mark> related = new ArrayList<>(problem.related());
        if (problem.isError()) {
            thread.calls().stream()
                    .filter(call -> !call.span().equals(problem.span()))
                    .forEach(related::add);
        }
        problems.accept(problem.withMarks(problem.primary(), related));
    }

    /** Data or an endpoint. */
    Object value(ThreadState thread, Expr expression) {
        boolean isFollowed = thread.followed.follows(expression);
        try {
            return expression instanceof Expr.Read read
                    ? read(thread, read, isFollowed)
                    : new Evaluator(read -> data(thread, read, isFollowed), isFollowed).evaluate(expression);
        } catch (Failure failure) {
            failure.diagnostic().ifPresent(problem -> report(thread, problem));
            return UNKNOWN;
        }
    }

    private static Object read(ThreadState thread, Expr.Read variable, boolean isFollowed) {
        Object value = thread.slots.getOrDefault(variable.slot(), UNKNOWN);
        if (value instanceof ThreadState.Moved moved) {
            throw new Failure(TypeErrors.reuse(
                    variable.origin(), variable.name(), moved.where(), "is used after it was given away"));
        }
        return isFollowed || value instanceof Endpoint ? value : Values.leftOpen(value);
    }

    private static Object data(ThreadState thread, Expr.Read variable, boolean isFollowed) {
        Object value = read(thread, variable, isFollowed);
        if (value instanceof Endpoint) {
            throw new Failure(Diagnostic.error(
                    Code.PAYLOAD_TYPE, variable.origin(), "`" + variable.name() + "` is an endpoint, not data"));
        }
        return value;
    }

    /** The arguments of a call or a send, in which no endpoint may stand twice. */
    List<Object> arguments(ThreadState thread, List<Expr> expressions) {
        List<Object> values = new ArrayList<>();
        Map<Endpoint.Id, Expr> seen = new HashMap<>();
        for (Expr expression : expressions) {
            Object value = value(thread, expression);
            Expr twin = value instanceof Endpoint endpoint ? seen.putIfAbsent(endpoint.id(), expression) : null;
            if (twin != null) {
                report(
                        thread,
                        TypeErrors.reuse(
                                expression.origin(),
                                ((Expr.Read) expression).name(),
                                twin.origin().span(),
                                "is used twice in one statement"));
                values.replaceAll(earlier -> earlier.equals(value) ? UNKNOWN : earlier);
            }
            values.add(twin == null ? value : UNKNOWN);
        }
        return values;
    }

    /** The value as one of the expected sort, or unknown if it is none. An endpoint without a view fits any type. */
    Object conform(ThreadState thread, Object value, Sort expected, Origin origin, Span declared) {
        if (value instanceof Endpoint endpoint && expected instanceof Sort.Channel channel) {
            if (endpoint.view() != null && channel.isUnreliable() && !endpoint.isUnreliable()) {
                report(thread, TypeErrors.mayBeDropped(origin, endpoint, channel, declared));
                return UNKNOWN;
            } else if (endpoint.view() == null || channel.view().isEmpty()) {
                return value;
            } else if (Conformance.isSubtype(
                    endpoint.view(), endpoint.state(), channel.view().get())) {
                declaredAs.put(endpoint.view(), channel.view().get());
                return value;
            }
            report(thread, TypeErrors.wrongEndpoint(origin, endpoint, typeOf(endpoint, thread), channel, declared));
            return UNKNOWN;
        } else if (value == UNKNOWN && expected instanceof Sort.Channel) {
            return value;
        } else if (!(value instanceof Endpoint || expected instanceof Sort.Channel) && Values.fits(value, expected)) {
            return Values.convert(value, expected);
        }
        report(thread, TypeErrors.wrongSort(origin, value, expected, declared));
        return UNKNOWN;
    }

    private Optional<TypeName> typeOf(Endpoint endpoint, ThreadState thread) {
        Stream<TypeName> declared = thread.stack().stream()
                .flatMap(frame -> frame.definition.parameters().stream())
                .flatMap(parameter ->
                        parameter.sort() instanceof Sort.Channel channel ? Stream.of(channel.type()) : Stream.empty());
        return Stream.concat(opened.stream(), declared)
                .filter(type -> type.projection()
                        .filter(its -> its.views().get(endpoint.role()) == endpoint.view())
                        .isPresent())
                .findFirst();
    }

    /** Checks that the channel of a send or a receive holds an endpoint, and that its peers are others. */
    private ThreadState requireEndpoint(ThreadState thread, Expr.Read channel, Origin origin, Stream<RoleId> peers) {
        Object value = value(thread, channel);
        if (value instanceof Endpoint endpoint) {
            if (peers.noneMatch(endpoint.role()::equals)) {
                return thread;
            }
            report(thread, TypeErrors.selfMessage(origin, channel.name(), endpoint));
            return thread.replacing(endpoint, UNKNOWN);
        } else if (value != UNKNOWN) {
            report(
                    thread,
                    Diagnostic.error(
                            Code.PAYLOAD_TYPE,
                            channel.origin(),
                            "expected an endpoint, but `" + channel.name() + "` is " + TypeErrors.describe(value)));
        }
        return thread.withSlot(channel.slot(), UNKNOWN);
    }

    /** T-select and T-select'. */
    ThreadState checkSend(ThreadState before, Step.Send send) {
        ThreadState thread = requireEndpoint(before, send.channel(), send.origin(), Stream.of(send.peer()));
        Endpoint endpoint = thread.subject();
        if (endpoint != null && endpoint.view() != null && sent(endpoint, send) == null) {
            report(
                    thread,
                    TypeErrors.violation(
                            send.origin(),
                            send.channel().name(),
                            endpoint,
                            View.Kind.SEND,
                            new View.Key(send.peer(), send.label())));
            thread = thread.replacing(endpoint, UNKNOWN);
        }
        payload(thread, send);
        return thread;
    }

    /** Null if the view does not allow it. */
    static View.Transition sent(Endpoint endpoint, Step.Send send) {
        return endpoint.position().kind() == View.Kind.SEND
                ? endpoint.position().transition(send.peer(), send.label())
                : null;
    }

    List<Object> payload(ThreadState thread, Step.Send send) {
        List<Object> all = arguments(thread, send.expressions());
        List<Object> values = all.subList(1, all.size());
        if (all.get(0) instanceof Endpoint endpoint && endpoint.view() != null) {
            Signal signal = sent(endpoint, send).signal();
            if (values.size() != signal.payload().size()) {
                report(thread, TypeErrors.payloadCount(send.origin(), signal, values.size()));
                return values;
            }
            for (int i = 0; i < values.size(); i++) {
                values.set(
                        i,
                        conform(
                                thread,
                                values.get(i),
                                signal.payload().get(i).sort(),
                                send.arguments().get(i).origin(),
                                signal.origin().span()));
            }
        }
        return values;
    }

    /** T-branch and T-exist. */
    ThreadState checkReceive(ThreadState before, Step.Receive receive) {
        ThreadState thread = requireEndpoint(
                before,
                receive.channel(),
                receive.origin(),
                receive.branches().stream().map(Step.Branch::peer));
        Endpoint endpoint = thread.subject();
        if (endpoint == null || endpoint.view() == null) {
            return thread;
        }
        View.Position expected = endpoint.position();
        boolean receives = expected.kind() == View.Kind.RECEIVE;
        Map<View.Key, View.Transition> missing = new LinkedHashMap<>(expected.byKey());
        boolean isViolated = false;
        for (Step.Branch branch : receive.branches()) {
            View.Transition allowed = receives ? missing.remove(branch.key()) : null;
            if (allowed != null) {
                if (branch.variables() != null
                        && branch.variables().size()
                                != allowed.signal().payload().size()) {
                    report(
                            thread,
                            TypeErrors.payloadCount(
                                    branch.origin(),
                                    allowed.signal(),
                                    branch.variables().size()));
                }
            } else if (receives && !expected.isRace() && expected.first().peer().equals(branch.peer())) {
                // Whoever calls the library handles each answer that the operation has, as a `match` would.
                boolean isLibrary = expected.first()
                        .signal()
                        .origin()
                        .span()
                        .source()
                        .libraryFile()
                        .isPresent();
                if (!isDeclared(branch, endpoint) && !isLibrary) {
                    report(thread, TypeErrors.unusedBranch(branch, endpoint));
                }
            } else if (receives || !isViolated) {
                report(
                        thread,
                        TypeErrors.violation(
                                branch.origin(), receive.channel().name(), endpoint, View.Kind.RECEIVE, branch.key()));
                isViolated = true;
            }
        }
        boolean isAllWrong = !receives || missing.size() == expected.byKey().size();
        if (!missing.isEmpty() && !(isViolated && isAllWrong)) {
            report(thread, TypeErrors.missingBranches(receive, endpoint, List.copyOf(missing.values())));
        }
        return isAllWrong ? thread.replacing(endpoint, UNKNOWN) : thread;
    }

    /** An extra branch is no mistake if the holder was given the endpoint at a type that has it. */
    private boolean isDeclared(Step.Branch branch, Endpoint endpoint) {
        return declaredAs.get(endpoint.view()).stream()
                .filter(declared -> declared != endpoint.view())
                .flatMap(declared -> declared.states().stream())
                .anyMatch(state ->
                        state.kind() == View.Kind.RECEIVE && state.byKey().containsKey(branch.key()));
    }

    /** Each message of a {@code select} is typed as if it stood alone. */
    ThreadState checkSelect(ThreadState before, Step.Select select) {
        ThreadState thread = before;
        for (int message = 0; message < select.messages(); message++) {
            ThreadState at = thread.with(select.next()[message], thread.slots);
            at = at.step() instanceof Step.Send send ? checkSend(at, send) : checkReceive(at, (Step.Receive) at.step());
            thread = at.with(before.position, at.slots);
        }
        return thread;
    }

    /** The paper's end(Γ): of the endpoints that a step lets go of, each has to be where its role may stop. */
    void checkDropped(
            ThreadState context, ThreadState remaining, Map<Endpoint, String> dropped, Step after, Origin origin) {
        dropped.keySet()
                .removeIf(endpoint -> endpoint.view() == null
                        || endpoint.isUnreliable()
                        || endpoint.position().mayStop());
        if (remaining != null && !dropped.isEmpty()) {
            remaining.endpoints().forEach(dropped::remove);
        }
        dropped.entrySet().stream().findFirst().ifPresent(first -> {
            Diagnostic error = TypeErrors.unfinished(after, origin, first.getValue(), first.getKey());
            List<String> others =
                    dropped.values().stream().skip(1).map(Words::code).toList();
            report(context, others.isEmpty() ? error : error.withNote("the same goes for " + Words.and(others) + "."));
        });
    }
}
