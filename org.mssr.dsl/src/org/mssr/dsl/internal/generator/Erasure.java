package org.mssr.dsl.internal.generator;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.generator.Shapes.Branch;
import org.mssr.dsl.internal.generator.Shapes.Message;
import org.mssr.dsl.internal.generator.Shapes.Shape;
import org.mssr.dsl.internal.graphs.IntList;
import org.mssr.dsl.internal.graphs.Partition;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.View;

/**
 * Merges the states of a family's members, and of a role that talks to a family, when they differ only in indices. Each
 * merged state becomes one Java class. The runtime's table keeps the exact state.
 */
final class Erasure {
    /** {@code needsIndex} says that a send has several members to pick from. */
    private record Outcome(List<Sort> sorts, int target, boolean needsIndex) {}

    private record Behaviour(View.Kind kind, boolean isRace, Map<Message, Outcome> moves) {}

    private final List<View.Position> states = new ArrayList<>();
    private final IntList offsets = new IntList();
    private final Map<RoleId, Integer> starts = new LinkedHashMap<>();
    private final Map<RoleId, View> members;
    private final int[] blocks;
    private final IntList samples = new IntList();

    Erasure(Map<RoleId, View> members) {
        this.members = members;
        members.forEach((member, view) -> {
            starts.put(member, states.size());
            view.states().forEach(state -> offsets.add(starts.get(member)));
            states.addAll(view.states());
        });
        blocks = Partition.coarsest(
                states.size(),
                state -> Arrays.stream(states.get(state).targets())
                        .map(target -> target + offsets.get(state))
                        .toArray(),
                (state, now) -> new Behaviour(
                        states.get(state).kind(), states.get(state).isRace(), moves(state, now)));
        for (int state = 0; state < blocks.length; state++) {
            if (blocks[state] == samples.size()) {
                samples.add(state);
            }
        }
    }

    Shapes shapes() {
        Map<RoleId, int[]> shapeOf = new LinkedHashMap<>();
        starts.forEach((member, start) -> shapeOf.put(
                member,
                Arrays.copyOfRange(
                        blocks, start, start + members.get(member).states().size())));
        return new Shapes(
                IntStream.range(0, samples.size())
                        .mapToObj(block -> shape(samples.get(block)))
                        .toList(),
                shapeOf);
    }

    private Shape shape(int sample) {
        View.Position state = states.get(sample);
        Map<Message, View.Transition> transitions = new HashMap<>();
        for (View.Transition transition : state.transitions()) {
            RoleId peer = transition.peer();
            transitions.putIfAbsent(new Message(peer.name(), transition.label(), null, false), transition);
            transitions.put(new Message(peer.name(), transition.label(), peer.index(), false), transition);
        }
        Map<Message, Branch> branches = new LinkedHashMap<>();
        moves(sample, blocks).forEach((message, outcome) -> {
            View.Transition transition = transitions.get(message);
            branches.put(
                    message,
                    new Branch(
                            transition.signal(),
                            transition.peer().isMember(),
                            outcome.needsIndex,
                            new TreeSet<>(Set.of(outcome.target))));
        });
        return new Shape(state.kind(), state.isRace(), state.name(), state.domain(), branches, Map.of());
    }

    private Map<Message, Outcome> moves(int state, int[] now) {
        View.Position position = states.get(state);
        Map<Message, Map<Integer, Outcome>> alike = new LinkedHashMap<>();
        for (View.Transition transition : position.transitions()) {
            alike.computeIfAbsent(
                            new Message(transition.peer().name(), transition.label(), null, false),
                            key -> new LinkedHashMap<>())
                    .put(
                            transition.peer().index(),
                            new Outcome(
                                    transition.signal().sorts(), now[offsets.get(state) + transition.target()], false));
        }
        Map<Message, Outcome> moves = new LinkedHashMap<>();
        alike.forEach((message, byIndex) -> {
            Outcome first = byIndex.values().iterator().next();
            if (byIndex.values().stream().allMatch(first::equals)) {
                moves.put(
                        message,
                        new Outcome(
                                first.sorts, first.target, position.kind() == View.Kind.SEND && byIndex.size() > 1));
            } else {
                byIndex.forEach((index, outcome) ->
                        moves.put(new Message(message.peer(), message.label(), index, false), outcome));
            }
        });
        return moves;
    }
}
