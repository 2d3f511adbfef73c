package org.mssr.dsl.internal.generator;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.generator.Shapes.Branch;
import org.mssr.dsl.internal.generator.Shapes.Message;
import org.mssr.dsl.internal.generator.Shapes.Shape;
import org.mssr.dsl.internal.protocol.CountedView;
import org.mssr.dsl.internal.protocol.CountedView.Move;
import org.mssr.dsl.internal.protocol.CountedView.SetPart;
import org.mssr.dsl.internal.protocol.CountedView.State;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.View;

/**
 * Merges the states of counted views that differ only in how many members are where. States share a class if they stand
 * at one place of the source, or if the same history leads to both and they are about the same messages. A class
 * receives whatever any of its states does, and sends only what each of them does. The exception is an invitation, which
 * can always turn out to be void.
 */
final class CountedShapes {
    /** A state within a message from a set, and whether a member has turned out to be gone. */
    private record Progress(int state, Move telling) {}

    private final List<State> states = new ArrayList<>();
    private final List<Integer> offsets = new ArrayList<>();
    private final Set<String> unreliable;

    /** Each state's leader is the first of its class, and has the class's shape. Targets are states until the end. */
    private final int[] leaders;

    private final Shape[] shapes;

    private CountedShapes(List<CountedView> views, Set<String> unreliable) {
        this.unreliable = unreliable;
        for (CountedView view : views) {
            offsets.addAll(Collections.nCopies(view.states().size(), states.size()));
            states.addAll(view.states());
        }
        leaders = IntStream.range(0, states.size()).toArray();
        shapes = new Shape[states.size()];
    }

    static Shapes of(List<CountedView> views, Set<String> unreliable) {
        CountedShapes merger = new CountedShapes(views, unreliable);
        merger.merge(views);
        return merger.result(views);
    }

    private void merge(List<CountedView> views) {
        List<Integer> visible = IntStream.range(0, states.size())
                .filter(state -> !TableViews.isWithinSet(states.get(state)))
                .boxed()
                .toList();
        visible.forEach(state -> shapes[state] = shapeOf(state));
        mergeBy(
                visible,
                state -> state.moves().stream()
                        .map(move -> move.signal().origin().span())
                        .collect(Collectors.toSet()));
        mergeBy(visible, state -> state.places().isEmpty() ? null : state.places());
        mergeBy(visible, state -> state.isRace() && state.kind() == View.Kind.RECEIVE ? state.name() : null);
        int offset = 0;
        for (CountedView view : views) {
            int first = offset;
            mergeAlike(view.starts().stream().map(start -> start + first).toList());
            offset += view.states().size();
        }
        for (boolean hasMerged = true; hasMerged; ) {
            hasMerged = false;
            for (int state : visible) {
                for (Branch branch :
                        leaders[state] == state ? shapes[state].branches().values() : List.<Branch>of()) {
                    hasMerged |= mergeAlike(branch.targets());
                }
            }
        }
    }

    private Shape shapeOf(int number) {
        State state = states.get(number);
        Map<Message, Branch> branches = new LinkedHashMap<>();
        Deque<Progress> open = new ArrayDeque<>();
        for (Move move : state.moves()) {
            move.outcomes().forEach(outcome -> open.add(new Progress(offsets.get(number) + outcome.target(), move)));
        }
        Set<List<Object>> seen = new HashSet<>();
        while (!open.isEmpty()) {
            Progress progress = open.remove();
            Move telling = progress.telling;
            if (!TableViews.isWithinSet(states.get(progress.state))) {
                branches.merge(messageOf(telling), branchOf(state, telling, progress.state), CountedShapes::both);
            } else if (seen.add(List.of(progress.state, messageOf(telling)))) {
                leaders[progress.state] = number;
                for (Move later : states.get(progress.state).moves()) {
                    later.outcomes()
                            .forEach(outcome -> open.add(new Progress(
                                    offsets.get(number) + outcome.target(), isGone(later) ? later : telling)));
                }
            }
        }
        Map<String, Boolean> statics = new TreeMap<>();
        state.statics().forEach((name, known) -> statics.put(name, known.isIndex()));
        return new Shape(state.kind(), state.isRace(), state.name(), state.domain(), branches, statics);
    }

    private boolean isGone(Move move) {
        return move.signal().label().equals("gone")
                && unreliable.contains(move.signal().sender().name());
    }

    private static Message messageOf(Move move) {
        return new Message(move.peer().name(), move.signal().label(), null, move.part() != SetPart.NONE);
    }

    private static Branch branchOf(State state, Move move, int target) {
        boolean isCounted = move.cell() != CountedView.NO_CELL;
        boolean needsIndex = move.part() == SetPart.NONE
                && move.among().isEmpty()
                && (isCounted && state.cells().get(move.cell()).count() > 1
                        || state.moves().stream()
                                .anyMatch(other ->
                                        other != move && messageOf(other).equals(messageOf(move))));
        return new Branch(
                move.signal(), isCounted || move.peer().isMember(), needsIndex, new TreeSet<>(Set.of(target)));
    }

