package org.mssr.javac.internal;

import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.type.TypeMirror;

/** Follows which roles of a session have been handed out. A claim is a fact about a {@link Slot} that is used up. */
final class Claims {
    private final Walk walk;
    private final Ledger ledger;

    /** For a variable that was given a session or a domain, the variable that has that session. */
    private final Map<Object, Object> sessions = new HashMap<>();

    /** For each call, how many branching statements are around it. */
    private final Map<Tree, Integer> depths = new HashMap<>();

    Claims(Walk walk) {
        this.walk = walk;
        this.ledger = walk.ledger;
    }

    /** The claims from a parameter are kept under this other name, which outlasts it. */
    void name(Element parameter, Object session) {
        sessions.put(parameter, session);
    }

    void nameLike(Element variable, ExpressionTree value) {
        if (Api.isSession(variable.asType()) || Api.isDomain(variable.asType())) {
            sessions.put(variable, Objects.requireNonNullElse(sessionOf(value), variable));
        }
    }

    /** After an assignment, the variable has nothing to do with any other. */
    void rename(Object variable) {
        sessions.remove(variable);
        sessions.values().removeAll(Set.of(variable));
    }

    /** Null if it cannot be told. */
    private Object sessionOf(ExpressionTree expression) {
        ExpressionTree tree = Code.bare(expression);
        if (tree instanceof MethodInvocationTree call) {
            ExpressionTree receiver = Code.receiverOf(call);
            boolean isDomain =
                    receiver != null && Api.isSession(walk.code.type(receiver)) && Api.isDomain(walk.code.type(call));
            return isDomain ? sessionOf(receiver) : null;
        }
        boolean isName = tree instanceof IdentifierTree
                || tree instanceof MemberSelectTree select
                        && select.getExpression().toString().equals("this");
        return isName ? sessions.getOrDefault(walk.code.element(tree), walk.code.element(tree)) : null;
    }

    Object claim(MethodInvocationTree call, ExecutableElement method) {
        List<Option> options = walk.api.options(method.getReturnType());
        Object index = "";
        for (ExpressionTree argument : call.getArguments()) {
            Object holder = walk.expressions.value(argument);
            ledger.release(holder);
            index = walk.code.constant(argument);
            index = index == null && ledger.isLocal(holder) && holder instanceof Element ? holder : index;
        }
        walk.jumps.mayThrowAs(method, call);
        Object session = sessionOf(Code.receiverOf(call));
        if (session != null && index != null && !Api.isJoin(method)) {
            note(new Slot(session, method.getSimpleName(), index), options, call);
        }
        ledger.declare(call);
        ledger.add(Fact.of(call, Fact.Status.OWED, options, call, true, call));
        return call;
    }

    private void note(Slot role, List<Option> options, Tree call) {
        for (Fact earlier : ledger.facts.in(role)) {
            if (earlier.isSpent()) {
                walk.check.findings.claimedTwice(earlier, call);
            }
        }
        depths.put(call, walk.branches);
        ledger.add(Fact.of(role, Fact.Status.USED, options, role, false, call).with(Fact.Status.USED, call));
    }

    /** The claims from a session that no condition guards. */
    List<Fact> certainFrom(Object session, Facts facts) {
        List<Fact> claims = new ArrayList<>();
        for (Fact fact : facts) {
            if (fact.endpoint() instanceof Slot role && role.owner() == session && depths.get(fact.site()) == 0) {
                claims.add(fact);
            }
        }
        return claims;
    }

    /** Notes what a method claims from the sessions that it is given. */
    void claimWithin(MethodInvocationTree call, Summary summary) {
        for (int position = 0;
                position < Math.min(call.getArguments().size(), summary.claims().size());
                position++) {
            for (Fact claim : summary.claims().get(position)) {
                Object session = sessionOf(call.getArguments().get(position));
                if (session != null && claim.endpoint() instanceof Slot role) {
                    note(new Slot(session, role.member(), role.index()), claim.options(), call);
                }
            }
        }
    }

    /** Leaves out the claims that only some rounds of a loop make, since that may well be one round. */
    Facts forNextRound(Facts facts) {
        return facts.map(fact ->
                fact.endpoint() instanceof Slot && depths.getOrDefault(fact.site(), 0) > walk.branches ? null : fact);
    }

    /** Closing a domain sends away the members that have joined it. */
    void drain(TypeMirror domain) {
        ledger.facts = ledger.facts.map(fact -> fact.endpoint() instanceof MethodInvocationTree call
                        && walk.code.element(call).getEnclosingElement().equals(Code.classOf(domain))
                        && Api.isJoin(walk.code.element(call))
                        && isAtStart(fact, call)
                ? fact.shared()
                : fact);
    }

    private boolean isAtStart(Fact fact, MethodInvocationTree join) {
        return fact.options().get(0).state
                == walk.api.options(walk.code.type(join)).get(0).state;
    }
}
