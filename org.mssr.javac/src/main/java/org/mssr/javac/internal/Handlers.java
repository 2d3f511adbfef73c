package org.mssr.javac.internal;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.DeclaredType;
import javax.lang.model.type.TypeMirror;

/** Follows the handlers of a step: one of them runs, or in {@code serve} and {@code while...} any number. */
final class Handlers {
    private final Walk walk;
    private final Ledger ledger;
    private final Code code;

    /** @param message the type that it is given, or null if the handlers could not be told apart */
    private record Branch(ExpressionTree handler, TypeMirror message) {}

    Handlers(Walk walk) {
        this.walk = walk;
        this.ledger = walk.ledger;
        this.code = walk.code;
    }

    /** Whether a step's parameter of this type takes one handler, or all by name. */
    static boolean isHandler(TypeMirror type) {
        return Code.nameOf(type).equals(Api.HANDLER) || Code.nameOf(type).equals("java.util.function.Function");
    }

    /** Uses the state up, and leaves the result in {@code call}. */
    void run(MethodInvocationTree call, ExecutableElement method, Object state, List<ExpressionTree> arguments) {
        List<Branch> branches = branches(method, arguments);
        // Stands for the role while the step has it.
        Tree role = call.getMethodSelect();
        ledger.declare(role);
        ledger.follow(state, role, walk.api.options(method.getEnclosingElement().asType()), call);
        ledger.facts = ledger.facts.map(fact -> fact.isIn(role) ? fact.waived() : fact);
        ledger.use(state, call);
        Set<Object> endpoints = ledger.endpointsOf(role);
        int mark = walk.jumps.mark();
        if (Code.isNamed(method, "receive")) {
            runOne(call, role, branches);
        } else {
            walk.repeat(() -> {
                Facts leaving = ledger.facts;
                runOne(call, role, branches);
                ledger.release(call);
                return leaving;
            });
            ledger.follow(role, call, walk.api.options(method.getReturnType()), call);
        }
        ledger.release(role);
        // A handler that throws closes the role.
        for (Jumps.Jump jump : walk.jumps.take(mark)) {
            walk.jumps.add(
                    jump.with(jump.facts().map(fact -> endpoints.contains(fact.endpoint()) ? fact.waived() : fact)));
        }
    }

    private void runOne(MethodInvocationTree call, Tree role, List<Branch> branches) {
        boolean isRepeated = !Code.isNamed(code.element(call), "receive");
        Facts before = ledger.facts;
        Facts after = Facts.UNREACHED;
        for (Branch branch : branches) {
            ledger.facts = before;
            if (branch.message == null) {
                walk.expressions.escape(branch.handler);
                unseen(call, role, isRepeated);
            } else {
                Slot message = new Slot(role, branch.handler, null);
                ledger.follow(role, message, walk.api.options(branch.message), originOf(branch.handler));
                handle(call, branch.handler, message, isRepeated);
            }
            after = after.or(ledger.facts);
        }
        ledger.facts = after;
    }

    private void unseen(MethodInvocationTree call, Object source, boolean isRepeated) {
        ledger.forgetFields();
        walk.jumps.mayThrow(call, null);
        ledger.escape(source);
        if (!isRepeated) {
            ledger.assume(call, walk.api.options(code.type(call)), call);
        }
    }

    private static Tree originOf(ExpressionTree handler) {
        return handler instanceof LambdaExpressionTree lambda
                ? lambda.getParameters().get(0)
                : handler;
    }

    /** Takes the message out of its holder. */
    private void handle(MethodInvocationTree call, ExpressionTree handler, Object message, boolean isRepeated) {
        if (handler instanceof LambdaExpressionTree lambda) {
            walk.lambdas.inline(lambda, message, call, isRepeated);
            return;
        } else if (handler instanceof MemberReferenceTree reference
                && code.element(reference) instanceof ExecutableElement method) {
            Object result = referenced(reference, method, message);
            ledger.assign(call, result, null);
            ledger.release(result);
            if (isRepeated) {
                ledger.use(call, reference);
            }
        } else {
            walk.expressions.escape(handler);
            unseen(call, message, isRepeated);
        }
        ledger.assign(message, null, null);
    }

