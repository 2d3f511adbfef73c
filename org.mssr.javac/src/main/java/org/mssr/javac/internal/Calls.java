package org.mssr.javac.internal;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import java.util.ArrayList;
import java.util.List;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.type.TypeMirror;

/** Follows calls of generated methods, and of those in the JDK that pass a value through. */
final class Calls {
    private final Walk walk;
    private final Ledger ledger;
    private final Api api;

    Calls(Walk walk) {
        this.walk = walk;
        this.ledger = walk.ledger;
        this.api = walk.api;
    }

    /** Whether the method uses up the state that it is called on. */
    boolean isStep(Element element) {
        return element instanceof ExecutableElement method
                && api.isState(method.getEnclosingElement().asType())
                && Api.usesUp(method);
    }

    Object value(MethodInvocationTree call) {
        if (!(walk.code.element(call) instanceof ExecutableElement method)) {
            throw new TooHard();
        }
        ExpressionTree target = Code.receiverOf(call);
        Object receiver = walk.expressions.value(target);
        TypeMirror owner = method.getEnclosingElement().asType();
        TypeMirror type = target == null ? owner : walk.code.type(target);
        if (isStep(method)) {
            return step(call, method, receiver);
        } else if (Code.isNamed(method, "close") && method.getParameters().isEmpty()) {
            close(receiver, type, !walk.tries.isInFinally(), call);
            ledger.release(receiver);
            return null;
        } else if (api.isState(method.getReturnType()) && (Api.isSession(owner) || Api.isDomain(owner))) {
            return walk.claims.claim(call, method);
        } else if (Code.nameOf(type).equals(Api.OPTIONAL)
                && !ledger.facts.in(receiver).isEmpty()) {
            return optional(call, method, receiver);
        } else if (api.isTracked(type) && !method.getModifiers().contains(Modifier.STATIC)) {
            return member(call, method, receiver);
        } else if (passesThrough(method)) {
            return passThrough(call, method);
        }
        ledger.release(receiver);
        return walk.userCalls.call(call, method);
    }

    void close(Object holder, TypeMirror type, boolean isMeant, Tree at) {
        if (Api.isSession(type)) {
            ledger.facts = isMeant
                    ? ledger.facts.map(Fact::waived)
                    : ledger.facts.map(fact -> fact.isExcused() ? fact.waived() : fact);
        } else if (Api.isDomain(type)) {
            walk.claims.drain(type);
        } else {
            ledger.close(holder, isMeant, at);
        }
    }

    private Object step(MethodInvocationTree call, ExecutableElement method, Object state) {
        List<Object> delegated = new ArrayList<>();
        List<ExpressionTree> handlers = new ArrayList<>();
        for (int position = 0; position < call.getArguments().size(); position++) {
            ExpressionTree argument = call.getArguments().get(position);
            TypeMirror type = UserCalls.parameter(method, position);
            if (!method.getSimpleName().toString().startsWith("send") && Handlers.isHandler(type)) {
                handlers.add(Code.bare(argument));
            } else if (api.isState(type)) {
                delegated.add(walk.expressions.value(argument));
            } else {
                walk.expressions.escape(argument);
            }
        }
        ledger.requireUnused(state, call);
        walk.jumps.mayThrowAs(method, call);
        ledger.declare(call);
        for (Object endpoint : delegated) {
            ledger.use(endpoint, call);
            ledger.release(endpoint);
        }
        if (handlers.isEmpty()) {
            ledger.follow(state, call, api.options(walk.code.type(call)), call);
            ledger.use(state, call);
        } else {
            walk.handlers.run(call, method, state, handlers);
        }
        ledger.release(state);
        return handlers.isEmpty() && !api.isTracked(walk.code.type(call)) ? null : call;
    }

    /** A method of a state or a message that is no step. */
    private Object member(MethodInvocationTree call, ExecutableElement method, Object receiver) {
        TypeMirror owner = method.getEnclosingElement().asType();
        if (!api.isState(owner)
                && Code.isNamed(method, "next")
                && call.getArguments().isEmpty()) {
            return receiver;
        } else if (api.isTracked(owner) && Handlers.isHandler(UserCalls.parameter(method, 0))) {
            return walk.handlers.runOnly(call, receiver);
        } else if (api.isState(owner) && !Code.isNamed(method, "index")) {
            ledger.requireUnused(receiver, call);
        }
        for (ExpressionTree argument : call.getArguments()) {
            walk.expressions.read(argument);
        }
        walk.jumps.mayThrowAs(method, call);
        ledger.release(receiver);
        if (receiver instanceof Element && api.isState(method.getReturnType())) {
            return ledger.assume(
                    new Slot(receiver, method.getSimpleName(), null), api.options(method.getReturnType()), call);
        }
        return walk.expressions.unknown(call, method.getReturnType());
    }

    private Object optional(MethodInvocationTree call, ExecutableElement method, Object receiver) {
        List<? extends ExpressionTree> arguments = call.getArguments();
        switch (method.getSimpleName().toString()) {
            case "get", "orElseThrow" -> {
                ledger.facts = walk.patterns.absent(receiver).no();
                return receiver;
            }
            case "isPresent", "isEmpty", "toString" -> {
                ledger.release(receiver);
                return null;
            }
            case "orElse" -> {
                if (walk.code.constant(arguments.get(0)) == Code.Reference.NULL) {
                    return receiver;
                }
            }
            case "ifPresent" -> {
                if (Code.bare(arguments.get(0)) instanceof LambdaExpressionTree lambda) {
                    Conditions.Split absent = walk.patterns.absent(receiver);
                    ledger.facts = absent.no();
                    ledger.release(walk.handlers.runOn(call, lambda, receiver));
                    ledger.facts = ledger.facts.or(absent.yes());
                    return null;
                }
            }
            default -> {}
        }
        ledger.escape(receiver);
        ledger.release(receiver);
        return walk.userCalls.call(call, method);
    }

    private boolean passesThrough(ExecutableElement method) {
        String name = method.getSimpleName().toString();
        return switch (Code.ownerOf(method)) {
            case "java.util.Objects" -> name.equals("requireNonNull");
            case Api.OPTIONAL -> name.equals("of") || name.equals("ofNullable");
            default -> isConversion(method);
        };
    }

    /** A local type's {@code from} and {@code adopt}. */
    private boolean isConversion(ExecutableElement method) {
        return method.getParameters().size() == 1
                && api.isState(method.getReturnType())
                && Code.classOf(method.getReturnType()).getEnclosingElement().equals(method.getEnclosingElement());
    }

    private Object passThrough(MethodInvocationTree call, ExecutableElement method) {
        Object holder = walk.expressions.value(call.getArguments().get(0));
        for (ExpressionTree other :
                call.getArguments().subList(1, call.getArguments().size())) {
            walk.expressions.read(other);
        }
        if (isConversion(method)) {
            ledger.requireUnused(holder, call);
            ledger.facts = ledger.facts.map(
                    fact -> fact.isIn(holder) ? fact.among(api.options(method.getReturnType())) : fact);
        }
        return ledger.facts.in(holder).isEmpty() && !(holder instanceof Tree) ? null : holder;
    }
}
