package org.mssr.dsl.internal.countedsystems;

import com.google.common.collect.Iterables;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.counting.Census;
import org.mssr.dsl.internal.counting.Sample;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.FollowedValues;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.typing.ThreadState;
import org.mssr.dsl.internal.typing.Typing;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Members;

/** Session typing at every size: takes each thread on its own through all that its views allow, with its members counted. */
public final class CountedTyping {
    private static final int STEP_COST = 100;
    private static final int LARGEST_COUNTER = 200;

    private final SampledProgram program;
    private final Stage stage;
    private final Population population;
    private final CountedByTypes byTypes;
    private final int sizeCount;

    /** A control is a skeleton, and a colour is a trait and a size. */
    private final Numbering<Census> stops = new Numbering<>();

    /** The ints that statics have held. One that counts members grows without end until {@code many} is above its bound. */
    private final Set<Long> numbers = new HashSet<>();

    private final long mostNumbers;

    private CountedTyping(Stage stage, Population population, CountedByTypes byTypes, long mostNumbers) {
        this.mostNumbers = mostNumbers;
        this.byTypes = byTypes;
        this.program = stage.program;
        this.stage = stage;
        this.population = population;
        this.sizeCount = program.sizes().size();
    }

    /**
     * What typing shows on the way.
     *
     * @param isFree whether a system cannot get stuck if each message is a rendezvous
     * @param toleratesBuffers whether it is free with its buffers if it is free without them
     */
    public record Result(boolean isFree, boolean toleratesBuffers) {}

    /** Throws {@link Unproved} unless the program is well typed at every size. */
    public static Result check(SampledProgram program) {
        Stage stage = new Stage(program, FollowedValues.Uniform.NONE);
        CountedByTypes byTypes = new CountedByTypes();
        long withFew = program.with(program.few(), program::root).closure().stream()
                .flatMap(process -> process.steps().stream())
                .flatMap(step -> Portrayal.whereOf(step).bindings().stream())
                .filter(Long.class::isInstance)
                .distinct()
                .count();
        long mostNumbers = 2 * withFew + Math.min(program.largestBound(), LARGEST_COUNTER) + 2L * program.many();
        Population.covering(program.sizes(), program.many())
                .forEach(population -> new CountedTyping(stage, population, byTypes, mostNumbers).run());
        return new Result(byTypes.provesFree(program), stage.slack.isHarmless());
    }

    private void run() {
        int[] everyone = IntStream.range(0, sizeCount).toArray();
        step(-1, everyone, Ints.toArray(population.counts()), Set.of(), sample -> {
            Definition root = program.root();
            return stage.run(
                    null,
                    null,
                    () -> stage.machine.start(
                            root,
                            root.parameters().stream()
                                    .map(parameter ->
                                            anyValueOf(parameter.sort(), parameter.name(), parameter.origin()))
                                    .toList()));
        });
        for (int next = 0; next < stops.size(); next++) {
            Census stop = stops.get(next);
            stage.info(stop.control)
                    .skeleton()
                    .frames()
                    .forEach(frame -> Iterables.addAll(
                            numbers, Iterables.filter(frame.where().bindings(), Long.class)));
            if (numbers.size() > mostNumbers && !population.isExact()) {
                throw Unproved.suspicion(stage.info(stop.control).span(), "the statics take too many values here");
            }
            goOn(stop, new int[0]);
            Step step = stage.info(stop.control).step();
            for (int place = 0; place < stop.colours.length; place++) {
                if (step instanceof Step.Receive || step instanceof Step.Pick || step instanceof Step.Select) {
                    goOn(stop, new int[] {place});
                }
            }
        }
    }

