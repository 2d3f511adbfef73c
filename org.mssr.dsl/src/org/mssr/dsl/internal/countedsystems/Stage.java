package org.mssr.dsl.internal.countedsystems;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.countedsystems.Skeleton.Birth;
import org.mssr.dsl.internal.countedsystems.Skeleton.Trait;
import org.mssr.dsl.internal.countedsystems.Skeleton.Where;
import org.mssr.dsl.internal.counting.Sample;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.FollowedValues;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.reduction.Offer;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.Slack;
import org.mssr.dsl.internal.typing.ThreadMachine;
import org.mssr.dsl.internal.typing.ThreadState;
import org.mssr.dsl.internal.values.Member;

/** Runs the thread machine on samples, and numbers the skeletons and traits of the threads that come of it. */
final class Stage implements ThreadMachine.Host {
    static final int NOBODY = -1;

    /** What a search needs to know of a skeleton. */
    record Info(Skeleton skeleton, Step step, Span span, List<Wait> waits, Set<Birth> sessions) {}

    /** A send or a receive that a thread is ready for, with the session and the role of its endpoint. */
    record Wait(Step step, Birth session, String role) {}

    /**
     * A thread's skeleton, and the trait of each class of a sample in it.
     *
     * @param owner null, or the only member whose index the thread has, if all others of a size are alike to it
     * @param own that member's trait. If it is alone in its class, the class has {@link #NOBODY}.
     */
    record Piece(int skeleton, int[] traits, Member owner, int own) {}

    final SampledProgram program;
    final FollowedValues followed;
    final ThreadMachine machine;
    final Numbering<Trait> traits = new Numbering<>();

    /** Whether a session with such a role has been opened. No thread can hold one of its endpoints before. */
    boolean hasUnreliableRoles;

    /** Each session is a rendezvous here, and this tells whether that is enough. */
    final Slack slack = new Slack();

    private final Numbering<Skeleton> skeletons = new Numbering<>();
    private final List<Info> infos = new ArrayList<>();
    private final Numbering<Birth> births = new Numbering<>();
    private final Map<Definition, Map<Where, Integer>> positions = new HashMap<>();
    private final Map<List<Object>, Optional<Size>> indexing = new HashMap<>();

    private final Set<Birth> justOpened = new HashSet<>();
    private Set<List<Object>> inUse = Set.of();
    private Member opener;

    Stage(SampledProgram program, FollowedValues followed) {
        this.program = program;
        this.followed = followed;
        this.machine = new ThreadMachine(this, followed);
    }

    Info info(int skeleton) {
        return infos.get(skeleton);
    }

    boolean isNamedBy(int skeleton, int trait) {
        return (traits.get(trait).marks() & info(skeleton).skeleton.indexMarks()) != 0;
    }

    /** Starts a step. {@code sessions} are the {@linkplain Birth#key keys} that a new session must not get. */
    void begin(Set<List<Object>> sessions) {
        inUse = sessions;
        justOpened.clear();
    }

    boolean hasOpened() {
        return !justOpened.isEmpty();
    }

    /** The threads that one thread's part of a step leaves. A session that it opens is named after its owner or {@code guest}. */
    List<Actor> run(Member owner, Member guest, Supplier<List<ThreadState>> step) {
        opener = owner != null ? owner : guest;
        List<Actor> actors = new ArrayList<>();
        for (ThreadState thread : step.get()) {
            actors.addAll(
                    thread.step() instanceof Step.Begin begin
                            ? run(begin.member(), null, () -> begun(thread, owner, begin))
                            : List.of(new Actor(thread, owner)));
        }
        return actors;
    }

    private List<ThreadState> begun(ThreadState thread, Member owner, Step.Begin begin) {
        if (owner != null && !owner.equals(begin.member())) {
            throw Unproved.obstacle(begin.origin().span(), "this makes a thread for each pair of members");
        }
        return machine.decide(thread, 0);
    }

    Actor cast(int skeleton, Sample sample, Function<Member, Integer> traitOf) {
        Map<Member, Trait> all = new LinkedHashMap<>();
        sample.members().forEach(member -> all.put(member, traits.get(traitOf.apply(member))));
        return new Casting(this, sample.sizes(), all).actorOf(info(skeleton).skeleton);
    }

