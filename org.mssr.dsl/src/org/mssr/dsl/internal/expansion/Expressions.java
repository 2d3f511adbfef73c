package org.mssr.dsl.internal.expansion;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.names.StandardLibrary;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.values.Evaluator;
import org.mssr.dsl.internal.values.Expr;
import org.mssr.dsl.internal.values.IntSet;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.internal.values.Values;
import org.mssr.dsl.mssr.Binary;
import org.mssr.dsl.mssr.BoolLiteral;
import org.mssr.dsl.mssr.Constant;
import org.mssr.dsl.mssr.Expression;
import org.mssr.dsl.mssr.FunctionCall;
import org.mssr.dsl.mssr.NameUse;
import org.mssr.dsl.mssr.NamedValue;
import org.mssr.dsl.mssr.NumberLiteral;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.QueueLiteral;
import org.mssr.dsl.mssr.SetLiteral;
import org.mssr.dsl.mssr.StringLiteral;
import org.mssr.dsl.mssr.Unary;
import org.mssr.dsl.mssr.Variable;

/** Translates expressions, and evaluates those that have to be static. A mistake is thrown as a {@link Failure}. */
final class Expressions {
    private static final Evaluator STATIC = new Evaluator(read -> read, true);
    private static final Object IN_PROGRESS = new Object();

    private final Expander expander;
    private final Map<Constant, Object> constants = new HashMap<>();
    final Indices indices;

    /** The sizes for which the constants have been evaluated. */
    private Map<Size, Long> sizes;

    private int depth;

    Expressions(Expander expander) {
        this.expander = expander;
        this.indices = new Indices(expander.sizing, STATIC);
    }

    /** {@code variables} translates the names that are not static. */
    Expr translate(Expression expression, Env env, Function<NameUse, Expr> variables) {
        Origin origin = env.at(expression);
        BiFunction<String, List<Expression>, Expr> operation = (operator, operands) -> new Expr.Operation(
                operator,
                operands.stream()
                        .map(operand -> translate(operand, env, variables))
                        .toList(),
                origin);
        if (expression instanceof NameUse use) {
            return name(use, env, variables);
        } else if (expression instanceof NumberLiteral number) {
            return new Expr.Literal(Literals.number(number.getText(), origin), origin);
        } else if (expression instanceof StringLiteral string) {
            return new Expr.Literal(Literals.string(string.getText()), origin);
        } else if (expression instanceof BoolLiteral bool) {
            return new Expr.Literal(bool.isTruth(), origin);
        } else if (expression instanceof Binary binary) {
            return operation.apply(binary.getOperator(), List.of(binary.getLeft(), binary.getRight()));
        } else if (expression instanceof Unary unary) {
            // The smallest int has no positive twin.
            return unary.getOperator().equals("-") && unary.getOperand() instanceof NumberLiteral number
                    ? new Expr.Literal(Literals.number("-" + number.getText(), origin), origin)
                    : operation.apply(unary.getOperator(), List.of(unary.getOperand()));
        } else if (expression instanceof SetLiteral set) {
            return operation.apply("{}", set.getElements());
        } else if (expression instanceof QueueLiteral queue) {
            return operation.apply("[]", queue.getElements());
        }
        FunctionCall call = (FunctionCall) expression;
        if (!Evaluator.FUNCTIONS.contains(call.getFunction())) {
            throw Failure.known();
        }
        return operation.apply(call.getFunction(), List.of(call.getOperand()));
    }

    private Expr name(NameUse use, Env env, Function<NameUse, Expr> variables) {
        NamedValue target = Expander.resolved(use.getTarget());
        if (target instanceof Variable variable && !Structure.isStatic(variable)) {
            return variables.apply(use);
        } else if (use.getRole() != null) {
            throw new Failure(Diagnostic.error(
                    Code.PAYLOAD_TYPE,
                    env.at(use),
                    "`" + target.getName() + "` is no session, so it has no endpoints"));
        } else if (target instanceof Protocol protocol) {
            return new Expr.Literal(expander.type(protocol), env.at(use));
        } else if (target instanceof Constant constant && StandardLibrary.isEndpointTest(constant)) {
            return new Expr.Literal(env.bindsEndpointSort() ? 1L : 0L, env.at(use));
        }
        return new Expr.Literal(
                target instanceof Constant constant
                        ? valueOf(constant)
                        : indices.current(env.get(target), Locations.of(use)),
                env.at(use));
    }

