package org.mssr.javac.internal;

import com.sun.source.tree.BindingPatternTree;
import com.sun.source.tree.PatternTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import javax.lang.model.element.Element;
import javax.lang.model.element.RecordComponentElement;
import javax.lang.model.type.TypeMirror;

/** Tells a value's options apart by type, and binds the variables of patterns. */
final class Patterns {
    private final Walk walk;
    private final Ledger ledger;

    Patterns(Walk walk) {
        this.walk = walk;
        this.ledger = walk.ledger;
    }

    /** {@code pattern} may also be a plain type. */
    Conditions.Split match(Object holder, Tree pattern) {
        Facts before = ledger.facts;
        if (NewSyntax.is(pattern, "ANY_PATTERN")) {
            return new Conditions.Split(before, Facts.UNREACHED);
        }
        TypeMirror type = pattern instanceof BindingPatternTree binding
                ? walk.code.element(binding.getVariable()).asType()
                : walk.code.type(pattern);
        ledger.facts = narrowed(before, holder, type, true);
        boolean isWhole = true;
        if (pattern instanceof BindingPatternTree binding) {
            bind(binding.getVariable(), holder);
        } else if (NewSyntax.is(pattern, "DECONSTRUCTION_PATTERN")) {
            isWhole = takeApart(holder, type, pattern);
        } else if (pattern instanceof PatternTree) {
            throw new TooHard();
        }
        return new Conditions.Split(ledger.facts, isWhole ? narrowed(before, holder, type, false) : before);
    }

    private void bind(VariableTree tree, Object holder) {
        Element variable = walk.code.element(tree);
        ledger.declare(variable);
        ledger.assign(variable, holder, null);
        if (holder == null) {
            ledger.assume(variable, walk.api.options(variable.asType()), tree);
        }
        walk.expressions.receivePayloads(variable, tree);
    }

    /** Whether every record of the type matches. */
    private boolean takeApart(Object holder, TypeMirror type, Tree pattern) {
        List<Tree> parts = NewSyntax.componentsOf(pattern);
        boolean isWhole = true;
        for (int position = 0; position < parts.size(); position++) {
            RecordComponentElement component =
                    Code.classOf(type).getRecordComponents().get(position);
            Tree part = parts.get(position);
            match(walk.api.isTracked(type) && Code.isNamed(component, "next") ? holder : null, part);
            isWhole &= NewSyntax.is(part, "ANY_PATTERN")
                    || part instanceof BindingPatternTree binding
                            && walk.code.isSubtype(
                                    component.asType(),
                                    walk.code.element(binding.getVariable()).asType());
        }
        return isWhole;
    }

    /** The facts where the holder's value is of the type, or is not. */
    Facts narrowed(Facts facts, Object holder, TypeMirror type, boolean isOfType) {
        if (!walk.api.isTracked(type)) {
            return facts;
        }
        return filtered(
                facts,
                holder,
                option -> isOfType
                        == (option != Option.ABSENT
                                && (walk.code.isSubtype(option.state.asType(), type)
                                        || option.message != null
                                                && walk.code.isSubtype(option.message.asType(), type))));
    }

    /** Splits by whether the holder is empty or null. Where it is, its role has nothing left to do. */
    Conditions.Split absent(Object holder) {
        Facts before = ledger.facts;
        ledger.waive(ledger.endpointsOf(holder));
        return new Conditions.Split(
                ledger.facts.map(fact -> fact.isIn(holder) ? null : fact),
                filtered(before, holder, option -> option != Option.ABSENT));
    }

    /** All paths remember the options that are left, so that a run of tests can rule out the last of them. */
    private static Facts filtered(Facts facts, Object holder, Predicate<Option> test) {
        List<Option> all = new ArrayList<>();
        for (Fact fact : facts.in(holder)) {
            all.addAll(fact.options());
        }
        if (all.isEmpty()) {
            return facts;
        }
        Term term = Term.of(holder).being(Option.class);
        return facts.map(fact -> fact.isIn(holder) ? fact.among(passing(fact.options(), test)) : fact)
                .learn(knowledge -> {
                    List<Option> left = passing(all, test);
                    if (knowledge.valueOf(term) instanceof Set<?> known) {
                        left.retainAll(known);
                    }
                    return left.isEmpty() ? null : knowledge.with(term, new HashSet<>(left));
                });
    }

    private static List<Option> passing(List<Option> options, Predicate<Option> test) {
        List<Option> left = new ArrayList<>(options);
        left.removeIf(test.negate());
        return left;
    }
}
