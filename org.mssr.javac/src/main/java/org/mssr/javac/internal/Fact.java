package org.mssr.javac.internal;

import com.sun.source.tree.Tree;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;

/**
 * What has become of one state on some of the paths to a point.
 *
 * @param holders the variables, {@link Slot}s and unfinished expressions that have it there
 * @param endpoint where its role came into the method. All states that follow from it share this.
 * @param isOurs whether nobody but this method can close that endpoint
 * @param isExcused whether an exception has come between, after which closing the endpoint is enough
 * @param origin where the state was obtained
 * @param site where it was used, closed or dropped. Facts that differ only in these two places are merged.
 */
record Fact(
        Set<Object> holders,
        Status status,
        List<Option> options,
        Object endpoint,
        boolean isOurs,
        boolean isExcused,
        Tree origin,
        Tree site) {

    /** How far a state has got. */
    enum Status {
        /** Unused, and nobody else will use it. */
        OWED,
        /** It may be used, or left to somebody else. */
        FREE,
        /** The same, because its paths could not be told apart. Nothing is owed on the other paths either. */
        DOUBTFUL,
        USED,
        CLOSED,
        /** Nothing holds it any more, so its endpoint has to be closed. */
        DROPPED
    }

    /** Is on every path, and so stands for the point being reachable. */
    static final Fact REACHED = new Fact(Set.of(), Status.FREE, List.of(), "", false, false, null, null);

    static Fact of(Object holder, Status status, List<Option> options, Object endpoint, boolean isOurs, Tree origin) {
        return new Fact(Set.of(holder), status, options, endpoint, isOurs, false, origin, null);
    }

    boolean isIn(Object holder) {
        return holder != null && holders.contains(holder);
    }

    boolean isSpent() {
        return status == Status.USED || status == Status.CLOSED;
    }

    Fact with(Status next) {
        return with(next, site);
    }

    Fact with(Status next, Tree at) {
        return new Fact(holders, next, options, endpoint, isOurs, isExcused, origin, at);
    }

    Fact heldBy(Set<Object> others) {
        return new Fact(others, status, options, endpoint, isOurs, isExcused, origin, site);
    }

    Fact alsoIn(Object holder) {
        Set<Object> more = new HashSet<>(holders);
        more.add(holder);
        return heldBy(more);
    }

    /** Null if there are none. */
    Fact among(List<Option> fewer) {
        return fewer.isEmpty() ? null : new Fact(holders, status, fewer, endpoint, isOurs, isExcused, origin, site);
    }

    /** Once somebody else may close its endpoint. Null if that settles it. */
    Fact shared() {
        return status == Status.DROPPED
                ? null
                : new Fact(holders, status, options, endpoint, false, isExcused, origin, site);
    }

    Fact excused() {
        return new Fact(holders, status, options, endpoint, isOurs, true, origin, site);
    }

    /** With nothing owed. Null if nothing else is left of it. */
    Fact waived() {
        return status == Status.DROPPED ? null : status == Status.OWED ? with(Status.FREE) : this;
    }

    /**
     * The option that owes most, or null if the role has finished. Of the states that one call can lead to, the user
     * may know which it is, so the one that owes least counts unless {@code isUnseen}.
     */
    Option debtor(boolean isUnseen) {
        Option most = Option.ABSENT;
        for (Option option : options) {
            Option least = option;
            for (Option other : options) {
                if (!isUnseen
                        && other != Option.ABSENT
                        && other.message == option.message
                        && other.duty.compareTo(least.duty) < 0) {
                    least = other;
                }
            }
            most = least.duty.compareTo(most.duty) > 0 ? least : most;
        }
        return most == Option.ABSENT ? null : most;
    }

    /** Whether closing its endpoint without a word would fail the others. */
    boolean mustAct() {
        Option debtor = debtor(false);
        return debtor != null && debtor.duty == Option.Duty.MUST_ACT && !isExcused && !debtor.isServed();
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Fact fact
                && status == fact.status
                && isOurs == fact.isOurs
                && isExcused == fact.isExcused
                && endpoint.equals(fact.endpoint)
                && holders.equals(fact.holders)
                && options.equals(fact.options);
    }

    @Override
    public int hashCode() {
        return Objects.hash(holders, status, endpoint);
    }
}
