package org.mssr.dsl.internal.countedsystems;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.countedsystems.Layout.Effect;
import org.mssr.dsl.internal.countedsystems.Layout.Option;
import org.mssr.dsl.internal.countedsystems.Layout.Seat;
import org.mssr.dsl.internal.counting.Census;
import org.mssr.dsl.internal.counting.Flux;
import org.mssr.dsl.internal.counting.Sample;
import org.mssr.dsl.internal.graphs.IntList;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.FollowedValues;
import org.mssr.dsl.internal.reduction.Idleness;
import org.mssr.dsl.internal.reduction.Reduction;
import org.mssr.dsl.internal.values.Member;

/**
 * The states of a system with its members counted. A thread that concerns one member only is part of that member's
 * colour. Any other is a <em>hub</em>: the control lists their skeletons, and a colour has the member's trait in each.
 */
final class Crowd {
    /** {@code isMarked} singles out one member, whom a search for starvation follows. */
    record Colour(int size, boolean isMarked, List<Integer> hubTraits, List<Integer> locals) {}

    /** One step. {@code counts} go with the effect's colours. */
    record Transition(Layout layout, Option option, Effect effect, int[] counts, Census target) {
        Flux flux() {
            return Flux.of(option.picked(), effect.colours(), counts, target);
        }

        /** Whether it is only one of several, of which a real run has no choice. */
        boolean isUncertain() {
            return effect.isOpen() || isPick();
        }

        boolean isPick() {
            return option.chosen() >= 0 && effect.absent() == null;
        }

        /** Whether a thread vanishes. That leads to more states, but frees nobody who is stuck. */
        boolean isLoss() {
            return effect.arm() == Reduction.VANISH;
        }

        /** What tells it from the other steps of its option. The number of a {@code gone} branch would change with the sample. */
        Object way() {
            return effect.absent() != null ? effect.absent() : effect.arm();
        }
    }

    final Scenes scenes;
    final Numbering<List<Integer>> controls = new Numbering<>();
    final Numbering<Colour> colours = new Numbering<>();
    private final Stage stage;
    private final Map<Census, Layout> layouts = new HashMap<>();
    private final Map<Census, Set<Seat>> hanging = new HashMap<>();

    Crowd(SampledProgram program, FollowedValues followed) {
        this.stage = new Stage(program, followed);
        this.scenes = new Scenes(stage);
    }

    Layout layoutOf(Census state) {
        return layouts.computeIfAbsent(new Census(state.control, state.colours, new int[state.colours.length]), key -> {
            stage.program.budget().spend(state.colours.length);
            return new Layout(
                    this,
                    controls.get(state.control),
                    IntStream.of(state.colours).mapToObj(colours::get).toList());
        });
    }

    /** {@code marked} is the size of which one member is marked, or negative. */
    Transition start(Population population, int marked, IntUnaryOperator thresholds) {
        List<Colour> first = new ArrayList<>();
        IntList counts = new IntList();
        for (int size = 0; size < population.counts().size(); size++) {
            int count = population.counts().get(size);
            first.add(new Colour(size, false, List.of(), List.of()));
            counts.add(size == marked ? count - Integer.signum(count) : count);
        }
        if (marked >= 0) {
            first.add(new Colour(marked, true, List.of(), List.of()));
            counts.add(1);
        }
        Layout layout = new Layout(this, List.of(), first);
        Option option = new Option(null, null, new int[0], -1, -1, -1);
        Effect effect = layout.workOut(
                        option,
                        IntStream.of(counts.toArray())
                                .map(count -> count < 0 ? 1 - count : count)
                                .toArray())
                .get(0);
        return new Transition(
                layout,
                option,
                effect,
                counts.toArray(),
                Census.of(effect.control(), effect.colours(), counts.toArray(), thresholds));
    }

    List<Transition> transitions(Census state, Population population, IntUnaryOperator thresholds) {
        Layout layout = layoutOf(state);
        List<Transition> transitions = new ArrayList<>();
        boolean isExact = population.isExact();
        for (int number = 0; number < layout.options.size(); number++) {
            Option option = layout.options.get(number);
            int[] picked = option.picked();
            if (picked.length == 2 && picked[0] == picked[1] && state.counts[picked[0]] == 1) {
                continue;
            }
            for (int[] rest : Census.without(state.counts, picked, stage.program.many())) {
                int[] counts = Arrays.copyOf(rest, rest.length + picked.length);
                Arrays.fill(counts, rest.length, counts.length, 1);
                if (!isExact && !population.allows(layout.partSizes.get(number), counts)) {
                    continue;
                }
                for (Effect effect : layout.effectsOf(number, counts)) {
                    Census target = Census.of(effect.control(), effect.colours(), counts, thresholds);
                    transitions.add(new Transition(layout, option, effect, counts, target));
                }
            }
        }
        return transitions;
    }

    /** The threads of a state that are not idle if they never move again. */
    Set<Seat> notIdle(Census state) {
        Layout layout = layoutOf(state);
        int[] sizes = layout.colours.stream().mapToInt(Colour::size).toArray();
        int[] counts = Population.sampleCounts(sizes, state.counts, stage.program.many());
        return hanging.computeIfAbsent(new Census(state.control, state.colours, counts), key -> {
            Sample sample = Population.sampleOf(stage.program.sizes(), sizes, counts);
            return stage.program.with(sample.sizes(), () -> notIdle(layout, sample));
        });
    }

    private Set<Seat> notIdle(Layout layout, Sample sample) {
        List<Seat> seats = new ArrayList<>();
        List<Idleness.Facts> threads = new ArrayList<>();
        for (Seat seat : layout.seats) {
            for (Member own :
                    seat.place() < 0 ? Collections.<Member>singletonList(null) : sample.membersOf(seat.place())) {
                stage.program.budget().spend(sample.classCount());
                Actor actor = stage.cast(
                        layout.skeletonAt(seat),
                        sample,
                        member -> layout.traitIn(seat, layout.colours.get(sample.classOf(member)), member.equals(own)));
                seats.add(seat);
                threads.add(Idleness.Facts.of(actor.state()));
            }
        }
        List<Idleness.Status> statuses = Idleness.of(threads, threads);
        return IntStream.range(0, seats.size())
                .filter(thread -> statuses.get(thread) != Idleness.Status.IDLE)
                .mapToObj(seats::get)
                .collect(Collectors.toSet());
    }
}