    private Object referenced(MemberReferenceTree reference, ExecutableElement method, Object message) {
        walk.expressions.escape(reference.getQualifierExpression());
        if (!method.getParameters().isEmpty()) {
            return walk.userCalls.apply(reference, method, List.of(message), method.getReturnType());
        } else if (Code.isNamed(method, "next")) {
            return message;
        } else if (walk.calls.isStep(method)) {
            ledger.follow(message, reference, walk.api.options(method.getReturnType()), reference);
            ledger.use(message, reference);
            return reference;
        }
        return null;
    }

    /** The one message of a race takes its handler itself. */
    Object runOnly(MethodInvocationTree call, Object message) {
        return runOn(call, Code.bare(call.getArguments().get(0)), message);
    }

    /** Runs a handler once on a value that is there already. */
    Object runOn(MethodInvocationTree call, ExpressionTree handler, Object value) {
        Slot message = new Slot(call.getMethodSelect(), handler, null);
        ledger.declare(call);
        ledger.assign(message, value, null);
        ledger.escapeSlots(value);
        ledger.release(value);
        handle(call, handler, message, false);
        return call;
    }

    private List<Branch> branches(ExecutableElement method, List<ExpressionTree> arguments) {
        List<Branch> branches = new ArrayList<>();
        for (VariableElement parameter : method.getParameters()) {
            if (Code.nameOf(parameter.asType()).equals(Api.HANDLER)) {
                branches.add(new Branch(arguments.get(branches.size()), messageOf(parameter)));
            }
        }
        if (branches.isEmpty()) {
            return byName(arguments.get(0));
        }
        for (Branch branch : branches) {
            checkName(branch, branches, method);
        }
        return branches;
    }

    private static TypeMirror messageOf(VariableElement handler) {
        return ((DeclaredType) handler.asType()).getTypeArguments().get(0);
    }

    /** Reads {@code on -> on.one(handler).other(handler)}. */
    private List<Branch> byName(ExpressionTree argument) {
        List<Branch> branches = new ArrayList<>();
        Tree chain = argument instanceof LambdaExpressionTree lambda ? lambda.getBody() : null;
        if (chain instanceof BlockTree block
                && block.getStatements().size() == 1
                && block.getStatements().get(0) instanceof ReturnTree only) {
            chain = only.getExpression();
        }
        while (chain instanceof MethodInvocationTree link
                && code.element(link) instanceof ExecutableElement method
                && method.getParameters().size() == 1
                && Code.nameOf(method.getParameters().get(0).asType()).equals(Api.HANDLER)
                && method.getEnclosingElement().equals(Code.classOf(code.type(link)))) {
            branches.add(
                    0,
                    new Branch(
                            Code.bare(link.getArguments().get(0)),
                            messageOf(method.getParameters().get(0))));
            chain = Code.receiverOf(link);
        }
        return chain instanceof IdentifierTree && !branches.isEmpty() ? branches : List.of(new Branch(argument, null));
    }

    private void checkName(Branch own, List<Branch> all, ExecutableElement method) {
        if (all.size() > 1
                && originOf(own.handler) instanceof VariableTree parameter
                && !isNamedAfter(parameter, own)) {
            for (Branch other : all) {
                if (isNamedAfter(parameter, other)) {
                    List<Option> state =
                            walk.api.options(method.getEnclosingElement().asType());
                    walk.check.findings.misnamed(parameter, state, nameOf(own), nameOf(other));
                }
            }
        }
    }

    private static String nameOf(Branch branch) {
        return Code.classOf(branch.message).getSimpleName().toString();
    }

    /** A record's name is its label, with a suffix where that alone would not do. */
    private static boolean isNamedAfter(VariableTree parameter, Branch branch) {
        String name = parameter.getName().toString().replace("_", "").toLowerCase(Locale.ROOT);
        String record = nameOf(branch);
        int sender = record.lastIndexOf("From");
        for (String spelling : List.of(record, sender > 0 ? record.substring(0, sender) : record)) {
            String label = spelling.toLowerCase(Locale.ROOT);
            if (List.of(label, "on" + label, label + "msg", label + "message").contains(name)
                    || label.equals(name + "message")) {
                return true;
            }
        }
        return false;
    }
}
