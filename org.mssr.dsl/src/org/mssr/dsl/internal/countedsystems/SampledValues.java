package org.mssr.dsl.internal.countedsystems;

import java.util.HashSet;
import java.util.Set;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.FollowedValues;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.values.Expr;

/** The values that can reach a condition, by where they stand in the source, since each sample has its own expansion. */
final class SampledValues implements FollowedValues {
    private record Call(Definition definition, FollowedValues followed) {}

    private final Set<Span> expressions = new HashSet<>();

    /** Following fewer values is safe, so one small expansion is enough to find them. */
    SampledValues(Definition system, Budget budget) {
        Numbering<Call> calls = new Numbering<>();
        calls.add(new Call(system, FollowedValues.reachingConditions(system, budget)));
        for (int next = 0; next < calls.size(); next++) {
            Call call = calls.get(next);
            call.definition
                    .calls()
                    .forEach(invoke -> calls.add(new Call(invoke.callee(), call.followed.inside(invoke))));
            call.definition.steps().stream()
                    .flatMap(step -> step.expressions().stream())
                    .filter(call.followed::follows)
                    .forEach(expression -> expressions.add(expression.origin().span()));
        }
    }

    @Override
    public boolean follows(Expr expression) {
        return expressions.contains(expression.origin().span());
    }

    @Override
    public boolean follows(int slot) {
        return true;
    }

    @Override
    public FollowedValues inside(Step.Invoke call) {
        return this;
    }
}
