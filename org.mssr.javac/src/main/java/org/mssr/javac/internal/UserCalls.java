package org.mssr.javac.internal;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.Tree;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeMirror;

/** Follows states into methods that are not generated. */
final class UserCalls {
    /** These only print or compare what they are given. */
    private static final Set<String> ONLOOKERS = Set.of(
            "java.io.PrintStream",
            "java.io.PrintWriter",
            "java.lang.Object",
            "java.lang.String",
            "java.lang.StringBuilder",
            "java.lang.System.Logger",
            "java.util.logging.Logger",
            "org.slf4j.Logger");

    private final Walk walk;
    private final Ledger ledger;
    private final Api api;

    UserCalls(Walk walk) {
        this.walk = walk;
        this.ledger = walk.ledger;
        this.api = walk.api;
    }

    /** Null if there are no parameters. */
    static TypeMirror parameter(ExecutableElement method, int position) {
        List<? extends VariableElement> parameters = method.getParameters();
        return parameters.isEmpty()
                ? null
                : parameters.get(Math.min(position, parameters.size() - 1)).asType();
    }

    Object call(MethodInvocationTree call, ExecutableElement method) {
        Object result = apply(call, method, arguments(call, method, call.getArguments()), walk.code.type(call));
        if (summaryOf(method) != null) {
            walk.claims.claimWithin(call, summaryOf(method));
        }
        if (stops(method) || !isOverridable(method) && walk.check.neverReturns(method)) {
            ledger.facts = Facts.UNREACHED;
        }
        return result;
    }

    /** Whether it is a library's method that ends the program or fails a test. */
    static boolean stops(Element element) {
        return element instanceof ExecutableElement method
                && (Code.isNamed(method, "exit") && Code.ownerOf(method).startsWith("java.lang.")
                        || Code.isNamed(method, "fail") && Code.ownerOf(method).contains(".Assert"));
    }

    Object construct(NewClassTree creation) {
        if (!(walk.code.element(creation) instanceof ExecutableElement constructor)) {
            throw new TooHard();
        }
        walk.expressions.read(creation.getEnclosingExpression());
        List<Object> arguments = arguments(creation, constructor, creation.getArguments());
        if (creation.getClassBody() != null) {
            walk.lambdas.escapeCaptured(creation.getClassBody());
        }
        return apply(creation, constructor, arguments, walk.code.type(creation));
    }

    private List<Object> arguments(Tree call, ExecutableElement method, List<? extends ExpressionTree> trees) {
        List<Object> holders = new ArrayList<>();
        boolean isResultLost =
                walk.expressions.isDiscarded(call) && Code.ownerOf(method).startsWith("java.");
        for (ExpressionTree argument : trees) {
            boolean isCode = walk.lambdas.start(argument, Lambdas.runsOf(method), isResultLost);
            holders.add(isCode ? null : walk.expressions.value(argument));
        }
        return holders;
    }

    /** Releases the arguments, and returns the holder of the result or null. */
    Object apply(Tree call, ExecutableElement method, List<Object> arguments, TypeMirror resultType) {
        Summary summary = summaryOf(method);
        ledger.declare(call);
        List<Object> used = new ArrayList<>();
        for (int position = 0; position < arguments.size(); position++) {
            Object argument = arguments.get(position);
            if (argument != null && pass(call, method, summary, position, argument)) {
                used.add(argument);
            }
        }
        if (summary != null && summary.source() < 0) {
            for (Fact fact : summary.returned()) {
                ledger.add(Fact.of(call, Fact.Status.OWED, fact.options(), call, fact.isOurs(), call));
            }
        }
        if (!Code.ownerOf(method).startsWith("java.")
                || method.getModifiers().contains(Modifier.ABSTRACT) && !ONLOOKERS.contains(Code.ownerOf(method))) {
            ledger.forgetFields();
        }
        mayThrow(call, method, used);
        for (Object argument : used) {
            ledger.use(argument, call);
        }
        for (Object argument : arguments) {
            ledger.release(argument);
        }
        ledger.assume(call, api.options(resultType), call);
        return ledger.facts.in(call).isEmpty() ? null : call;
    }

