package org.mssr.javac.internal;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.StatementTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;

/** Follows a lambda where it is known to run, and otherwise checks it by itself. */
final class Lambdas {
    /** How often a method runs the code that it is given. */
    enum Runs {
        ONCE,
        REPEATEDLY,
        /** Once, in a test that expects it to throw before it is through. */
        FAILING,
        UNKNOWN
    }

    private static final Set<String> STARTERS = Set.of(
            "execute",
            "submit",
            "schedule",
            "fork",
            "runAsync",
            "supplyAsync",
            "start",
            "unstarted",
            "startVirtualThread",
            "newThread",
            "<init>");
    /** What users call the helper that puts a task on a thread. */
    private static final Set<String> OWN_STARTERS =
            Set.of("spawn", "fork", "launch", "submit", "async", "runAsync", "thread", "startThread");

    private static final Set<String> REPEATERS = Set.of(
            "forEach",
            "forEachOrdered",
            "map",
            "mapToObj",
            "mapToInt",
            "mapToLong",
            "scheduleAtFixedRate",
            "scheduleWithFixedDelay");

    private final Walk walk;
    private final Ledger ledger;
    private final Code code;
    private final Map<Object, LambdaExpressionTree> named = new HashMap<>();

    Lambdas(Walk walk) {
        this.walk = walk;
        this.ledger = walk.ledger;
        this.code = walk.code;
    }

    void name(Element variable, ExpressionTree value) {
        if (Code.bare(value) instanceof LambdaExpressionTree lambda) {
            named.put(variable, lambda);
        }
    }

    void rename(Object variable) {
        named.remove(variable);
    }

    static Runs runsOf(ExecutableElement method) {
        String owner = Code.ownerOf(method);
        String name = method.getSimpleName().toString();
        if (name.startsWith("assertThrows") || name.endsWith("ThrownBy") || name.startsWith("catchThrowable")) {
            return Runs.FAILING;
        } else if (!owner.startsWith("java.")) {
            return OWN_STARTERS.contains(name) && method.getParameters().size() <= 2 ? Runs.ONCE : Runs.UNKNOWN;
        } else if (STARTERS.contains(name)) {
            boolean isThreading = owner.startsWith("java.lang.Thread")
                    || owner.equals("java.util.concurrent.FutureTask")
                    || owner.startsWith("java.util.concurrent.") && method.getKind() == ElementKind.METHOD;
            return isThreading && !owner.equals("java.lang.ThreadLocal") ? Runs.ONCE : Runs.UNKNOWN;
        }
        return REPEATERS.contains(name) && !owner.startsWith(Api.OPTIONAL) ? Runs.REPEATEDLY : Runs.UNKNOWN;
    }

    /** Whether the argument is code, which has then been followed. */
    boolean start(ExpressionTree argument, Runs runs, boolean isResultLost) {
        ExpressionTree tree = Code.bare(argument);
        Tree task = tree instanceof IdentifierTree ? named.get(code.element(tree)) : taskIn(tree);
        if (task == null || runs == Runs.UNKNOWN) {
            return false;
        } else if (runs == Runs.FAILING) {
            escapeCaptured(task);
        } else if (runs == Runs.ONCE) {
            aside(task, isResultLost);
        } else {
            walk.repeat(() -> {
                Facts leaving = ledger.facts;
                aside(task, false);
                return leaving;
            });
        }
        return true;
    }

    /** A lambda, the one method of an anonymous class, or null. */
    private Tree taskIn(ExpressionTree tree) {
        if (tree instanceof NewClassTree creation
                && creation.getClassBody() != null
                && creation.getArguments().isEmpty()) {
            List<Tree> members = new ArrayList<>(creation.getClassBody().getMembers());
            members.removeIf(member -> member instanceof MethodTree method && method.getReturnType() == null);
            return members.size() == 1 && members.get(0) instanceof MethodTree only ? only : null;
        }
        return tree instanceof LambdaExpressionTree ? tree : null;
    }

    /** Runs a task as if at once. Its exceptions do not come here, and what it closes may not be closed yet. */
    private void aside(Tree task, boolean isResultLost) {
        ledger.forgetFields();
        Facts before = ledger.facts;
        int mark = walk.jumps.mark();
        ledger.declare(task);
        inline(task, null, task, false);
        walk.jumps.take(mark);
        if (!ledger.facts.isReached()) {
            ledger.facts = before;
            escapeCaptured(task);
        } else if (isResultLost) {
            ledger.discard(task);
        } else {
            doubtIfDeclined(task);
            ledger.escape(task);
            ledger.release(task);
        }
        ledger.facts =
                ledger.facts.map(fact -> fact.status() == Fact.Status.CLOSED ? fact.with(Fact.Status.FREE) : fact);
        ledger.forgetFields();
    }

    /** A task that leaves a state unused on some paths may say so in its result. */
    private void doubtIfDeclined(Tree task) {
        boolean hasResult = !(task instanceof LambdaExpressionTree lambda && code.isVoid(lambda));
        for (Object captured : hasResult ? code.variablesIn(task) : Set.of()) {
            Set<Fact.Status> statuses = new HashSet<>();
            for (Fact fact : ledger.facts.in(captured)) {
                statuses.add(fact.status());
            }
            if (statuses.contains(Fact.Status.OWED) && statuses.contains(Fact.Status.USED)) {
                ledger.facts = ledger.facts.map(fact -> fact.isIn(captured) ? fact.with(Fact.Status.DOUBTFUL) : fact);
            }
        }
    }

    /**
     * Runs a lambda or a method in place.
     *
     * @param argument the holder from which its parameter takes its state, or null
     * @param isResultUsed whether the state that it returns is used up at once
     */
    void inline(Tree task, Object argument, Tree result, boolean isResultUsed) {
        Object outer = walk.result;
        walk.result = result;
        int mark = walk.jumps.mark();
        walk.jumps.scope(Body.blockOf(task), () -> {
            for (VariableTree parameter : Body.parametersOf(task)) {
                if (argument == null) {
                    walk.expressions.declareUnknown(parameter);
                } else {
                    Element variable = code.element(parameter);
                    ledger.declare(variable);
                    ledger.assign(variable, argument, null);
                    ledger.assign(argument, null, null);
                    walk.expressions.receivePayloads(variable, parameter);
                }
            }
            enter(task);
        });
        walk.result = outer;
        Facts after = ledger.facts;
        for (Jumps.Jump jump : walk.jumps.take(mark)) {
            if (jump.kind() == Tree.Kind.RETURN) {
                ledger.facts = jump.facts();
                if (isResultUsed) {
                    ledger.use(result, jump.tree());
                }
                after = after.or(ledger.facts);
            } else {
                walk.jumps.add(jump);
            }
        }
        ledger.facts = after;
    }

    /** Follows the body of a lambda or a method. */
    void enter(Tree task) {
        if (!(Body.blockOf(task) instanceof ExpressionTree value)) {
            walk.statements.run((StatementTree) Body.blockOf(task));
        } else if (code.isVoid((LambdaExpressionTree) task)) {
            walk.expressions.discard(value);
        } else {
            walk.statements.leave(value, value);
        }
    }

    /** For a lambda that may run at any time, or never. Returns null. */
    Object handOver(LambdaExpressionTree lambda) {
        walk.check.summaryOf(lambda);
        escapeCaptured(lambda);
        return null;
    }

    void escapeCaptured(Tree inner) {
        for (Object variable : code.variablesIn(inner)) {
            ledger.escape(variable);
        }
    }
}