    Piece portray(Actor actor, Sample sample) {
        Portrayal portrayal = new Portrayal(actor, births);
        int skeleton = numberOf(portrayal, actor.state());
        Map<Member, Integer> all = new LinkedHashMap<>();
        sample.members().forEach(member -> all.put(member, traits.numberOf(portrayal.traitOf(member))));
        List<Member> named = all.keySet().stream()
                .filter(member -> isNamedBy(skeleton, all.get(member)))
                .toList();
        Map<Size, Integer> usual = new HashMap<>();
        boolean isLocal = named.size() == 1
                && all.keySet().stream()
                        .filter(member -> !member.equals(named.get(0)))
                        .allMatch(member -> usual.computeIfAbsent(member.size(), size -> all.get(member))
                                .equals(all.get(member)));
        Member owner = isLocal ? named.get(0) : null;
        int[] ofClasses = new int[sample.classCount()];
        Arrays.setAll(ofClasses, place -> {
            List<Integer> seen = sample.membersOf(place).stream()
                    .filter(member -> !member.equals(owner))
                    .map(all::get)
                    .distinct()
                    .toList();
            if (seen.size() > 1) {
                throw Unproved.obstacle(
                        info(skeleton).span, "each member has a thread here that knows of other members");
            }
            return seen.isEmpty() ? NOBODY : seen.get(0);
        });
        return new Piece(skeleton, ofClasses, owner, isLocal ? all.get(owner) : NOBODY);
    }

    private int numberOf(Portrayal portrayal, ThreadState thread) {
        List<ThreadState> waits =
                thread.waits().stream().filter(wait -> wait.subject() != null).toList();
        thread.endpoints().forEach(endpoint -> noteIndexing(endpoint, endpoint.role(), thread));
        for (ThreadState wait : waits) {
            Offer.peersOf(wait).forEach(peer -> noteIndexing(wait.subject(), peer.role(), thread));
        }
        if (waits.size() > 1
                && waits.stream().flatMap(wait -> Offer.of(wait).stream()).anyMatch(Offer::goesOnAlone)) {
            throw Unproved.obstacle(thread.userSpan(), "this `select` has several ways to wait, and a peer may vanish");
        }
        if (skeletons.add(portrayal.skeleton)) {
            infos.add(new Info(
                    portrayal.skeleton,
                    thread.step(),
                    thread.step().origin().span(),
                    waits.stream()
                            .map(wait -> new Wait(
                                    wait.step(),
                                    portrayal.sessionOf(wait.subject()),
                                    wait.subject().role().name()))
                            .toList(),
                    portrayal.sessions));
        }
        return skeletons.numberOf(portrayal.skeleton);
    }

    /** Without a protocol, nothing else would notice that `C[1]` is one of the counted `C[i]`. */
    private void noteIndexing(Endpoint endpoint, RoleId role, ThreadState thread) {
        if (endpoint.view() == null && role.isMember()) {
            Optional<Size> size = Optional.ofNullable(role.size());
            Optional<Size> other = indexing.computeIfAbsent(
                    List.of(births.get(endpoint.session().id()).origin(), role.name()), key -> size);
            if (!other.equals(size)) {
                throw Unproved.asymmetry(
                        size.or(() -> other).orElseThrow(), thread.userSpan(), "this singles out one " + role.name());
            }
        }
    }

    int positionOf(Definition process, Where where) {
        Integer position = positions
                .computeIfAbsent(process, key -> {
                    Map<Where, Integer> all = new HashMap<>();
                    IntStream.range(0, process.steps().size())
                            .forEach(step -> all.put(Portrayal.whereOf(process.step(step)), step));
                    return all;
                })
                .get(where);
        if (position == null) {
            throw Unproved.suspicion(where.span(), "whether a thread gets here may depend on a count");
        }
        return position;
    }

    Endpoint.Session sessionOf(Birth birth) {
        return new Endpoint.Session(birth.name(), births.numberOf(birth));
    }

    Endpoint.Session fresh(String name, Span origin) {
        for (int ordinal = 0; ; ordinal++) {
            Birth birth = new Birth(name, origin, ordinal, opener);
            if (!inUse.contains(birth.key()) && justOpened.add(birth)) {
                return sessionOf(birth);
            }
        }
    }

    @Override
    public Endpoint.Session open(Step.Open step) {

        hasUnreliableRoles |= step.hasUnreliableRoles();
        slack.open(step);
        return fresh(step.name(), step.origin().span());
    }

    /** A sample's view accepts a message from each member that may be the least, so {@link CountedTyping} looks for missing branches. */
    @Override
    public void report(Diagnostic problem) {
        if (problem.isError() && problem.code() != Code.MISSING_BRANCH) {
            throw Unproved.of(problem);
        }
    }

    @Override
    public void spend(int work) {
        program.budget().spend(work);
    }

    @Override
    public void broken() {
        throw Unproved.obstacle(program.root().origin().span(), "it uses a declaration that has errors");
    }
}