    /** How far the method had got with the states that it uses is then unknown. */
    private void mayThrow(Tree call, ExecutableElement method, List<Object> used) {
        if (walk.jumps.tries > 0) {
            Facts normal = ledger.facts;
            ledger.facts = normal.map(
                    fact -> fact.isIn(call) && fact.holders().size() == 1 || fact.site() == call && !fact.isSpent()
                            ? null
                            : fact);
            for (Object argument : used) {
                ledger.escape(argument);
            }
            walk.jumps.mayThrowAs(method, call);
            ledger.facts = normal;
        }
    }

    /** Whether the method uses the argument up. Anything else that it does with it has then been done. */
    private boolean pass(Tree call, ExecutableElement method, Summary summary, int position, Object argument) {
        ledger.escapeSlots(argument);
        if (ledger.facts.in(argument).isEmpty() || ONLOOKERS.contains(Code.ownerOf(method))) {
            return false;
        } else if (summary == null
                || position >= summary.effects().size()
                || isOverridable(method) && summary.effects().get(position) != Summary.Effect.USES) {
            return guess(call, method, position, argument);
        }
        Summary.Effect effect = summary.effects().get(position);
        if (effect == Summary.Effect.RETURNS) {
            ledger.assign(call, argument, null);
            return false;
        }
        for (Fact result : summary.source() == position ? summary.returned() : List.<Fact>of()) {
            ledger.follow(argument, call, result.options(), call);
        }
        if (effect == Summary.Effect.UNKNOWN) {
            ledger.escape(argument);
        }
        for (Fact fact : ledger.facts.in(argument)) {
            for (Fact open :
                    fact.isOurs() && !fact.isSpent() ? summary.leftOpen().get(position) : List.<Fact>of()) {
                ledger.facts = ledger.facts.plus(
                        new Fact(
                                Set.of(),
                                Fact.Status.DROPPED,
                                open.options(),
                                fact.endpoint(),
                                true,
                                open.isExcused(),
                                call,
                                call),
                        fact);
            }
        }
        return effect == Summary.Effect.USES;
    }

    /** For a method whose body cannot be seen. Only a signature that says so counts as a use. */
    private boolean guess(Tree call, ExecutableElement method, int position, Object argument) {
        TypeMirror type = parameter(method, position);
        List<Option> given = api.options(type);
        List<Option> result = api.options(method.getReturnType());
        boolean goesOn = !given.isEmpty() && !result.isEmpty() && isSameRole(given.get(0), result.get(0));
        boolean mayWait = Code.declares(method, "InterruptedException") || Code.declares(method, "Exception");
        boolean uses = !Code.canDecline(method.getReturnType())
                && (api.isState(type) ? mayWait || goesOn && Collections.disjoint(given, result) : goesOn && mayWait);
        ledger.escape(argument);
        if (uses && goesOn) {
            ledger.follow(argument, call, result, call);
        }
        return uses;
    }

    private static boolean isSameRole(Option one, Option other) {
        return one.state.getEnclosingElement().equals(other.state.getEnclosingElement());
    }

    /** Null for a record's constructor too, which stores what its body does not show. */
    private Summary summaryOf(ExecutableElement method) {
        boolean isImplicit = method.getKind() == ElementKind.CONSTRUCTOR
                && method.getEnclosingElement().getKind() == ElementKind.RECORD;
        return isImplicit ? null : walk.check.summaryOf(method);
    }

    private static boolean isOverridable(ExecutableElement method) {
        Set<Modifier> modifiers = method.getModifiers();
        return (modifiers.contains(Modifier.PUBLIC) || modifiers.contains(Modifier.PROTECTED))
                && !modifiers.contains(Modifier.STATIC)
                && !modifiers.contains(Modifier.FINAL)
                && !method.getEnclosingElement().getModifiers().contains(Modifier.FINAL);
    }
}