    /** Takes the steps that involve no counted member, or those with one from the picked class. */
    private void goOn(Census stop, int[] picked) {
        int[] colours = Ints.concat(
                stop.colours,
                IntStream.of(picked).map(place -> stop.colours[place]).toArray());
        Set<List<Object>> inUse = stage.info(stop.control).sessions().stream()
                .map(Skeleton.Birth::key)
                .collect(Collectors.toSet());
        for (int[] rest : Census.without(stop.counts, picked, program.many())) {
            int[] counts =
                    Ints.concat(rest, IntStream.of(picked).map(place -> 1).toArray());
            step(stop.control, colours, counts, inUse, sample -> {
                Actor actor = stage.cast(stop.control, sample, member -> colours[sample.classOf(member)] / sizeCount);
                Member guest = picked.length == 0
                        ? null
                        : sample.membersOf(rest.length).get(0);
                return stage.run(actor.owner(), guest, () -> successors(actor.state(), guest));
            });
        }
    }

    private List<ThreadState> successors(ThreadState thread, Member guest) {
        List<ThreadState> threads = new ArrayList<>();
        if (guest == null) {
            TurnCheck.check(thread);
        }
        if (thread.step() instanceof Step.Send) {
            threads.addAll(stage.machine.afterSend(thread));
        } else if (thread.step() instanceof Step.Receive receive) {
            for (int number = 0; number < receive.branches().size(); number++) {
                Step.Branch branch = receive.branches().get(number);
                RoleId peer = branch.peer();
                List<Object> payload =
                        Objects.equals(peer.size() == null ? null : new Member(peer.size(), peer.index()), guest)
                                ? Typing.expectedPayload(
                                        thread, branch, (sort, name) -> anyValueOf(sort, name, branch.origin()))
                                : null;
                threads.addAll(payload == null ? List.of() : stage.machine.afterReceive(thread, number, payload));
            }
        } else if (thread.step() instanceof Step.Select select) {
            thread.waits().forEach(wait -> threads.addAll(successors(wait, guest)));
            threads.addAll(select.hasTimeout() ? stage.machine.timeOut(thread) : List.of());
        } else if (thread.step() instanceof Step.Pick pick) {
            boolean isLeft =
                    guest != null && ((Members) thread.turnsIn(pick.slot()).left()).contains(guest);
            threads.addAll(isLeft ? stage.machine.pick(thread, guest) : List.of());
        } else {
            IntStream.range(0, thread.step().next().length)
                    .forEach(arm -> threads.addAll(stage.machine.decide(thread, arm)));
        }
        return threads;
    }

    private Object anyValueOf(Sort sort, String name, Origin origin) {
        return Typing.anyValueOf(sort, sort instanceof Sort.Channel ? stage.fresh(name, origin.span()) : null);
    }

    private void step(
            int from, int[] colours, int[] counts, Set<List<Object>> inUse, Function<Sample, List<Actor>> work) {
        int[] sizes = IntStream.of(colours).map(colour -> colour % sizeCount).toArray();
        if (!population.allows(sizes, counts)) {
            return;
        }
        program.budget().spend(STEP_COST);
        Sample sample =
                Population.sampleOf(program.sizes(), sizes, Population.sampleCounts(sizes, counts, program.many()));
        stage.begin(inUse);
        program.with(sample.sizes(), () -> {
            for (Actor actor : work.apply(sample)) {
                Stage.Piece piece = stage.portray(actor, sample);
                byTypes.add(stage, from, piece.skeleton(), actor);
                stage.slack.add(actor.state());
                reach(piece, sample, sizes, counts);
            }
            return sample;
        });
    }

    private void reach(Stage.Piece piece, Sample sample, int[] sizes, int[] counts) {
        int[] picked = piece.owner() == null ? new int[0] : new int[] {sample.classOf(piece.owner())};
        int[] partSizes = Ints.concat(
                sizes, IntStream.of(picked).map(place -> sizes[place]).toArray());
        int[] colours = new int[partSizes.length];
        Arrays.setAll(
                colours,
                part -> (part < sizes.length ? piece.traits()[part] : piece.own()) * sizeCount + partSizes[part]);
        for (int[] rest : Census.without(counts, picked, program.many())) {
            int[] parts = Ints.concat(rest, IntStream.of(picked).map(place -> 1).toArray());
            if (population.allows(partSizes, parts)) {
                stops.add(Census.of(
                        piece.skeleton(),
                        colours,
                        parts,
                        colour -> population.threshold(colour % sizeCount, program.many())));
            }
        }
    }
}