    Object valueOf(Constant constant) {
        if (constant.isOpen()) {
            return expander.sizing.valueOf(OpenSizes.sizeOf(Expander.resolved(constant), expander.file));
        } else if (constant.getLeast() != null && constant.getValue() == null) {
            return Long.valueOf(Expander.resolved(constant).getLeast());
        } else if (sizes != expander.sizing.values()) {
            sizes = expander.sizing.values();
            constants.clear();
        }
        Object value = constants.putIfAbsent(constant, IN_PROGRESS);
        if (value == IN_PROGRESS) {
            throw new Failure(Diagnostic.error(
                    Code.UNGUARDED_RECURSION,
                    Locations.nameOf(constant),
                    "`" + constant.getName() + "` is defined by itself"));
        } else if (value == null) {
            value = Failure.known();
            try {
                if (++depth > Limit.NESTING.configured()) {
                    throw new Budget.Exhausted(Limit.NESTING, Limit.NESTING.configured());
                }
                value = evaluate(Expander.resolved(constant).getValue(), Env.EMPTY);
            } finally {
                depth--;
                constants.put(constant, value);
            }
        }
        if (value instanceof Failure failure) {
            throw failure;
        }
        return value;
    }

    Object evaluate(Expression expression, Env env) {
        Expr translated = translate(expression, env, use -> {
            throw new Failure(Diagnostic.error(
                            Code.EVALUATION,
                            env.at(use),
                            "`" + use.getTarget().getName() + "` has no value until the program runs")
                    .withHint("only literals, constants, statics and `for` variables can stand here."));
        });
        Object value = expander.sizing.counts() ? indices.evaluate(translated) : STATIC.evaluate(translated);
        // Values are kept for as long as the analysis, so large ones have to count.
        expander.spend(
                value instanceof IntSet set
                        ? set.ranges().asRanges().size() / 4
                        : value instanceof String text ? text.length() / 100 : 0);
        return value;
    }

    boolean truth(Expression expression, Env env) {
        Object value = evaluate(expression, env);
        if (!(value instanceof Boolean truth)) {
            throw mismatch(value, expression, env, "a condition has to be a bool");
        }
        return truth;
    }

    /** As {@link Members#setOf} gives it. */
    Object set(Expression expression, Env env) {
        Object value = evaluate(expression, env);
        if (!Members.isSet(value)) {
            throw mismatch(value, expression, env, "this has to be a set, like `1..N`");
        }
        return value;
    }

    /** {@code index} is null for a role that is no member of a family. */
    RoleId role(String name, Expression index, Env env) {
        if (index == null) {
            return RoleId.of(name);
        }
        Object ofSet = env.get(index);
        Object value = ofSet != null ? ofSet : evaluate(index, env);
        if (value instanceof Size size) {
            throw Unproved.asymmetry(size, Locations.of(index), "this singles out the last member");
        } else if (!(value instanceof Long || value instanceof Member)) {
            throw mismatch(value, index, env, "an index has to be an int");
        }
        return member(name, value, env.at(index));
    }

    static RoleId member(String name, Object value, Origin origin) {
        if (value instanceof Member member) {
            return new RoleId(name, (int) member.index(), member.size());
        }
        long index = (Long) value;
        if (!RoleId.isLegalIndex(index)) {
            throw new Failure(Diagnostic.error(Code.EVALUATION, origin, "an index has to fit in 32 bits"));
        }
        return new RoleId(name, (int) index);
    }

    /** The values of a template's or a state's statics. */
    List<Object> arguments(List<Expression> arguments, List<Variable> statics, Env env) {
        if (arguments.size() != statics.size()) {
            throw Failure.known();
        }
        List<Object> values = new ArrayList<>();
        for (Expression argument : arguments) {
            Object value = evaluate(argument, env);
            if (!(value instanceof Long || value instanceof IntSet || Indices.sizeOf(value) != null)) {
                throw mismatch(value, argument, env, "a static has to be an int or a set");
            }
            values.add(value);
        }
        return values;
    }

    private static Failure mismatch(Object value, Expression expression, Env env, String requirement) {
        return new Failure(Diagnostic.error(
                Code.PAYLOAD_TYPE, env.at(expression), requirement + ", but this is " + Values.quote(value)));
    }
}
