package org.mssr.dsl.internal.values;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.TypeName;

/** Evaluates expressions, either to values or only to their sorts. A mistake is thrown as a {@link Failure}. */
public final class Evaluator {
    /** The functions, each of which takes one queue. */
    public static final List<String> FUNCTIONS = List.of("head", "tail");

    /** Text and queues that double in a loop would otherwise use up the memory. */
    private static final int LONGEST_VALUE = 10_000_000;

    private final Function<Expr.Read, Object> variables;
    private final boolean keepsValues;

    public Evaluator(Function<Expr.Read, Object> variables, boolean keepsValues) {
        this.variables = variables;
        this.keepsValues = keepsValues;
    }

    public Object evaluate(Expr expression) {
        if (expression instanceof Expr.Literal literal) {
            return keepsValues ? literal.value() : Values.sortOf(literal.value());
        } else if (expression instanceof Expr.Read read) {
            return variables.apply(read);
        }
        Expr.Operation operation = (Expr.Operation) expression;
        String operator = operation.operator();
        List<Object> operands = new ArrayList<>();
        for (Expr operand : operation.operands()) {
            Object value = evaluate(operand);
            if (value instanceof Boolean truth && operands.isEmpty() && operator.equals(truth ? "||" : "&&")) {
                return truth;
            }
            operands.add(value);
        }
        List<Sort> sorts = operands.stream().map(Values::sortOf).toList();
        Sort result = Operators.result(operator, sorts);
        if (result == null) {
            throw new Failure(Diagnostic.error(Code.PAYLOAD_TYPE, operation.origin(), misuse(operator, sorts)));
        }
        if (!keepsValues || operands.stream().anyMatch(Values::isOpen)) {
            return result == Sort.Basic.UNKNOWN ? Values.Unsorted.DATA : result;
        }
        try {
            return apply(operator, operands);
        } catch (ArithmeticException impossible) {
            String message = impossible.getMessage().contains("overflow")
                    ? "the result does not fit in an int"
                    : impossible.getMessage();
            throw new Failure(Diagnostic.error(Code.EVALUATION, operation.origin(), message));
        }
    }

    private static String misuse(String operator, List<Sort> sorts) {
        return switch (operator) {
            case "{}" -> "a set holds only ints";
            case "[]" -> "a queue holds values of one sort, and no queues";
            default -> "`" + operator + "` cannot be applied to " + Words.and(sorts);
        };
    }

    private static Object apply(String operator, List<Object> operands) {
        if (operator.equals("{}")) {
            return IntSet.of(operands.stream().map(Long.class::cast).toList());
        } else if (operator.equals("[]")) {
            return new Values.Queue(List.copyOf(operands));
        }
        return operands.size() == 1
                ? unary(operator, operands.get(0))
                : binary(operator, operands.get(0), operands.get(1));
    }

    private static Object unary(String operator, Object operand) {
        if (operand instanceof Values.Queue queue) {
            List<Object> elements = queue.elements();
            require(!elements.isEmpty(), "an empty queue has no " + operator);
            return operator.equals("head")
                    ? elements.get(0)
                    : new Values.Queue(List.copyOf(elements.subList(1, elements.size())));
        } else if (operand instanceof Boolean truth) {
            return !truth;
        }
        return operand instanceof Long number ? (Object) Math.negateExact(number) : (Object) (-(Double) operand);
    }

    private static Object binary(String operator, Object left, Object right) {
        if (left instanceof Long one && right instanceof Long other) {
            return onInts(operator, one, other);
        } else if (left instanceof Number one && right instanceof Number other) {
            return onReals(operator, one.doubleValue(), other.doubleValue());
        }
        return switch (operator) {
            case "&&", "||" -> right;
            case "==" -> same(left, right);
            case "!=" -> !same(left, right);
            case "in" -> ((IntSet) right).ranges().contains((Long) left);
            case "-" -> new IntSet(((IntSet) left).ranges().difference(((IntSet) right).ranges()));
            case "+" -> join(left, right);
            default -> onInts(operator, ((String) left).compareTo((String) right), 0);
        };
    }

    private static boolean same(Object left, Object right) {
        return left instanceof TypeName one && right instanceof TypeName other
                ? one.resolved() == other.resolved()
                : left.equals(right);
    }

    private static Object join(Object left, Object right) {
        if (left instanceof IntSet one && right instanceof IntSet other) {
            return new IntSet(one.ranges().union(other.ranges()));
        } else if (left instanceof Values.Queue one && right instanceof Values.Queue other) {
            require(one.elements().size() + other.elements().size() <= LONGEST_VALUE, "this queue grows too long");
            return new Values.Queue(Stream.concat(one.elements().stream(), other.elements().stream())
                    .toList());
        }
        String text = String.valueOf(left) + right;
        require(text.length() <= LONGEST_VALUE, "this string grows too long");
        return text;
    }

    private static Object onInts(String operator, long left, long right) {
        require(right != 0 || !operator.equals("/") && !operator.equals("%"), "division by zero");
        return switch (operator) {
            case "+" -> Math.addExact(left, right);
            case "-" -> Math.subtractExact(left, right);
            case "*" -> Math.multiplyExact(left, right);
            case "/" -> right == -1 ? Math.negateExact(left) : left / right;
            case "%" -> left % right;
            case ".." -> IntSet.range(left, right);
            default -> onReals(operator, Long.compare(left, right), 0);
        };
    }

    private static Object onReals(String operator, double left, double right) {
        require(right != 0 || !operator.equals("/") && !operator.equals("%"), "division by zero");
        return switch (operator) {
            case "+" -> left + right;
            case "-" -> left - right;
            case "*" -> left * right;
            case "/" -> left / right;
            case "%" -> left % right;
            case "==" -> left == right;
            case "!=" -> left != right;
            case "<" -> left < right;
            case "<=" -> left <= right;
            case ">" -> left > right;
            default -> left >= right;
        };
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new ArithmeticException(otherwise);
        }
    }
}
