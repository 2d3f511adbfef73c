package org.mssr.javac.internal;

import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ReturnTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.type.TypeKind;

/** Checks a method, an initializer or a lambda by itself, and judges what is left when it returns. */
final class Body {
    private static final Object RESULT = "result";

    /** A state that comes from outside. It stays a holder to the end, whatever is assigned to its variable. */
    private static final class Given {
        final Element variable;

        Given(Element variable) {
            this.variable = variable;
        }
    }

    private final ClassCheck check;
    private final Tree tree;
    private final Walk walk;
    private final Ledger ledger;

    /** Null unless the tree is a method. */
    private final ExecutableElement method;

    private final List<Given> given = new ArrayList<>();
    private final List<Jumps.Jump> exits = new ArrayList<>();
    private Facts end = Facts.UNREACHED;

    Body(ClassCheck check, Tree tree) {
        this.check = check;
        this.tree = tree;
        this.walk = new Walk(check);
        this.ledger = walk.ledger;
        this.method = tree instanceof MethodTree ? (ExecutableElement) check.code.element(tree) : null;
    }

    static Tree blockOf(Tree tree) {
        if (tree instanceof MethodTree method) {
            return method.getBody();
        }
        return tree instanceof LambdaExpressionTree lambda ? lambda.getBody() : tree;
    }

    static List<? extends VariableTree> parametersOf(Tree tree) {
        if (tree instanceof MethodTree method) {
            return method.getParameters();
        }
        return tree instanceof LambdaExpressionTree lambda ? lambda.getParameters() : List.of();
    }

    Summary check() {
        walk.result = RESULT;
        walk.jumps.scope(blockOf(tree), this::enter);
        walk.jumps.jump(Tree.Kind.RETURN, blockOf(tree), null);
        for (Jumps.Jump jump : walk.jumps.take(0)) {
            if (jump.kind() == Tree.Kind.RETURN) {
                exits.add(jump);
                end = end.or(jump.facts());
            }
        }
        List<Summary.Effect> effects = new ArrayList<>();
        List<List<Fact>> leftOpen = new ArrayList<>();
        for (Given one : given) {
            leftOpen.add(new ArrayList<>());
            effects.add(judge(one));
        }
        for (Jumps.Jump exit : exits) {
            judgeExit(exit, leftOpen);
        }
        return summary(effects, leftOpen);
    }

    private void enter() {
        for (VariableTree parameter : parametersOf(tree)) {
            receive(check.code.element(parameter), parameter);
        }
        if (tree instanceof LambdaExpressionTree) {
            for (Object captured : check.code.variablesIn(tree)) {
                if (((Element) captured).getKind() != ElementKind.FIELD) {
                    receive((Element) captured, tree);
                }
            }
        }
        if (tree instanceof VariableTree field) {
            walk.expressions.escape(field.getInitializer());
        } else {
            walk.lambdas.enter(tree);
        }
    }

    private void receive(Element variable, Tree origin) {
        Given one = new Given(variable);
        given.add(one);
        ledger.declare(variable);
        walk.claims.name(variable, one);
        List<Option> options = check.api.options(variable.asType());
        if (!options.isEmpty()) {
            ledger.add(
                    Fact.of(one, Fact.Status.OWED, options, one, true, origin).alsoIn(variable));
        }
    }

    /** A method that uses its argument on some paths has taken it over, and so owes it on all. */
    private Summary.Effect judge(Given one) {
        boolean isUsed = false;
        boolean isRead = true;
        boolean isReturned = true;
        boolean isSpent = true;
        for (Fact fact : end.in(one)) {
            boolean isUntouched = fact.status() == Fact.Status.OWED && fact.isOurs();
            isUsed |= fact.status() == Fact.Status.USED;
            isRead &= isUntouched && !fact.isIn(RESULT);
            isReturned &= isUntouched && fact.isIn(RESULT);
            isSpent &= fact.isSpent()
                    || fact.isIn(RESULT) && !canDecline()
                    || fact.debtor(true) == null
                    || fact.status() == Fact.Status.FREE && fact.isExcused() && isVoid();
        }
        if (end.in(one).isEmpty()) {
            return Summary.Effect.UNKNOWN;
        } else if (isUsed && !canDecline() || isIgnored(one) || isHandled(one)) {
            requireUse(one);
        }
        if (isUsed || isIgnored(one)) {
            return isUsed && isSpent ? Summary.Effect.USES : Summary.Effect.UNKNOWN;
        }
        return isRead ? Summary.Effect.READS : isReturned ? Summary.Effect.RETURNS : Summary.Effect.UNKNOWN;
    }

