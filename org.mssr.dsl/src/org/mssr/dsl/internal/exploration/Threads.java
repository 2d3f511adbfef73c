package org.mssr.dsl.internal.exploration;

import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.graphs.IntList;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.FollowedValues;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.reduction.Absence;
import org.mssr.dsl.internal.reduction.Idleness;
import org.mssr.dsl.internal.reduction.Reduction;
import org.mssr.dsl.internal.reduction.StuckReport;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadMachine;
import org.mssr.dsl.internal.typing.ThreadState;

/** Numbers the thread states of a system and remembers their steps, so that the search itself handles only ints. */
final class Threads implements ThreadMachine.Host {
    /** A thread's state, with its endpoints and messages as numbers. */
    static final class Info {
        final ThreadState frame;
        final int[] held;

        /** The endpoints at the other end of its send or receive. */
        final int[] awaited;

        /** The endpoint that it receives on, or -1. */
        final int listensOn;

        /** The messages that it offers or accepts. A receiver's position in this list is its branch. */
        final int[] signals;

        /** The arms that it can choose from, if any. */
        final int[] arms;

        /** The steps that it takes alone if nobody holds an endpoint: that endpoint and the branch, in turn. */
        final int[] absences;

        final boolean mayVanish;
        final boolean isBeyondBound;

        /** For a sender or a lone thread: the receiver and branch of each step taken so far, and the threads it leaves. */
        private final IntList partners = new IntList();

        private final List<int[]> results = new ArrayList<>(1);

        private Idleness.Facts facts;

        private Info(
                ThreadState frame,
                int[] held,
                int[] awaited,
                int listensOn,
                int[] signals,
                int[] arms,
                int[] absences) {
            this.frame = frame;
            this.held = held;
            this.awaited = awaited;
            this.listensOn = listensOn;
            this.signals = signals;
            this.arms = arms;
            this.absences = absences;
            this.mayVanish = frame.mayVanish();
            this.isBeyondBound = frame.step() instanceof Step.Exceed;
        }

        Idleness.Facts facts() {
            if (facts == null) {
                facts = Idleness.Facts.of(frame);
            }
            return facts;
        }

        boolean sends() {
            return listensOn < 0 && signals.length > 0;
        }
    }

    private record Message(Endpoint.Id sender, RoleId receiver, String label) {}

    /** A session is named after where it is opened and who opens it, so that equal states mostly look equal. */
    private record Birth(Origin where, Endpoint.Id creator, int ordinal) {}

    private static final int[] NONE = {};

    final ThreadMachine machine;
    private final Runnable checkCancelled;
    private final Map<ThreadState, Integer> numbers = new HashMap<>();
    private final List<Info> infos = new ArrayList<>();
    private final Numbering<Endpoint.Id> endpoints = new Numbering<>();
    private final Numbering<Message> messages = new Numbering<>();
    private final Numbering<Birth> births = new Numbering<>();
    private int firstSessions = Integer.MAX_VALUE;
    private Supplier<Stream<ThreadState>> everyThread = Stream::empty;
    private Reduction stepping;
    private BitSet sessionsInUse;
    private int lastOrdinal;
    private Budget statements;
    private long weight;

    Threads(FollowedValues followed, Runnable checkCancelled) {
        this.machine = new ThreadMachine(this, followed);
        this.checkCancelled = checkCancelled;
    }

    Info get(int number) {
        return infos.get(number);
    }

    /** Whether all the threads of a state that never move again are idle. */
    boolean areIdle(int[] waiting, int[] state) {
        return Idleness.areAllIdle(factsOf(waiting), factsOf(state));
    }

    private List<Idleness.Facts> factsOf(int[] threads) {
        return Lists.transform(Ints.asList(threads), thread -> get(thread).facts());
    }

    /** Each {@code if} on data that a thread has come to. */
    List<Step> conditions() {
        return infos.stream()
                .map(info -> info.frame.step())
                .filter(Step::isIfOnData)
                .distinct()
                .toList();
    }

    int endpointCount() {
        return endpoints.size();
    }

    /** Roughly how many bytes all this takes. */
    long weight() {
        return weight;
    }

    List<ThreadState> start(Definition system) {
        begin(null, Stream::empty);
        List<ThreadState> threads = machine.start(system, List.of());
        firstSessions = Math.min(firstSessions, births.size());
        return threads;
    }

    /** Takes a step on frames that know their calls, which numbered ones may not. */
    List<ThreadState> replay(Reduction step, List<ThreadState> threads) {
        begin(step, threads::stream);
        return step.apply(machine);
    }

