package org.mssr.dsl.internal.expansion;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.values.Evaluator;
import org.mssr.dsl.internal.values.Expr;
import org.mssr.dsl.internal.values.IntSet;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Members;

/**
 * Evaluates static expressions in which indices are counted. It allows only what treats all indices alike, and so
 * whatever has been expanded through it is symmetric.
 */
final class Indices {
    private record Everyone(Size size) {
        @Override
        public String toString() {
            return "1.." + size;
        }
    }

    private final Sizing sizing;
    private final Evaluator plain;

    Indices(Sizing sizing, Evaluator plain) {
        this.sizing = sizing;
        this.plain = plain;
    }

    /** Null for a plain value. */
    static Size sizeOf(Object value) {
        if (value instanceof Member member) {
            return member.size();
        }
        if (value instanceof Everyone all) {
            return all.size;
        }
        return value instanceof Members set ? set.size() : value instanceof Size size ? size : null;
    }

    Object evaluate(Expr expression) {
        if (!(expression instanceof Expr.Operation operation)) {
            return ((Expr.Literal) expression).value();
        }
        String operator = operation.operator();
        List<Object> operands = new ArrayList<>();
        for (Expr operand : operation.operands()) {
            operands.add(evaluate(operand));
            if (operands.get(0) instanceof Boolean truth && operator.equals(truth ? "||" : "&&")) {
                return truth;
            }
        }
        if (operator.equals("..") && operands.get(0).equals(1L)) {
            Size size = operands.get(1) instanceof Long last ? Size.fixed(last) : sizeOf(operands.get(1));
            if (size != null
                    && sizing.values().containsKey(size)
                    && (operands.get(1) instanceof Long || operands.get(1) instanceof Size)) {
                return everyone(size);
            }
        }
        Size size = operands.stream()
                .map(Indices::sizeOf)
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
        if (size != null && !isSymmetric(operator, operands, size)) {
            throw Unproved.asymmetry(
                    size, operation.origin().span(), "this tells the members of size " + size + " apart");
        }
        Object result = plain.evaluate(new Expr.Operation(
                operator,
                operands.stream()
                        .<Expr>map(value -> new Expr.Literal(plainOf(value), operation.origin()))
                        .toList(),
                operation.origin()));
        return result instanceof IntSet set ? Members.setOf(size, set) : result;
    }

    /** A type's static, in a form that is the same in every sample. */
    Object lasting(Object value, Span use) {
        Size size = sizeOf(value);
        if (size == null || value instanceof Size || value instanceof Everyone) {
            return value;
        } else if (!value.equals(everyone(size))) {
            throw Unproved.asymmetry(size, use, "this protocol is for some of the members only");
        }
        return new Everyone(size);
    }

    /** Undoes {@link #lasting}. */
    Object current(Object value, Span use) {
        if (value instanceof Everyone all && !sizing.values().containsKey(all.size)) {
            throw Unproved.asymmetry(all.size, use, "this protocol has no family of size " + all.size);
        }
        return value instanceof Everyone all ? everyone(all.size) : value;
    }

    private Object everyone(Size size) {

        return Members.setOf(size, IntSet.range(1, sizing.values().get(size)));
    }

    private static boolean isSymmetric(String operator, List<Object> operands, Size size) {
        Predicate<Object> isIndex =
                value -> value instanceof Member member && member.size().equals(size);
        Predicate<Object> isSet =
                value -> value instanceof Members set ? set.size().equals(size) : value.equals(Members.NONE);
        return switch (operator) {
            case "{}" -> operands.stream().allMatch(isIndex);
            case "==", "!=" ->
                operands.stream().allMatch(isIndex) || operands.stream().allMatch(isSet);
            case "in" -> isIndex.test(operands.get(0)) && isSet.test(operands.get(1));
            case "+", "-" -> operands.size() == 2 && operands.stream().allMatch(isSet);
            default -> false;
        };
    }

    private Object plainOf(Object value) {
        if (value instanceof Member member) {
            return member.index();
        } else if (value instanceof Members set) {
            return set.indices();
        }
        return value instanceof Size size ? sizing.values().get(size) : value;
    }

    /** The expression with its counted statics as data. In a sample their values mean nothing, so only sorts are left. */
    Expr asData(Expr expression) {
        if (expression instanceof Expr.Operation operation) {
            return new Expr.Operation(
                    operation.operator(),
                    operation.operands().stream().map(this::asData).toList(),
                    operation.origin());
        } else if (expression instanceof Expr.Literal literal && sizeOf(literal.value()) != null) {
            Sort sort = literal.value() instanceof Members ? Sort.Basic.SET : Sort.Basic.INT;
            return new Expr.Literal(sizing.isSample() ? sort : plainOf(literal.value()), literal.origin());
        }
        return expression;
    }
}
