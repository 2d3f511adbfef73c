package org.mssr.dsl.internal.protocol;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.graphs.Numbering;

/** Compares sorts and local types up to unfolding. */
public final class Conformance {
    /** What an actual type has to be to the expected one. Each allows more than the one before. */
    private enum Relation {
        SAME,
        FITS,
        SUBTYPE
    }

    private record Goal(View actual, int actualState, View expected, int expectedState, Relation relation) {}

    private final Numbering<Goal> goals = new Numbering<>();

    private Conformance() {}

    public static boolean same(List<Sort> left, List<Sort> right) {
        Conformance check = new Conformance();
        return left.equals(right) || check.assume(left, right, Relation.SAME) && check.goalsHold();
    }

    /**
     * As {@link #isSubtype}, for generated Java. There a payload has one class, and a role that ends early would never
     * be closed.
     */
    public static boolean fits(View actual, int state, View expected) {
        return shows(new Goal(actual, state, expected, 0, Relation.FITS));
    }

    /** Whether all that a process may do with the whole of {@code expected} is right for an endpoint in {@code state}. */
    public static boolean isSubtype(View actual, int state, View expected) {
        return shows(new Goal(actual, state, expected, 0, Relation.SUBTYPE));
    }

    private static boolean shows(Goal goal) {
        Conformance check = new Conformance();
        check.goals.add(goal);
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
        boolean stopsAlike =
                actual.mayStop() == expected.mayStop() || goal.relation != Relation.SAME && actual.mayStop();
        boolean areAlike = actual.kind() == expected.kind()
                && actual.byKey().keySet().equals(expected.byKey().keySet());
        boolean mayDiffer =
                goal.relation == Relation.SUBTYPE || goal.relation == Relation.FITS && expected.kind() != View.Kind.END;
        if (goal.actual.dependsOnSize(goal.actualState)
                || !stopsAlike
                || !(areAlike || mayDiffer && isCovered(actual, expected))) {
            return false;
        }
        Relation ofPayloads = goal.relation == Relation.SUBTYPE ? Relation.SUBTYPE : Relation.SAME;
        for (View.Transition have : actual.transitions()) {
            View.Transition want = expected.byKey().get(have.key());
            if (want != null) {
                // What the holder sends goes the other way: it has to be right for the actual receiver.
                boolean sends = actual.kind() == View.Kind.SEND;
                if (!assume(
                        (sends ? want : have).signal().sorts(),
                        (sends ? have : want).signal().sorts(),
                        ofPayloads)) {
                    return false;
                }
                goals.add(new Goal(goal.actual, have.target(), goal.expected, want.target(), goal.relation));
            }
        }
        return true;
    }

    /**
     * The holder may send less and be ready for more. As in typing, only a plain choice can have extra branches, and only from
     * its sender: any other could take a message that is meant for later.
     */
    private static boolean isCovered(View.Position actual, View.Position expected) {
        Set<View.Key> have = actual.byKey().keySet();
        Set<View.Key> want = expected.byKey().keySet();
        return switch (actual.kind()) {
            case END -> false;
            case SEND -> expected.kind() != View.Kind.RECEIVE && have.containsAll(want);
            case RECEIVE ->
                expected.kind() == View.Kind.RECEIVE
                        && !actual.isRace()
                        && want.containsAll(have)
                        && want.stream()
                                .allMatch(
                                        key -> key.peer().equals(actual.first().peer()));
        };
    }

    private boolean assume(List<Sort> left, List<Sort> right, Relation relation) {
        return left.size() == right.size()
                && IntStream.range(0, left.size()).allMatch(i -> assume(left.get(i), right.get(i), relation));
    }

    private boolean assume(Sort left, Sort right, Relation relation) {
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
            oneView.ifPresent(view -> otherView.ifPresent(its -> goals.add(new Goal(view, 0, its, 0, relation))));
            return oneView.isPresent() && otherView.isPresent() && one.isUnreliable() == other.isUnreliable();
        }
        return false;
    }
}
