package org.mssr.dsl.internal.countedsystems;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.dsl.internal.counting.Sample;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.reduction.Configuration;
import org.mssr.dsl.internal.reduction.Offer;
import org.mssr.dsl.internal.reduction.Queues;
import org.mssr.dsl.internal.reduction.Reduction;
import org.mssr.dsl.internal.typing.ThreadMachine;
import org.mssr.dsl.internal.typing.ThreadState;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Members;

/** Works out what one step does to the one or two threads that take it, once for all states in which they look alike. */
final class Scenes {
    private static final int STEP_COST = 100;

    /** Members that look alike to the mover and to its partner, and how many of them a sample needs. */
    record Region(int size, int toMover, int toPartner, int count) {}

    /**
     * A step. Without a mover it is the start, and without a partner one that the mover takes alone.
     *
     * @param regions those of the members that take part come first, and have one member each
     * @param chosen the region of the member that a pick is for, or whose absence the mover waits for
     */
    record Scene(int mover, int partner, List<Region> regions, int takingPart, int chosen) {}

    /** A thread that belongs to one member, with that member's trait and that of the others of each size. */
    record Local(int skeleton, int own, List<Integer> others) {}

    /**
     * One way for a step to end.
     *
     * @param isOpen whether it is an arm of an {@code if} whose value is not known
     * @param absent null, or the role that has to have left. That of a counted member has no index.
     * @param locals for each region, the threads that each of its members gets
     */
    record Ending(int arm, boolean isOpen, RoleId absent, List<Stage.Piece> hubs, List<List<Integer>> locals) {}

    /** The threads that a step leaves. */
    record Taken(int arm, boolean isOpen, RoleId absent, List<Actor> actors) {
        Taken(int arm, boolean isOpen, List<Actor> actors) {
            this(arm, isOpen, null, actors);
        }
    }

    private record Key(Scene scene, Set<List<Object>> inUse) {}

    final Stage stage;
    final Numbering<Local> locals = new Numbering<>();
    private final Map<Key, List<Ending>> known = new HashMap<>();

    Scenes(Stage stage) {
        this.stage = stage;
    }

    /** Empty if the step is not possible. */
    List<Ending> endingsOf(Scene scene, Supplier<Set<List<Object>>> sessionsInUse) {
        List<Ending> endings = known.get(new Key(scene, null));
        if (endings != null) {
            return endings;
        }
        Key key = new Key(scene, sessionsInUse.get());
        if (!known.containsKey(key)) {
            stage.program.budget().spend(STEP_COST);
            Sample sample = new Sample(stage.program.sizes());
            scene.regions.forEach(
                    region -> sample.addClass(stage.program.sizes().get(region.size), region.count));
            stage.begin(key.inUse);
            known.put(key, stage.program.with(sample.sizes(), () -> play(scene, sample)));
            if (!stage.hasOpened()) {
                known.put(new Key(scene, null), known.get(key));
            }
        }
        return known.get(key);
    }

    private List<Ending> play(Scene scene, Sample sample) {
        Function<Member, Region> regionOf = member -> scene.regions.get(sample.classOf(member));
        Actor mover = scene.mover < 0 ? null : stage.cast(scene.mover, sample, regionOf.andThen(Region::toMover));
        Actor partner =
                scene.partner < 0 ? null : stage.cast(scene.partner, sample, regionOf.andThen(Region::toPartner));
        return take(
                        mover,
                        partner,
                        scene.takingPart == 0 ? null : sample.membersOf(0).get(0),
                        scene.chosen < 0 ? null : sample.membersOf(scene.chosen).get(0))
                .stream()
                .map(taken -> endingOf(taken, sample))
                .toList();
    }

