package org.mssr.dsl.internal.values;

import java.util.List;
import java.util.Set;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.Sort.Basic;

/** The sorts that each operator takes and gives. */
final class Operators {
    private static final Set<Sort> NUMBERS = Set.of(Basic.INT, Basic.REAL, Basic.UNKNOWN);
    private static final Set<Sort> PRINTABLE = Set.of(Basic.INT, Basic.REAL, Basic.BOOL, Basic.STRING, Basic.UNKNOWN);
    private static final Sort ANY_QUEUE = new Sort.Sequence(Basic.UNKNOWN);

    private Operators() {}

    /** Null if the operator does not apply. */
    static Sort result(String operator, List<Sort> operands) {
        if (operator.equals("{}")) {
            return operands.stream().allMatch(element -> is(element, Basic.INT)) ? Basic.SET : null;
        } else if (operator.equals("[]")) {
            Sort element = Basic.UNKNOWN;
            for (Sort next : operands) {
                element = element == null || next instanceof Sort.Sequence ? null : common(element, next);
            }
            return element == null ? null : new Sort.Sequence(element);
        }
        return operands.size() == 1
                ? unary(operator, operands.get(0))
                : binary(operator, operands.get(0), operands.get(1));
    }

    private static Sort unary(String operator, Sort operand) {
        return switch (operator) {
            case "!" -> is(operand, Basic.BOOL) ? Basic.BOOL : null;
            case "-" -> NUMBERS.contains(operand) ? operand : null;
            case "head" -> common(operand, ANY_QUEUE) instanceof Sort.Sequence queue ? queue.element() : null;
            default -> common(operand, ANY_QUEUE);
        };
    }

    private static Sort binary(String operator, Sort left, Sort right) {
        boolean areNumbers = NUMBERS.contains(left) && NUMBERS.contains(right);
        return switch (operator) {
            case "&&", "||" -> is(left, Basic.BOOL) && is(right, Basic.BOOL) ? Basic.BOOL : null;
            case "==", "!=" -> areNumbers || common(left, right) != null ? Basic.BOOL : null;
            case "<", "<=", ">", ">=" ->
                areNumbers || is(left, Basic.STRING) && is(right, Basic.STRING) ? Basic.BOOL : null;
            case "in" -> is(left, Basic.INT) && is(right, Basic.SET) ? Basic.BOOL : null;
            case ".." -> is(left, Basic.INT) && is(right, Basic.INT) ? Basic.SET : null;
            default -> areNumbers ? widest(left, right) : joined(operator, left, right);
        };
    }

    private static Sort widest(Sort left, Sort right) {
        return left == Basic.UNKNOWN || right == Basic.UNKNOWN ? Basic.UNKNOWN : left == right ? left : Basic.REAL;
    }

    private static Sort joined(String operator, Sort left, Sort right) {
        Sort both = common(left, right);
        if (!operator.equals("+")) {
            return operator.equals("-") && both == Basic.SET ? both : null;
        }
        boolean isText = (left == Basic.STRING || right == Basic.STRING) && PRINTABLE.containsAll(List.of(left, right));
        return isText ? Basic.STRING : both == Basic.SET || both instanceof Sort.Sequence ? both : null;
    }

    private static boolean is(Sort actual, Sort expected) {
        return actual == expected || actual == Basic.UNKNOWN;
    }

    private static Sort common(Sort left, Sort right) {
        if (left instanceof Sort.Sequence one && right instanceof Sort.Sequence other) {
            Sort element = common(one.element(), other.element());
            return element == null ? null : new Sort.Sequence(element);
        }
        return left == Basic.UNKNOWN ? right : right == Basic.UNKNOWN || left.equals(right) ? left : null;
    }
}
