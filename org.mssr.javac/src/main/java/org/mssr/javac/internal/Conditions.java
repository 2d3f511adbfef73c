package org.mssr.javac.internal;

import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.IdentifierTree;
import com.sun.source.tree.InstanceOfTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.UnaryTree;
import java.util.Collections;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.type.TypeKind;

/** Sends each fact down the sides of a condition on which it can be true. */
final class Conditions {
    /** The facts where a condition holds, and where it does not. */
    record Split(Facts yes, Facts no) {
        Split negated() {
            return new Split(no, yes);
        }
    }

    private static final Set<String> TALLIES = Set.of("hasNext", "isEmpty", "size");

    private final Walk walk;
    private final Ledger ledger;
    private final Code code;

    /** A loop's condition is asked again, so its answer must not be remembered. */
    private boolean isRepeated;

    Conditions(Walk walk) {
        this.walk = walk;
        this.ledger = walk.ledger;
        this.code = walk.code;
    }

    Split splitLoop(ExpressionTree condition) {
        boolean outer = isRepeated;
        isRepeated = true;
        Split split = split(condition);
        isRepeated = outer;
        return split;
    }

    Split split(ExpressionTree condition) {
        ExpressionTree tree = Code.bare(condition);
        if (!walk.proceeds() || code.constant(tree) instanceof Boolean) {
            Split always = new Split(ledger.facts, Facts.UNREACHED);
            return Boolean.TRUE.equals(code.constant(tree)) ? always : always.negated();
        }
        return switch (tree.getKind()) {
            case LOGICAL_COMPLEMENT -> split(((UnaryTree) tree).getExpression()).negated();
            case CONDITIONAL_AND -> both((BinaryTree) tree, false);
            case CONDITIONAL_OR -> both((BinaryTree) tree, true);
            case EQUAL_TO -> equality((BinaryTree) tree);
            case NOT_EQUAL_TO -> equality((BinaryTree) tree).negated();
            case LESS_THAN -> order((BinaryTree) tree, false);
            case GREATER_THAN -> order((BinaryTree) tree, true);
            case GREATER_THAN_EQUAL -> order((BinaryTree) tree, false).negated();
            case LESS_THAN_EQUAL -> order((BinaryTree) tree, true).negated();
            case INSTANCE_OF -> instance((InstanceOfTree) tree);
            default -> other(tree);
        };
    }

    /** An or is an and with everything negated. */
    private Split both(BinaryTree tree, boolean isNegated) {
        Split left = split(tree.getLeftOperand());
        left = isNegated ? left.negated() : left;
        ledger.facts = left.yes;
        Split right = split(tree.getRightOperand());
        right = isNegated ? right.negated() : right;
        Split whole = new Split(right.yes, left.no.or(right.no));
        return isNegated ? whole.negated() : whole;
    }

    private Split equality(BinaryTree tree) {
        boolean isConstantFirst = code.constant(tree.getLeftOperand()) != null;
        ExpressionTree subject = isConstantFirst ? tree.getRightOperand() : tree.getLeftOperand();
        Object constant = code.constant(isConstantFirst ? tree.getLeftOperand() : tree.getRightOperand());
        if (constant == null) {
            return relation(tree, tree.getLeftOperand() + "==" + tree.getRightOperand());
        }
        Object holder = walk.expressions.value(subject);
        return released(compare(holder, termOf(subject, holder), constant), holder);
    }

    private Split order(BinaryTree tree, boolean isReversed) {
        return relation(
                tree,
                isReversed
                        ? tree.getRightOperand() + "<" + tree.getLeftOperand()
                        : tree.getLeftOperand() + "<" + tree.getRightOperand());
    }

    private Split relation(BinaryTree tree, String text) {
        walk.expressions.read(tree.getLeftOperand());
        walk.expressions.read(tree.getRightOperand());
        return compare(null, term(text, tree), true);
    }

    private Split instance(InstanceOfTree tree) {
        Object holder = walk.expressions.value(tree.getExpression());
        boolean isFollowed = walk.api.isTracked(code.type(tree.getExpression()))
                || !ledger.facts.in(holder).isEmpty();
        Tree pattern = tree.getPattern() == null ? tree.getType() : tree.getPattern();
        return released(walk.patterns.match(isFollowed ? holder : null, pattern), holder);
    }

