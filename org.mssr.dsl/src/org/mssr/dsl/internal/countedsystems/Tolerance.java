package org.mssr.dsl.internal.countedsystems;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntUnaryOperator;
import org.mssr.dsl.internal.counting.Census;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.exploration.Exploration;
import org.mssr.dsl.internal.graphs.IntList;

/** How far the searches of one system count each class, and how many states they may visit. */
final class Tolerance {
    /** A counted state takes several times the room of a plain one. */
    private static final int STATE_WEIGHT = 4;

    private final Exploration.Options options;
    private final Map<List<Object>, Integer> bounded = new HashMap<>();
    private int usual;
    private long visited;

    Tolerance(int many, Exploration.Options options) {
        this.usual = many;
        this.options = options;
    }

    long visited() {
        return visited;
    }

    void count() {
        visited++;
    }

    /** {@code stored} is the number of states that the current search keeps. */
    void check(int stored) {
        options.onProgress().accept(visited);
        if ((long) STATE_WEIGHT * stored > options.maxStates() || visited > options.maxStates()) {
            giveUp();
        }
    }

    void giveUp() {
        throw new Budget.Exhausted(Limit.STATES, options.maxStates());
    }

    private static List<Object> kindOf(Crowd.Colour colour) {
        return List.of(colour.size(), colour.locals());
    }

    IntUnaryOperator thresholds(Crowd crowd, Population population) {
        IntList known = new IntList();
        return number -> {
            while (known.size() <= number) {
                Crowd.Colour colour = crowd.colours.get(known.size());
                known.add(
                        population.threshold(colour.size(), Math.max(usual, bounded.getOrDefault(kindOf(colour), 0))));
            }
            return known.get(number);
        };
    }

    /**
     * A class that stayed well below the population in an exact search is probably bounded, like the holders of a
     * semaphore. From now on it is counted exactly up to that bound. A wrong guess costs states, and nothing else.
     */
    void learnFrom(CrowdSearch exact, Population population, boolean raisesAll) {
        Map<Integer, Integer> most = new HashMap<>();
        for (Census state : exact.states.values()) {
            for (int place = 0; place < state.colours.length; place++) {
                most.merge(state.colours[place], state.counts[place], Math::max);
            }
        }
        Map<List<Object>, Integer> highest = new HashMap<>();
        most.forEach((number, count) -> {
            Crowd.Colour colour = exact.crowd.colours.get(number);
            if (4 * count <= 3 * population.counts().get(colour.size())) {
                highest.merge(kindOf(colour), count + 1, Math::max);
            }
        });
        bounded.clear();
        bounded.putAll(highest);
        usual += raisesAll ? 1 : 0;
    }
}
