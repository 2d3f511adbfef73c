package org.mssr.javac.internal;

import com.sun.source.tree.ArrayAccessTree;
import com.sun.source.tree.AssignmentTree;
import com.sun.source.tree.BinaryTree;
import com.sun.source.tree.CompoundAssignmentTree;
import com.sun.source.tree.ConditionalExpressionTree;
import com.sun.source.tree.ExpressionTree;
import com.sun.source.tree.LambdaExpressionTree;
import com.sun.source.tree.MemberReferenceTree;
import com.sun.source.tree.MemberSelectTree;
import com.sun.source.tree.MethodInvocationTree;
import com.sun.source.tree.NewArrayTree;
import com.sun.source.tree.NewClassTree;
import com.sun.source.tree.SwitchExpressionTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.TypeCastTree;
import com.sun.source.tree.UnaryTree;
import com.sun.source.tree.VariableTree;
import java.util.List;
import java.util.Set;
import javax.lang.model.element.Element;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.VariableElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.type.TypeMirror;

/** Follows expressions, in Java's order. */
final class Expressions {
    private final Walk walk;
    private final Ledger ledger;
    private final Code code;
    private ExpressionTree discarded;

    Expressions(Walk walk) {
        this.walk = walk;
        this.ledger = walk.ledger;
        this.code = walk.code;
    }

    /** The holder of the value, which the caller releases. Null if there is nothing to follow. */
    Object value(ExpressionTree expression) {
        if (expression == null || !walk.proceeds()) {
            return null;
        }
        ExpressionTree tree = Code.bare(expression);
        return switch (tree.getKind()) {
            case IDENTIFIER, MEMBER_SELECT -> variable(tree);
            case METHOD_INVOCATION -> walk.calls.value((MethodInvocationTree) tree);
            case NEW_CLASS -> walk.userCalls.construct((NewClassTree) tree);
            case ASSIGNMENT -> assignment((AssignmentTree) tree);
            case CONDITIONAL_EXPRESSION -> conditional((ConditionalExpressionTree) tree);
            case SWITCH_EXPRESSION -> walk.switches.value((SwitchExpressionTree) tree);
            case TYPE_CAST -> cast((TypeCastTree) tree);
            case LAMBDA_EXPRESSION -> walk.lambdas.handOver((LambdaExpressionTree) tree);
            case MEMBER_REFERENCE -> escape(((MemberReferenceTree) tree).getQualifierExpression());
            case CONDITIONAL_AND, CONDITIONAL_OR, INSTANCE_OF -> {
                Conditions.Split split = walk.conditions.split(tree);
                ledger.facts = split.yes().or(split.no());
                yield null;
            }
            default -> operation(tree);
        };
    }

    /** For a value that is only looked at. */
    void read(ExpressionTree tree) {
        ledger.release(value(tree));
    }

    /** For a value that is thrown away. */
    void discard(ExpressionTree tree) {
        ExpressionTree outer = discarded;
        discarded = Code.bare(tree);
        ledger.discard(value(tree));
        discarded = outer;
    }

    boolean isDiscarded(Tree tree) {
        return tree == discarded;
    }

    /** For a value that goes where it cannot be followed. Returns null. */
    Object escape(ExpressionTree tree) {
        Object holder = value(tree);
        ledger.escape(holder);
        ledger.release(holder);
        return null;
    }

    /** The holder of a value that comes from where it cannot be followed, or null. */
    Object unknown(Tree tree, TypeMirror type) {
        if (!walk.api.isTracked(type)) {
            return null;
        }
        ledger.declare(tree);
        return ledger.assume(tree, walk.api.options(type), tree);
    }

    void declareUnknown(VariableTree tree) {
        Element variable = code.element(tree);
        ledger.declare(variable);
        ledger.assume(variable, walk.api.options(variable.asType()), tree);
    }

    private Object variable(ExpressionTree tree) {
        Object holder = place(tree);
        if (holder == null) {
            return code.element(tree) instanceof VariableElement ? unknown(tree, code.type(tree)) : null;
        }
        List<Option> options = walk.api.options(code.type(tree));
        return options.isEmpty() || ledger.isLocal(holder) ? holder : ledger.assume(holder, options, tree);
    }

    /** The holder that a name or a field stands for, or null. */
    private Object place(ExpressionTree tree) {
        Element named = code.element(tree);
        if (!(named instanceof VariableElement) || Code.isNamed(named, "this") || Code.isNamed(named, "class")) {
            return null;
        } else if (!(tree instanceof MemberSelectTree select)
                || named.getModifiers().contains(Modifier.STATIC)
                || code.element(select.getExpression()) instanceof VariableElement self && Code.isNamed(self, "this")) {
            return named;
        }
        Object owner = value(((MemberSelectTree) tree).getExpression());
        ledger.release(owner);
        return owner == null || owner instanceof Tree ? null : new Slot(owner, named, null);
    }

