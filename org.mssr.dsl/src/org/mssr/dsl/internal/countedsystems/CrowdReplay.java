package org.mssr.dsl.internal.countedsystems;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.mssr.dsl.internal.countedsystems.Crowd.Transition;
import org.mssr.dsl.internal.countedsystems.Layout.Seat;
import org.mssr.dsl.internal.countedviews.SizedView;
import org.mssr.dsl.internal.counting.Sample;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.reduction.Configuration;
import org.mssr.dsl.internal.reduction.Idleness;
import org.mssr.dsl.internal.reduction.Interpreter;
import org.mssr.dsl.internal.reduction.Reduction;
import org.mssr.dsl.internal.reduction.StuckReport;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.SessionNames;
import org.mssr.dsl.internal.typing.ThreadState;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Members;

/** Takes the path to a finding again with named members. Only what survives that is reported as an error. */
final class CrowdReplay {
    private final Crowd crowd;
    private final Stage stage;
    private final Sample everyone;
    private final Map<Member, Crowd.Colour> colours = new LinkedHashMap<>();
    private final Map<Actor, Stage.Piece> actors = new LinkedHashMap<>();
    private final List<Actor> threads = new ArrayList<>();
    private final List<TraceStep> trace = new ArrayList<>();
    private final SessionNames names = new SessionNames();

    private CrowdReplay(Crowd crowd, Population population) {
        this.crowd = crowd;
        this.stage = crowd.scenes.stage;
        this.everyone = new Sample(population.sizes());
        for (int size = 0; size < population.sizes().size(); size++) {
            for (int member = 0; member < population.counts().get(size); member++) {
                everyone.addClass(population.sizes().get(size), 1);
                colours.put(
                        everyone.membersOf(everyone.classCount() - 1).get(0),
                        new Crowd.Colour(size, false, List.of(), List.of()));
            }
        }
    }

    /** Empty if the path rests on data that is not known, or on an order that the members do not have, or if a buffer may help. */
    static Optional<Diagnostic> confirm(Crowd crowd, Population population, CrowdSearch.Finding finding) {
        CrowdReplay replay = new CrowdReplay(crowd, population);
        return replay.stage.program.with(
                replay.everyone.sizes(),
                () -> !finding.path().isEmpty() && finding.path().stream().allMatch(replay::take)
                        ? replay.report(finding)
                        : Optional.empty());
    }

    private boolean take(Transition step) {
        Layout.Option option = step.option();
        List<Member> picked = new ArrayList<>();
        for (int place : option.picked()) {
            picked.add(colours.keySet().stream()
                    .filter(member -> !picked.contains(member)
                            && colours.get(member).equals(step.layout().colours.get(place)))
                    .findFirst()
                    .orElseThrow());
        }
        IntFunction<Member> member = pick -> pick < 0 || picked.isEmpty() ? null : picked.get(pick);
        Actor mover = actorAt(step.layout(), option.mover(), member.apply(option.moverMember()));
        Actor partner = actorAt(step.layout(), option.partner(), member.apply(option.partnerMember()));
        Member chosen = member.apply(option.chosen());
        if (step.effect().isOpen() || step.isPick() && !isLeast(mover.state(), chosen)) {
            return false;
        }
        stage.begin(step.layout().sessionsInUse(option));
        Scenes.Taken taken = crowd.scenes.take(mover, partner, member.apply(0), chosen).stream()
                .filter(one -> Objects.equals(one.absent(), step.effect().absent())
                        && (one.absent() != null || one.arm() == step.effect().arm()))
                .findFirst()
                .orElseThrow();
        if (mover != null && !step.isPick()) {
            Reduction named = new Reduction(mover.state(), taken.arm(), partner == null ? null : partner.state(), 0);
            trace.add(new Configuration(List.of()).describe(named, stage.machine, names));
        }
        threads.remove(mover);
        threads.remove(partner);
        threads.addAll(taken.actors());
        colours.replaceAll((one, colour) -> crowd.colours.get(step.effect()
                .colours()[
                picked.contains(one)
                        ? step.layout().colours.size() + picked.indexOf(one)
                        : step.layout().colours.indexOf(colour)]));
        return true;
    }

    private static boolean isLeast(ThreadState thread, Member member) {
        Members left =
                (Members) thread.turnsIn(((Step.Pick) thread.step()).slot()).left();
        return left.indices().iterator().next() == member.index();
    }

    private Stage.Piece pieceOf(Actor actor) {
        return actors.computeIfAbsent(actor, key -> stage.portray(actor, everyone));
    }

    private Actor actorAt(Layout layout, Seat seat, Member owner) {
        if (seat == null) {
            return null;
        }
        return threads.stream()
                .filter(actor -> {
                    Stage.Piece piece = pieceOf(actor);
                    return piece.skeleton() == layout.skeletonAt(seat)
                            && Objects.equals(piece.owner(), owner)
                            && colours.keySet().stream()
                                    .allMatch(member -> layout.traitIn(seat, colours.get(member), member.equals(owner))
                                            == (member.equals(owner)
                                                    ? piece.own()
                                                    : piece.traits()[everyone.classOf(member)]));
                })
                .findFirst()
                .orElseThrow();
    }

    private Optional<Diagnostic> report(CrowdSearch.Finding finding) {
        Definition system = stage.program.root();
        List<ThreadState> all = new ArrayList<>();
        List<ThreadState> stuck = new ArrayList<>();
        for (Actor actor : threads) {
            Stage.Piece piece = pieceOf(actor);
            ThreadState thread = actor.state().replacing(CrowdReplay::inOrder);
            boolean isHub = piece.owner() == null;
            all.add(thread);
            if (thread.step() instanceof Step.Exceed) {
                return Optional.of(Interpreter.boundExceeded(system, thread)
                        .withNote("with an open or a large size, a queue has to stay within its bound. A sender"
                                + " that loops ahead can be checked at a small fixed size.")
                        .withTrace(trace));
            } else if (!finding.moving()
                    .contains(new CrowdSearch.Waiter(
                            isHub, isHub ? piece.skeleton() : crowd.scenes.localOf(piece, everyone)))) {
                stuck.add(thread);
            }
        }
        // Queues allow each run of the rendezvous, but a state of it is stuck with them only if no thread can go on to
        // fill one.
        boolean mayGoOn = stage.slack.hasBuffers()
                && (stuck.size() < all.size() || stuck.stream().anyMatch(stage.slack::mayRelease));
        return mayGoOn
                        || Idleness.areAllIdle(
                                Lists.transform(stuck, Idleness.Facts::of), Lists.transform(all, Idleness.Facts::of))
                ? Optional.empty()
                : Optional.of(StuckReport.of(system, new Configuration(all), stuck, names, false)
                        .withTrace(trace));
    }

    private static Endpoint inOrder(Endpoint endpoint) {
        if (!(endpoint.view() instanceof SizedView sample)) {
            return endpoint;
        }
        SizedView view = sample.inOrder();
        return new Endpoint(
                endpoint.session(),
                endpoint.role(),
                view,
                view.numberOf(sample.filled(endpoint.state())),
                endpoint.departed());
    }
}