    private static Branch both(Branch one, Branch other) {
        SortedSet<Integer> targets = new TreeSet<>(one.targets());
        targets.addAll(other.targets());
        return new Branch(
                one.signal(),
                one.isWithMember() || other.isWithMember(),
                one.needsIndex() || other.needsIndex(),
                targets);
    }

    private int leader(int state) {
        while (leaders[state] != state) {
            leaders[state] = leaders[leaders[state]];
            state = leaders[state];
        }
        return state;
    }

    /** A state whose key is null is left alone. */
    private void mergeBy(List<Integer> visible, Function<State, Object> key) {
        Map<Object, List<Integer>> earlier = new HashMap<>();
        for (int state : visible) {
            Object its = key.apply(states.get(state));
            if (its != null) {
                List<Integer> others = earlier.computeIfAbsent(its, same -> new ArrayList<>());
                if (others.stream().noneMatch(other -> join(other, state, false))) {
                    others.add(state);
                }
            }
        }
    }

    /** Whether any of the states, to which one history leads, have been merged. */
    private boolean mergeAlike(Collection<Integer> alternatives) {
        List<Integer> classes =
                alternatives.stream().map(this::leader).distinct().toList();
        boolean hasMerged = false;
        for (int one : classes) {
            for (int other : classes) {
                hasMerged |= leader(one) != leader(other)
                        && areAlike(shapes[leader(one)], shapes[leader(other)])
                        && join(one, other, true);
            }
        }
        return hasMerged;
    }

    private static boolean areAlike(Shape one, Shape other) {
        boolean areTwoRaces = one.kind() == View.Kind.RECEIVE
                && one.isRace()
                && other.isRace()
                && one.name() != null
                && other.name() != null
                && !one.name().equals(other.name());
        return !areTwoRaces
                && !Collections.disjoint(
                        one.branches().keySet(), other.branches().keySet());
    }

    /** Whether the two are now in one class. */
    private boolean join(int state, int otherState, boolean hasOneHistory) {
        int first = Math.min(leader(state), leader(otherState));
        int second = Math.max(leader(state), leader(otherState));
        Shape one = shapes[first];
        Shape other = shapes[second];
        if (first == second || !canShare(one, other, hasOneHistory)) {
            return first == second;
        }
        Map<Message, Branch> branches = new LinkedHashMap<>(one.branches());
        other.branches().forEach((message, branch) -> branches.merge(message, branch, CountedShapes::both));
        Map<String, Boolean> statics = new TreeMap<>(one.statics());
        statics.entrySet().retainAll(other.statics().entrySet());
        shapes[first] = new Shape(
                one.kind(),
                one.kind() == View.Kind.SEND ? one.isRace() && other.isRace() : one.isRace() || other.isRace(),
                one.name() == null ? other.name() : one.name(),
                one.domain() == null ? other.domain() : one.domain(),
                branches,
                statics);
        leaders[second] = first;
        return true;
    }

    private static boolean canShare(Shape one, Shape other, boolean hasOneHistory) {
        boolean areInvitations = hasOneHistory && one.isRace() && other.isRace();
        return one.kind() == other.kind()
                && (one.kind() != View.Kind.SEND
                        || areInvitations
                        || one.branches().keySet().equals(other.branches().keySet()))
                && one.branches().entrySet().stream()
                        .allMatch(entry -> Objects.equals(
                                entry.getValue().signal().sorts(),
                                other.branches()
                                        .getOrDefault(entry.getKey(), entry.getValue())
                                        .signal()
                                        .sorts()));
    }

    private Shapes result(List<CountedView> views) {
        List<Integer> classes = IntStream.range(0, leaders.length)
                .filter(state -> leaders[state] == state && shapes[state] != null)
                .boxed()
                .toList();
        int[] numbers = IntStream.range(0, leaders.length)
                .map(state -> Collections.binarySearch(classes, leader(state)))
                .toArray();
        Map<RoleId, int[]> shapeOf = new LinkedHashMap<>();
        int offset = 0;
        for (CountedView view : views) {
            shapeOf.put(
                    view.role(),
                    Arrays.copyOfRange(numbers, offset, offset + view.states().size()));
            offset += view.states().size();
        }
        return new Shapes(
                classes.stream().map(state -> finished(shapes[state], numbers)).toList(), shapeOf);
    }

    /** With shapes for targets, and its branches in the order of the source. */
    private static Shape finished(Shape shape, int[] numbers) {
        Map<Message, Branch> branches = new LinkedHashMap<>();
        shape.branches().entrySet().stream()
                .sorted(Comparator.comparingInt(
                        entry -> entry.getValue().signal().origin().span().start()))
                .forEach(entry -> {
                    Branch branch = entry.getValue();
                    SortedSet<Integer> targets = new TreeSet<>();
                    branch.targets().forEach(state -> targets.add(numbers[state]));
                    branches.put(
                            entry.getKey(),
                            new Branch(branch.signal(), branch.isWithMember(), branch.needsIndex(), targets));
                });
        return new Shape(shape.kind(), shape.isRace(), shape.name(), shape.domain(), branches, shape.statics());
    }
}
