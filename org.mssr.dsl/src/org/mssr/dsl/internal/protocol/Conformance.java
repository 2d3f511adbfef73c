package org.mssr.dsl.internal.protocol;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.graphs.Numbering;

/** Compares sorts and local types up to unfolding. */
public final class Conformance {
    private record Goal(View actual, int actualState, View expected, int expectedState, boolean isExact) {}

    private final Numbering<Goal> goals = new Numbering<>();

    private Conformance() {}

    public static boolean same(List<Sort> left, List<Sort> right) {
        Conformance check = new Conformance();
        return left.equals(right) || check.assumeSame(left, right) && check.goalsHold();
    }

    /**
     * Whether an endpoint in {@code state} can be used as one that has the whole of {@code expected}. It can if the two
     * are the same, or if {@code expected} only makes duties of some invitations.
     */
    public static boolean fits(View actual, int state, View expected) {
        Conformance check = new Conformance();
        check.goals.add(new Goal(actual, state, expected, 0, false));
        return check.goalsHold();
    }

    private boolean goalsHold() {
        for (int next = 0; next < goals.size(); next++) {
            if (!holds(goals.get(next))) {
                return false;
            }
        }
        return true;
    }

    private boolean holds(Goal goal) {
        if (goal.actual == goal.expected && goal.actualState == goal.expectedState) {
            return true;
        }
        View.Position actual = goal.actual.state(goal.actualState);
        View.Position expected = goal.expected.state(goal.expectedState);
        boolean stopsAlike = actual.mayStop() == expected.mayStop() || !goal.isExact && actual.mayStop();
        if (goal.actual.dependsOnSize(goal.actualState)
                || actual.kind() != expected.kind()
                || !stopsAlike
                || !actual.byKey().keySet().equals(expected.byKey().keySet())) {
            return false;
        }
        for (View.Transition have : actual.transitions()) {
            View.Transition want = expected.byKey().get(have.key());
            if (!assumeSame(have.signal().sorts(), want.signal().sorts())) {
                return false;
            }
            goals.add(new Goal(goal.actual, have.target(), goal.expected, want.target(), goal.isExact));
        }
        return true;
    }

    private boolean assumeSame(List<Sort> left, List<Sort> right) {
        return left.size() == right.size()
                && IntStream.range(0, left.size()).allMatch(i -> assumeSame(left.get(i), right.get(i)));
    }

    private boolean assumeSame(Sort left, Sort right) {
        if (left.equals(right) || left == Sort.Basic.UNKNOWN || right == Sort.Basic.UNKNOWN) {
            return true;
        }
        if (left instanceof Sort.Shared one && right instanceof Sort.Shared other) {
            return one.protocol().resolved() == other.protocol().resolved();
        }
        if (left instanceof Sort.Channel one && right instanceof Sort.Channel other) {
            Optional<View> oneView = one.view();
            Optional<View> otherView = other.view();
            // A type that is still being projected has no view yet, and must not pass for any other.
            oneView.ifPresent(view -> otherView.ifPresent(its -> goals.add(new Goal(view, 0, its, 0, true))));
            return oneView.isPresent() && otherView.isPresent() && one.isUnreliable() == other.isUnreliable();
        }
        return false;
    }
}