    private Split other(ExpressionTree tree) {
        if (tree instanceof MethodInvocationTree call && Code.receiverOf(call) != null) {
            Element method = code.element(call);
            boolean asksPresence = Code.isNamed(method, "isEmpty") || Code.isNamed(method, "isPresent");
            if (asksPresence && Code.ownerOf(method).equals(Api.OPTIONAL)) {
                Object holder = walk.expressions.value(Code.receiverOf(call));
                Split absent =
                        released(compare(holder, termOf(Code.receiverOf(call), holder), Code.Reference.NULL), holder);
                return Code.isNamed(method, "isEmpty") ? absent : absent.negated();
            }
        }
        Object holder = walk.expressions.value(tree);
        return released(compare(holder, termOf(tree, holder), true), holder);
    }

    private Split released(Split split, Object holder) {
        Set<Object> ended = holder instanceof Tree ? Set.of(holder) : Set.of();
        return new Split(ledger.forget(split.yes, ended, null, false), ledger.forget(split.no, ended, null, false));
    }

    /** Null if asking again need not give the same answer. */
    Term termOf(ExpressionTree tree, Object holder) {
        if (holder == null) {
            return term(Code.bare(tree).toString(), tree);
        }
        return walk.check.counters.contains(holder) && code.type(tree).getKind() != TypeKind.BOOLEAN
                ? null
                : Term.of(holder);
    }

    private Term term(String text, Tree tree) {
        Set<Object> variables = code.variablesIn(tree);
        return variables.isEmpty() || !Collections.disjoint(variables, walk.check.counters) || text.contains(".next")
                ? null
                : new Term(text, variables);
    }

    /** Splits by whether a value is the constant. Each argument may be null. */
    Split compare(Object holder, Term term, Object constant) {
        Split split =
                constant == Code.Reference.NULL && !ledger.facts.in(holder).isEmpty()
                        ? walk.patterns.absent(holder)
                        : new Split(ledger.facts, ledger.facts);
        if (term == null || constant == null) {
            return split;
        }
        return new Split(side(split.yes, term, constant, true), side(split.no, term, constant, false));
    }

    private Facts side(Facts facts, Term term, Object constant, boolean isEqual) {
        return facts.map(fact -> isDoubtful(fact, facts, term, constant) ? fact.with(Fact.Status.DOUBTFUL) : fact)
                .learn(knowledge -> {
                    Boolean known = knowledge.is(term, constant);
                    if (known != null || isRepeated) {
                        return known == null || known == isEqual ? knowledge : null;
                    }
                    return isEqual ? knowledge.with(term, constant) : knowledge.butNot(term, constant);
                });
    }

    /** Whether the test may be the user's way to tell a used state from an unused one, but cannot be worked out. */
    private static boolean isDoubtful(Fact fact, Facts facts, Term term, Object constant) {
        Knowledge own = facts.knowledgeOf(fact);
        if (own.is(term, constant) != null) {
            return false;
        }
        for (Fact other : facts) {
            if ((other.isSpent() ? fact.status() == Fact.Status.OWED : fact.isSpent() && !other.isExcused())
                    && !Collections.disjoint(fact.holders(), other.holders())
                    && !own.about(term.variables())
                            .equals(facts.knowledgeOf(other).about(term.variables()))) {
                return true;
            }
        }
        return false;
    }

    /** Whether the condition singles out a loop's first or last rounds. */
    boolean picksRound(ExpressionTree condition) {
        ExpressionTree tree = Code.bare(condition);
        if (tree instanceof BinaryTree binary) {
            return tree.getKind() != Tree.Kind.REMAINDER
                    && (picksRound(binary.getLeftOperand()) || picksRound(binary.getRightOperand()));
        } else if (tree instanceof UnaryTree unary) {
            return Code.isCounting(unary) || picksRound(unary.getExpression());
        } else if (tree instanceof MethodInvocationTree) {
            String owner = Code.ownerOf(code.element(tree));
            return owner.startsWith("java.util.concurrent.atomic.")
                    || owner.startsWith("java.util.")
                            && !owner.equals(Api.OPTIONAL)
                            && TALLIES.contains(
                                    code.element(tree).getSimpleName().toString());
        }
        return tree instanceof IdentifierTree && walk.check.counters.contains(code.element(tree));
    }
}
