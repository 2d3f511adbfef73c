package org.mssr.dsl.internal.overtaking;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mssr.dsl.internal.diagnostics.Budget;

/** A breadth-first search that remembers how it came to each of its places. */
final class Search<P, S> {
    private static final int PLACE_COST = 50;

    private record Arrival<P, S>(P from, S step) {}

    private final Map<P, Arrival<P, S>> arrivals = new HashMap<>();
    private final List<P> places = new ArrayList<>();
    private final Budget budget;
    private int next;

    Search(P start, Budget budget) {
        this.budget = budget;
        add(null, null, start);
    }

    void add(P from, S step, P to) {
        budget.spend(1);
        if (arrivals.putIfAbsent(to, new Arrival<>(from, step)) == null) {
            budget.spend(PLACE_COST);
            places.add(to);
        }
    }

    boolean hasNext() {
        return next < places.size();
    }

    P next() {
        return places.get(next++);
    }

    List<P> places() {
        return places;
    }

    List<S> stepsTo(P place) {
        List<S> steps = new ArrayList<>();
        for (Arrival<P, S> arrival = arrivals.get(place); arrival.from != null; arrival = arrivals.get(arrival.from)) {
            steps.add(arrival.step);
        }
        return Lists.reverse(steps);
    }
}