    /** {@code guest} is the first member that takes part. */
    List<Taken> take(Actor mover, Actor partner, Member guest, Member chosen) {
        ThreadMachine machine = stage.machine;
        if (mover == null) {
            return List.of(new Taken(
                    0, false, stage.run(null, null, () -> machine.start(stage.program.root(), List.of()))));
        }
        ThreadState thread = mover.state();
        if (partner != null) {
            return new Configuration(List.of(thread, partner.state()))
                    .enabled().stream()
                            .filter(step -> step.thread() == thread && step.receiver() != null)
                            .map(step -> {
                                ThreadState sender =
                                        Offer.of(thread).get(step.way()).thread();
                                Offer taken = Offer.of(partner.state()).get(step.branch());
                                List<Object> payload = machine.payload(sender);
                                List<Actor> actors = stage.run(mover.owner(), guest, () -> machine.afterSend(sender));
                                actors.addAll(stage.run(
                                        partner.owner(),
                                        guest,
                                        () -> machine.afterReceive(taken.thread(), taken.branch(), payload)));
                                return new Taken(step.way(), false, actors);
                            })
                            .toList();
        } else if (thread.step() instanceof Step.Pick pick) {
            return ((Members) thread.turnsIn(pick.slot()).left()).contains(chosen)
                    ? List.of(new Taken(0, false, stage.run(mover.owner(), guest, () -> machine.pick(thread, chosen))))
                    : List.of();
        }
        return alone(mover, guest, chosen);
    }

    private List<Taken> alone(Actor mover, Member guest, Member chosen) {
        ThreadState thread = mover.state();
        IntFunction<List<Actor>> after = arm -> stage.run(
                mover.owner(), guest, () -> Reduction.alone(thread, arm).apply(stage.machine, Queues.empty()));
        List<Taken> steps = new ArrayList<>();
        if (thread.step() instanceof Step.Decide) {
            int[] arms = stage.machine.arms(thread);
            boolean isOpen = thread.step().isIfOnData() && arms.length > 1;
            IntStream.of(arms).forEach(arm -> steps.add(new Taken(arm, isOpen, after.apply(arm))));
        }
        if (chosen == null && thread.step() instanceof Step.Select select && select.hasTimeout()) {
            steps.add(new Taken(Reduction.TIMEOUT, false, after.apply(Reduction.TIMEOUT)));
        }
        List<Offer> offers = Offer.of(thread);
        for (int way = 0; way < offers.size(); way++) {
            RoleId peer = offers.get(way).key().peer();
            if (offers.get(way).goesOnAlone()
                    && Objects.equals(peer.size() == null ? null : new Member(peer.size(), peer.index()), chosen)) {
                steps.add(new Taken(way, false, chosen == null ? peer : RoleId.of(peer.name()), after.apply(way)));
            }
        }
        if (chosen == null && thread.mayVanish()) {
            steps.add(new Taken(Reduction.VANISH, false, List.of()));
        }
        return steps;
    }

    private Ending endingOf(Taken taken, Sample sample) {
        List<Stage.Piece> hubs = new ArrayList<>();
        List<List<Integer>> gained = Stream.<List<Integer>>generate(ArrayList::new)
                .limit(sample.classCount())
                .toList();
        for (Actor actor : taken.actors) {
            Stage.Piece piece = stage.portray(actor, sample);
            if (piece.owner() == null) {
                hubs.add(piece);
            } else if (sample.membersOf(sample.classOf(piece.owner())).get(0).equals(piece.owner())) {
                gained.get(sample.classOf(piece.owner())).add(localOf(piece, sample));
            }
        }
        return new Ending(taken.arm, taken.isOpen, taken.absent, hubs, gained);
    }

    int localOf(Stage.Piece piece, Sample sample) {
        List<Size> sizes = stage.program.sizes();
        List<Integer> others = new ArrayList<>(Collections.nCopies(sizes.size(), Stage.NOBODY));
        for (int place = 0; place < sample.classCount(); place++) {
            if (piece.traits()[place] != Stage.NOBODY) {
                others.set(sizes.indexOf(sample.membersOf(place).get(0).size()), piece.traits()[place]);
            }
        }
        return locals.numberOf(new Local(piece.skeleton(), piece.own(), others));
    }
}