    /** What {@link #step} gives, or null if that has to be worked out. */
    int[] remembered(int thread, int receiver, int branch) {
        Info mover = get(thread);
        for (int known = 0; known < mover.results.size(); known++) {
            if (mover.partners.get(2 * known) == receiver && mover.partners.get(2 * known + 1) == branch) {
                return mover.results.get(known);
            }
        }
        return null;
    }

    /** The threads that a step leaves, in order. {@code receiver} is -1 for a step of one thread. */
    int[] step(int thread, int receiver, int branch, int[] state) {
        int[] known = remembered(thread, receiver, branch);
        if (known != null) {
            return known;
        }
        Info mover = get(thread);
        begin(
                new Reduction(mover.frame, receiver < 0 ? null : get(receiver).frame, branch),
                () -> Arrays.stream(state).mapToObj(one -> get(one).frame));
        int[] result = numbersOf(stepping.apply(machine));
        // Which session is free depends on the other threads, so a step that opens one cannot be remembered.
        if (sessionsInUse == null) {
            mover.partners.add(receiver);
            mover.partners.add(branch);
            mover.results.add(result);
            weight += 48;
        } else {
            weight += 200 + 4L * state.length;
        }
        return result;
    }

    private void begin(Reduction step, Supplier<Stream<ThreadState>> threads) {
        stepping = step;
        everyThread = threads;
        sessionsInUse = null;
        statements = new Budget(Limit.TYPING, checkCancelled);
    }

    int[] numbersOf(List<ThreadState> threads) {
        return threads.stream().mapToInt(this::numberOf).sorted().toArray();
    }

    private int numberOf(ThreadState thread) {
        return numbers.computeIfAbsent(thread, key -> {
            Info info = describe(thread);
            infos.add(info);
            weight += 600 + 150L * info.held.length + 80L * info.signals.length + thread.dataBytes();
            return infos.size() - 1;
        });
    }

    private Info describe(ThreadState thread) {
        int[] held = thread.endpoints().stream()
                .mapToInt(endpoint -> endpoints.numberOf(endpoint.id()))
                .toArray();
        if (!(thread.step() instanceof Step.Send || thread.step() instanceof Step.Receive)) {
            return new Info(
                    thread,
                    held,
                    NONE,
                    -1,
                    NONE,
                    thread.step() instanceof Step.Decide ? machine.arms(thread) : NONE,
                    NONE);
        }
        Endpoint own = Reduction.subjectOf(thread);
        int[] awaited =
                StuckReport.awaited(thread).mapToInt(endpoints::numberOf).toArray();
        int[] absences = Absence.awaitedBy(thread).stream()
                .flatMapToInt(absence -> IntStream.of(endpoints.numberOf(absence.peer()), absence.branch()))
                .toArray();
        if (thread.step() instanceof Step.Send send) {
            int[] offered = {messages.numberOf(new Message(own.id(), send.peer(), send.label()))};
            return new Info(thread, held, awaited, -1, offered, NONE, absences);
        }
        int[] signals = ((Step.Receive) thread.step())
                .branches().stream()
                        .mapToInt(branch ->
                                messages.numberOf(new Message(own.peer(branch.peer()), own.role(), branch.label())))
                        .toArray();
        return new Info(thread, held, awaited, endpoints.numberOf(own.id()), signals, NONE, absences);
    }

    @Override
    public Endpoint.Session open(Step.Open step) {
        if (sessionsInUse == null) {
            sessionsInUse = new BitSet();
            lastOrdinal = -1;
            everyThread
                    .get()
                    .flatMap(thread -> thread.endpoints().stream())
                    .forEach(endpoint -> sessionsInUse.set(endpoint.session().id()));
        }
        Endpoint.Id creator = stepping == null
                ? null
                : stepping.thread().endpoints().stream()
                        .map(Endpoint::id)
                        .filter(id -> id.session().id() < firstSessions)
                        .findFirst()
                        .orElse(null);
        int id;
        do {
            id = births.numberOf(new Birth(step.origin(), creator, ++lastOrdinal));
        } while (sessionsInUse.get(id));
        sessionsInUse.set(id);
        return new Endpoint.Session(step.name(), id);
    }

    @Override
    public void report(Diagnostic problem) {
        if (problem.isError()) {
            throw new Failure(problem);
        }
    }

    @Override
    public void spend(int work) {
        statements.spend(work);
    }

    @Override
    public void broken() {
        throw Failure.known();
    }
}
