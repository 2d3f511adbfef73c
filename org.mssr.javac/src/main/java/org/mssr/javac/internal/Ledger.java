package org.mssr.javac.internal;

import com.sun.source.tree.Tree;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.Modifier;

/**
 * The facts at the point that the check has got to, and what can happen to a state there. A holder is a variable, a
 * {@link Slot}, or the tree of an expression whose value has yet to be taken. Null holds nothing.
 */
final class Ledger {
    Facts facts = Facts.START;

    private final Findings findings;

    /** The holders that end with their block, the innermost last. */
    private final List<Object> locals = new ArrayList<>();

    Ledger(Findings findings) {
        this.findings = findings;
    }

    void declare(Object holder) {
        locals.add(holder);
    }

    boolean isLocal(Object holder) {
        return locals.contains(holder);
    }

    int depth() {
        return locals.size();
    }

    /** The holders that have been declared since that depth. */
    Set<Object> leave(int depth) {
        List<Object> inner = locals.subList(depth, locals.size());
        Set<Object> ended = new HashSet<>(inner);
        inner.clear();
        return ended;
    }

    void add(Fact fact) {
        facts = facts.plus(fact, Fact.REACHED);
    }

    /** Gives the holder a state of which nothing is known, unless it has one. */
    Object assume(Object holder, List<Option> options, Tree origin) {
        if (!options.isEmpty() && facts.in(holder).isEmpty()) {
            add(Fact.of(holder, Fact.Status.FREE, options, holder, holder instanceof Element, origin));
        }
        return holder;
    }

    /** Gives {@code holder} the state that follows the one in {@code source}. */
    void follow(Object source, Object holder, List<Option> options, Tree origin) {
        for (Fact fact : options.isEmpty() ? List.<Fact>of() : facts.in(source)) {
            if (!fact.isSpent()) {
                facts = facts.plus(
                        Fact.of(holder, Fact.Status.OWED, options, fact.endpoint(), fact.isOurs(), origin), fact);
            }
        }
    }

    void requireUnused(Object holder, Tree at) {
        for (Fact fact : facts.in(holder)) {
            if (fact.isSpent()) {
                findings.spent(fact, at);
            }
        }
    }

    void use(Object holder, Tree at) {
        requireUnused(holder, at);
        facts = facts.map(fact -> fact.isIn(holder) ? fact.with(Fact.Status.USED, at) : fact);
    }

    /** Lets {@code holder} have what {@code source} has, instead of what it had. */
    void assign(Object holder, Object source, Tree at) {
        if (!holder.equals(source)) {
            facts = forget(facts, Set.of(holder), at, false);
            facts = facts.map(fact -> fact.isIn(source) ? fact.alsoIn(holder) : fact);
        }
    }

    /** Ends an expression whose value has been taken. */
    void release(Object holder) {
        if (holder instanceof Tree) {
            facts = forget(facts, Set.of(holder), null, false);
        }
    }

    /** Ends an expression whose value nobody looks at. */
    void discard(Object holder) {
        if (holder instanceof Tree) {
            facts = forget(facts, Set.of(holder), null, true);
        }
    }

    /** The facts without these holders. A state that is lost so is blamed on {@code at}, or else on its origin. */
    Facts forget(Facts before, Set<Object> ended, Tree at, boolean isUnseen) {
        if (ended.isEmpty()) {
            return before;
        }
        return before.map(fact -> {
                    Set<Object> left = new HashSet<>();
                    for (Object holder : fact.holders()) {
                        if (!isAmong(holder, ended)) {
                            left.add(holder);
                        }
                    }
                    if (left.size() == fact.holders().size()) {
                        return fact;
                    }
                    Fact judged = isDoubted(fact, before) ? fact.waived() : fact;
                    if (!left.isEmpty()) {
                        return judged.heldBy(left);
                    }
                    return judged.status() == Fact.Status.OWED ? drop(fact, at, isUnseen) : null;
                })
                .learn(knowledge -> knowledge.without(ended));
    }

    private static boolean isAmong(Object holder, Set<Object> ended) {
        for (Object one : holder instanceof Slot ? ended : Set.of()) {
            if (((Slot) holder).dependsOn(one)) {
                return true;
            }
        }
        return ended.contains(holder);
    }

    static boolean isDoubted(Fact fact, Facts facts) {
        for (Fact other : facts) {
            if (other.status() == Fact.Status.DOUBTFUL && !Collections.disjoint(other.holders(), fact.holders())) {
                return true;
            }
        }
        return false;
    }

    /** What is left of a state that nothing holds, or null. */
    private Fact drop(Fact fact, Tree at, boolean isUnseen) {
        Option debtor = fact.debtor(isUnseen);
        if (debtor == null) {
            return null;
        } else if (fact.mustAct() || isUnseen && debtor.duty == Option.Duty.MUST_ACT && !fact.isExcused()) {
            findings.dropped(fact, debtor, at);
            return null;
        }
        return fact.isOurs() ? fact.among(List.of(debtor)).heldBy(Set.of()).with(Fact.Status.DROPPED, at) : null;
    }

    /** Hands the state to code that cannot be seen, which may use it or close its endpoint. */
    void escape(Object holder) {
        Set<Object> endpoints = endpointsOf(holder);
        facts = facts.map(fact -> {
            Fact shared = endpoints.contains(fact.endpoint()) ? fact.shared() : fact;
            return fact.isIn(holder) ? shared.waived() : shared;
        });
        escapeSlots(holder);
    }

    void escapeSlots(Object owner) {
        for (Fact fact : facts) {
            for (Object holder : fact.holders()) {
                if (holder instanceof Slot slot && slot.owner().equals(owner)) {
                    escape(slot);
                }
            }
        }
    }

    /**
     * Closes the endpoint of the holder's state. A {@code finally} or a resource does so on every path, and so is no
     * sign that the user means to give up where the role has to act.
     */
    void close(Object holder, boolean isMeant, Tree at) {
        Set<Object> endpoints = endpointsOf(holder);
        facts = facts.map(fact -> {
            Fact shared = endpoints.contains(fact.endpoint()) ? fact.shared() : fact;
            if (shared == fact
                    || shared == null
                    || fact.isSpent()
                    || !isMeant && fact.status() == Fact.Status.OWED && fact.mustAct()) {
                return shared;
            }
            return fact.isIn(holder) ? shared.with(Fact.Status.CLOSED, at) : shared.waived();
        });
    }

    /** Lets the endpoints owe nothing any more. */
    void waive(Set<Object> endpoints) {
        facts = facts.map(fact -> endpoints.contains(fact.endpoint()) ? fact.waived() : fact);
    }

    Set<Object> endpointsOf(Object holder) {
        Set<Object> endpoints = new HashSet<>();
        for (Fact fact : facts.in(holder)) {
            endpoints.add(fact.endpoint());
        }
        return endpoints;
    }

    /** Forgets the fields that other code may have set. */
    void forgetFields() {
        Set<Object> fields = new HashSet<>();
        for (Fact fact : facts) {
            for (Object holder : fact.holders()) {
                if (isChangingField(holder instanceof Slot slot ? slot.member() : holder)) {
                    fields.add(holder);
                } else if (holder instanceof Slot slot && isChangingField(slot.owner())) {
                    fields.add(holder);
                }
            }
        }
        facts = forget(facts, fields, null, false);
    }

    static boolean isChangingField(Object holder) {
        return holder instanceof Element field
                && field.getKind() == ElementKind.FIELD
                && !field.getModifiers().contains(Modifier.FINAL);
    }
}