    private void requireUse(Given one) {
        for (Jumps.Jump exit : exits) {
            for (Fact fact : exit.facts().in(one)) {
                Option debtor = fact.debtor(false);
                boolean isOwed =
                        fact.status() == Fact.Status.OWED && !fact.isIn(RESULT) && !Ledger.isDoubted(fact, end);
                if (!isOwed || debtor == null || debtor.duty != Option.Duty.MUST_ACT || returnsNull(exit)) {
                    continue;
                }
                if (fact.mustAct() || fact.isOurs() && !hasCaller()) {
                    check.findings.dropped(fact, debtor, fact.isExcused() ? null : Jumps.blame(exit, blockOf(tree)));
                }
            }
        }
    }

    /** Whether it is the message of a handler that is kept for later. */
    private boolean isHandled(Given one) {
        return one == given.get(0) && Code.nameOf(check.code.type(tree)).equals(Api.HANDLER);
    }

    private boolean isVoid() {
        return method != null && method.getReturnType().getKind() == TypeKind.VOID;
    }

    private boolean canDecline() {
        return method != null && Code.canDecline(method.getReturnType());
    }

    /** Null in place of the next state tells the caller to go on with the old one. */
    private boolean returnsNull(Jumps.Jump exit) {
        return method != null
                && check.api.isTracked(method.getReturnType())
                && exit.tree() instanceof ReturnTree statement
                && check.code.constant(statement.getExpression()) == Code.Reference.NULL;
    }

    /** Whether the code that gives this its states is checked with what it leaves open. */
    private boolean hasCaller() {
        return method == null || check.isCalled(method);
    }

    /** Whether a method that nobody can override takes a state and never so much as mentions it. */
    private boolean isIgnored(Given one) {
        return method != null
                && (method.getModifiers().contains(Modifier.STATIC)
                        || method.getModifiers().contains(Modifier.PRIVATE))
                && method.getKind() == ElementKind.METHOD
                && !hasCaller()
                && check.api.isState(one.variable.asType())
                && !check.code.variablesIn(blockOf(tree)).contains(one.variable);
    }

    private void judgeExit(Jumps.Jump exit, List<List<Fact>> leftOpen) {
        ledger.facts = exit.facts();
        if (method != null && check.api.isState(method.getReturnType())) {
            ledger.requireUnused(RESULT, exit.tree());
        }
        Set<Object> returned = ledger.endpointsOf(RESULT);
        for (Fact fact : exit.facts()) {
            if (fact.status() != Fact.Status.DROPPED || returned.contains(fact.endpoint())) {
                continue;
            }
            Option debtor = fact.options().get(0);
            if (fact.endpoint() instanceof Given one && hasCaller()) {
                leftOpen.get(given.indexOf(one)).add(fact);
            } else if (fact.endpoint() instanceof Element field) {
                judgeField(field, fact, exit.facts());
            } else if (debtor.duty == Option.Duty.MUST_ACT) {
                check.findings.dropped(fact, debtor, null);
            } else if (fact.endpoint() instanceof Tree claim && !isAmongStandIns()) {
                check.findings.unclosed(fact, claim);
            }
        }
    }

    /** Stand-ins close the session when the code under test returns. */
    private boolean isAmongStandIns() {
        return tree instanceof LambdaExpressionTree
                && Code.nameOf(check.code.type(tree)).startsWith("org.mssr.runtime.testing.");
    }

    /** A field that can change is there to hold the present state. */
    private void judgeField(Element field, Fact dropped, Facts facts) {
        if (Ledger.isChangingField(field)
                && !dropped.isExcused()
                && dropped.options().get(0).state.equals(Code.classOf(field.asType()))) {
            for (Fact held : facts.in(field)) {
                if (held.status() == Fact.Status.USED) {
                    check.findings.stale(dropped, field);
                }
            }
        }
    }

    private Summary summary(List<Summary.Effect> effects, List<List<Fact>> leftOpen) {
        List<List<Fact>> claims = new ArrayList<>();
        for (Given one : given) {
            claims.add(walk.claims.certainFrom(one, end));
        }
        List<Fact> returned = end.in(RESULT);
        Set<Integer> sources = new HashSet<>();
        boolean isSure = true;
        for (Fact fact : returned) {
            isSure &= fact.status() == Fact.Status.OWED && (fact.endpoint() instanceof Given || fact.isOurs());
            sources.add(given.indexOf(fact.endpoint()));
        }
        return isSure && sources.size() == 1
                ? new Summary(effects, leftOpen, returned, sources.iterator().next(), claims, true)
                : new Summary(effects, leftOpen, List.of(), -1, claims, end.isReached());
    }
}
