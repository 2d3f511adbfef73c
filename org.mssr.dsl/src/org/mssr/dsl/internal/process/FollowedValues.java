package org.mssr.dsl.internal.process;

import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.values.Expr;

/** Which data a call keeps as values. Of all other data it keeps the sort, and an {@code if} on that takes either arm. */
public interface FollowedValues {
    /** Whether this argument, payload, condition or right-hand side is worked out. */
    boolean follows(Expr expression);

    /** Whether a variable keeps the value that it receives. */
    boolean follows(int slot);

    /** The same for a call that this one makes. */
    FollowedValues inside(Step.Invoke call);

    /** Only the values that can reach a condition, so that no other value tells two states apart. */
    static FollowedValues reachingConditions(Definition system, Budget budget) {
        return ValueFlow.of(system, budget);
    }

    /** The two answers that need no analysis. */
    enum Uniform implements FollowedValues {
        NONE,
        ALL;

        @Override
        public boolean follows(Expr expression) {
            return this == ALL;
        }

        @Override
        public boolean follows(int slot) {
            return this == ALL;
        }

        @Override
        public FollowedValues inside(Step.Invoke call) {
            return this;
        }
    }
}