    private Object assignment(AssignmentTree tree) {
        ExpressionTree target = Code.bare(tree.getVariable());
        Object holder = target instanceof ArrayAccessTree element ? cell(element) : place(target);
        if (holder == null) {
            return escape(tree.getExpression());
        }
        assign(holder, tree.getExpression(), tree);
        walk.claims.rename(holder);
        walk.lambdas.rename(holder);
        if (!ledger.isLocal(holder)) {
            ledger.escape(holder);
        }
        return holder;
    }

    /** Elements of arrays are not followed, so this is null. */
    private Object cell(ArrayAccessTree tree) {
        read(tree.getExpression());
        read(tree.getIndex());
        return null;
    }

    /** Gives a holder the expression's state, and notes what is known of its value. */
    void assign(Object holder, ExpressionTree value, Tree at) {
        Term term = Term.of(holder);
        if (code.type(value) != null && code.type(value).getKind() == TypeKind.BOOLEAN) {
            Conditions.Split split = walk.conditions.split(value);
            Set<Object> old = Set.of(holder);
            ledger.facts = split.yes()
                    .learn(knowledge -> knowledge.without(old).with(term, true))
                    .or(split.no().learn(knowledge -> knowledge.without(old).with(term, false)));
            return;
        }
        Object source = value(value);
        Object constant = knownValue(Code.bare(value));
        if (!(source instanceof Tree)) {
            ledger.escapeSlots(source);
        }
        ledger.assign(holder, source, at);
        if (!walk.check.counters.contains(holder)) {
            ledger.facts = ledger.facts.learn(knowledge -> {
                Object known = constant != null || source == null ? constant : knowledge.valueOf(Term.of(source));
                return known == null ? knowledge : knowledge.with(term, known);
            });
        }
        if (holder instanceof Element variable
                && source instanceof MethodInvocationTree call
                && walk.calls.isStep(code.element(call))) {
            receivePayloads(variable, at);
        }
        ledger.release(source);
    }

    private Object knownValue(ExpressionTree tree) {
        if (tree instanceof MethodInvocationTree
                && Code.isNamed(code.element(tree), "empty")
                && Code.ownerOf(code.element(tree)).equals(Api.OPTIONAL)) {
            return Code.Reference.NULL;
        }
        boolean isNew = tree instanceof NewClassTree || tree.getKind() == Tree.Kind.PLUS;
        return isNew ? Code.Reference.NOT_NULL : code.constant(tree);
    }

    /** An endpoint in a message belongs to its receiver. */
    void receivePayloads(Element message, Tree at) {
        for (ExecutableElement accessor : walk.api.endpointsIn(message.asType())) {
            Slot slot = new Slot(message, accessor.getSimpleName(), null);
            for (Fact fact : ledger.facts.in(message)) {
                Fact payload =
                        Fact.of(slot, Fact.Status.OWED, walk.api.options(accessor.getReturnType()), at, true, at);
                ledger.facts = fact.status() == Fact.Status.OWED ? ledger.facts.plus(payload, fact) : ledger.facts;
            }
        }
    }

    private Object conditional(ConditionalExpressionTree tree) {
        Conditions.Split split = walk.conditions.split(tree.getCondition());
        ledger.declare(tree);
        walk.branches++;
        ledger.facts = split.yes();
        assign(tree, tree.getTrueExpression(), null);
        Facts first = ledger.facts;
        ledger.facts = split.no();
        assign(tree, tree.getFalseExpression(), null);
        walk.branches--;
        ledger.facts = first.or(ledger.facts);
        return tree;
    }

    private Object cast(TypeCastTree tree) {
        Object holder = value(tree.getExpression());
        if (ledger.facts.in(holder).isEmpty() && !walk.api.isTracked(code.type(tree.getExpression()))) {
            ledger.release(holder);
            return unknown(tree, code.type(tree));
        }
        ledger.facts = walk.patterns.narrowed(ledger.facts, holder, code.type(tree), true);
        return holder;
    }

    private Object operation(ExpressionTree tree) {
        if (tree instanceof BinaryTree binary) {
            read(binary.getLeftOperand());
            read(binary.getRightOperand());
        } else if (tree instanceof UnaryTree unary) {
            Object holder = value(unary.getExpression());
            ledger.release(holder);
            change(Code.isCounting(unary) ? holder : null);
        } else if (tree instanceof CompoundAssignmentTree assignment) {
            Object holder = value(assignment.getVariable());
            read(assignment.getExpression());
            change(holder);
        } else if (tree instanceof ArrayAccessTree element) {
            cell(element);
            return unknown(tree, code.type(tree));
        } else if (tree instanceof NewArrayTree array) {
            for (ExpressionTree part :
                    array.getInitializers() == null ? array.getDimensions() : array.getInitializers()) {
                escape(part);
            }
        }
        return null;
    }

    private void change(Object holder) {
        if (holder != null) {
            ledger.assign(holder, null, null);
        }
    }
}
