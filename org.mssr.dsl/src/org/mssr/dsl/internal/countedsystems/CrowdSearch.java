package org.mssr.dsl.internal.countedsystems;

import com.google.common.collect.Iterables;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.dsl.internal.countedsystems.Crowd.Transition;
import org.mssr.dsl.internal.countedsystems.Layout.Seat;
import org.mssr.dsl.internal.counting.Census;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.exploration.Traps;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.graphs.IntList;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.reduction.Verdict;

/** Searches the counted states of one population, nearest first. */
final class CrowdSearch {
    private static final int STATES_BETWEEN_REPORTS = 1024;

    /** A thread in each state that has it: a hub's skeleton, or a member's thread. */
    record Waiter(boolean isHub, int number) {
        static Waiter at(Layout layout, Seat seat) {
            return seat.place() < 0
                    ? new Waiter(true, layout.skeletonAt(seat))
                    : new Waiter(
                            false, layout.colours.get(seat.place()).locals().get(seat.index()));
        }
    }

    /**
     * What may be wrong.
     *
     * @param path the way to it from the start, or empty if there is only a doubt
     * @param moving the threads that go on there
     */
    record Finding(Verdict.Kind kind, Span span, List<Transition> path, Set<Waiter> moving) {}

    final Crowd crowd;
    final Numbering<Census> states = new Numbering<>();
    private final Population population;
    private final IntUnaryOperator thresholds;
    private final Tolerance tolerance;
    private final Transition start;
    private final List<int[]> successors = new ArrayList<>();
    private final IntList parents = new IntList();
    private boolean hasUncertainStep;

    CrowdSearch(Crowd crowd, Population population, int marked, Tolerance tolerance) {
        this.crowd = crowd;
        this.population = population;
        this.tolerance = tolerance;
        this.thresholds = population.isExact() ? colour -> Integer.MAX_VALUE : tolerance.thresholds(crowd, population);
        this.start = crowd.start(population, marked, thresholds);
    }

    /** Those that can be counted on. */
    List<Transition> transitions(int state) {
        return withLosses(state).stream().filter(step -> !step.isLoss()).toList();
    }

    private List<Transition> withLosses(int state) {
        List<Transition> all = crowd.transitions(states.get(state), population, thresholds);
        // Nothing can keep a thread from a decision or tell when it was made, so one goes first. A thread that decides
        // for ever then seems to starve the others, which an exact search must not report. That would not show
        // if an idle thread vanishes or takes a `gone`, so those steps are never put off.
        return population.isExact()
                ? all
                : all.stream()
                        .filter(step ->
                                step.layout().infoAt(step.option().mover()).step() instanceof Step.Decide)
                        .findFirst()
                        .map(first -> all.stream()
                                .filter(step -> step.option()
                                                .mover()
                                                .equals(first.option().mover())
                                        || step.isLoss()
                                        || step.effect().absent() != null)
                                .toList())
                        .orElse(all);
    }

    /** Empty if no real run of the population gets stuck. */
    Optional<Finding> run() {
        Optional<Finding> beyondBound = explore();
        if (beyondBound.filter(finding -> finding.kind == Verdict.Kind.DEADLOCK).isPresent()) {
            return beyondBound;
        }
        boolean hasCycle =
                !Digraphs.onCycles(successors.size(), successors::get).isEmpty();
        List<int[]> traps = hasCycle && population.isExact() ? Traps.of(successors) : List.of();
        Optional<Finding> found = traps.stream()
                .map(this::starvationIn)
                .flatMap(Optional::stream)
                .findFirst()
                .or(() -> beyondBound);
        boolean canAlwaysEnd = !hasCycle || population.isExact() && traps.isEmpty() && !hasUncertainStep;
        return found.isPresent() || canAlwaysEnd ? found : doubt();
    }

    private Optional<Finding> doubt() {
        CrowdStarvation all = new CrowdStarvation(this);
        if (all.canAlwaysEnd()) {
            return Optional.empty();
        }
        Optional<Span> starving = all.doubtfulThread(true);
        for (int size = 0; size < population.counts().size() && starving.isEmpty(); size++) {
            if (population.counts().get(size) != 0) {
                CrowdSearch marked = new CrowdSearch(crowd, population, size, tolerance);
                starving =
                        marked.explore().map(Finding::span).or(() -> new CrowdStarvation(marked).doubtfulThread(false));
            }
        }
        return starving.map(span -> new Finding(Verdict.Kind.STARVATION, span, List.of(), Set.of()));
    }

    /** Stops at a deadlock. Otherwise it gives the first state in which a channel's bound is exceeded. */
    private Optional<Finding> explore() {
        states.add(start.target());
        parents.add(-1);
        Optional<Finding> beyondBound = Optional.empty();
        for (int number = 0; number < states.size(); number++) {
            if (number % STATES_BETWEEN_REPORTS == 0) {
                tolerance.check(states.size());
            }
            tolerance.count();
            Layout layout = crowd.layoutOf(states.get(number));
            if (layout.overflowing != null) {
                int state = number;
                beyondBound =
                        beyondBound.or(() -> finding(Verdict.Kind.UNDECIDED, state, layout.overflowing, Set.of()));
                successors.add(new int[0]);
                continue;
            }
            IntList targets = new IntList();
            for (Transition step : withLosses(number)) {
                hasUncertainStep |= step.isUncertain();
                int target = states.numberOf(step.target());
                if (target == parents.size()) {
                    parents.add(number);
                }
                if (!step.isLoss()) {
                    targets.add(target);
                }
            }
            successors.add(targets.toArray());
            Set<Seat> hanging = targets.size() > 0 ? Set.of() : crowd.notIdle(states.get(number));
            if (!hanging.isEmpty()) {
                return finding(Verdict.Kind.DEADLOCK, number, hanging.iterator().next(), Set.of());
            }
        }
        return beyondBound;
    }

    boolean isEnd(int state) {
        return successors.get(state).length == 0;
    }

    private Optional<Finding> starvationIn(int[] trap) {
        Set<Waiter> moving = new HashSet<>();
        IntStream.of(trap)
                .mapToObj(this::transitions)
                .flatMap(List::stream)
                .forEach(step -> Stream.of(step.option().mover(), step.option().partner())
                        .filter(Objects::nonNull)
                        .forEach(seat -> moving.add(Waiter.at(step.layout(), seat))));
        int first = trap[0];
        Layout layout = crowd.layoutOf(states.get(first));
        return crowd.notIdle(states.get(first)).stream()
                .filter(seat -> !moving.contains(Waiter.at(layout, seat)))
                .findFirst()
                .flatMap(seat -> finding(Verdict.Kind.STARVATION, first, seat, moving));
    }

    private Optional<Finding> finding(Verdict.Kind kind, int state, Seat seat, Set<Waiter> moving) {
        Deque<Transition> path = new ArrayDeque<>();
        for (int at = state; at > 0; at = parents.get(at)) {
            Census target = states.get(at);
            path.addFirst(Iterables.find(
                    withLosses(parents.get(at)), step -> step.target().equals(target)));
        }
        path.addFirst(start);
        Span span = crowd.layoutOf(states.get(state)).infoAt(seat).span();
        return Optional.of(new Finding(kind, span, List.copyOf(path), moving));
    }
}
