package org.mssr.dsl.internal.exploration;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.FollowedValues;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.reduction.Configuration;
import org.mssr.dsl.internal.reduction.Idleness;
import org.mssr.dsl.internal.reduction.Queues;
import org.mssr.dsl.internal.reduction.Reduction;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadMachine;
import org.mssr.dsl.internal.typing.ThreadState;

/** Numbers the thread states and the queues of a system and remembers their steps, so that the search itself handles only ints. */
final class Threads implements ThreadMachine.Host {
    /** A session is named after where it is opened and who opens it, so that equal states mostly look equal. */
    private record Birth(Origin where, Endpoint.Id creator, int ordinal) {}

    final ThreadMachine machine;
    private final Runnable checkCancelled;
    private final Map<Object, Integer> numbers = new HashMap<>();
    private final List<Item> items = new ArrayList<>();
    private final Item.Names names = new Item.Names();
    private final Numbering<Birth> births = new Numbering<>();
    private int firstSessions = Integer.MAX_VALUE;
    private final BitSet held = new BitSet();
    private Supplier<Configuration> whole;
    private boolean hasQueues;
    private Reduction stepping;
    private BitSet sessionsInUse;
    private int lastOrdinal;
    private Budget statements;
    private long weight;

    Threads(FollowedValues followed, Runnable checkCancelled) {
        this.machine = new ThreadMachine(this, followed);
        this.checkCancelled = checkCancelled;
    }

    Item get(int number) {
        return items.get(number);
    }

    /** Whether all the threads among some items of a state, which never move again, are idle. */
    boolean areIdle(int[] waiting, int[] state) {
        return Idleness.areAllIdle(
                factsOf(Arrays.stream(waiting)
                        .filter(item -> get(item).queue == null)
                        .toArray()),
                factsOf(state));
    }

    private List<Idleness.Facts> factsOf(int[] some) {
        return Lists.transform(Ints.asList(some), item -> get(item).facts());
    }

    /** Each {@code if} on data that a thread has come to. */
    List<Step> conditions() {
        return items.stream()
                .filter(item -> item.queue == null)
                .map(item -> item.frame.step())
                .filter(Step::isIfOnData)
                .distinct()
                .toList();
    }

    int endpointCount() {
        return names.endpoints.size();
    }

    int linkCount() {
        return names.links.size();
    }

    /** Roughly how many bytes all this takes. */
    long weight() {
        return weight;
    }

    List<ThreadState> start(Definition system) {
        begin(null, () -> new Configuration(List.of()));
        List<ThreadState> threads = machine.start(system, List.of());
        firstSessions = Math.min(firstSessions, births.size());
        return threads;
    }

    /** Takes a step on frames that know their calls, which numbered ones may not. */
    void replay(Reduction step, Configuration state) {
        begin(step, () -> state);
        state.take(step, machine);
    }

    /** What {@link #step} gives, or null if that has to be worked out. */
    int[] remembered(int thread, int way, int partner, int branch) {
        return isQueue(partner)
                ? get(partner).recall(thread, way, branch)
                : get(thread).recall(partner, way, branch);
    }

    /** A queue keeps the steps that use it, since one thread meets a great many of them. */
    private boolean isQueue(int partner) {
        return partner >= 0 && get(partner).queue != null;
    }

    /** {@code partner} is the receiver, the queue that the thread uses unless that is empty, or -1. */
    Reduction reduction(int thread, int way, int partner, int branch) {
        return new Reduction(get(thread).frame, way, partner < 0 ? null : get(partner).frame, branch);
    }

    /** The items that a step leaves, in order. */
    int[] step(int thread, int way, int partner, int branch, int[] state) {
        int[] known = remembered(thread, way, partner, branch);
        if (known != null) {
            return known;
        }
        begin(reduction(thread, way, partner, branch), () -> configurationOf(state));
        Queues used = new Queues(isQueue(partner) ? List.of(get(partner).queue) : List.of());
        int[] result = numbersOf(stepping.apply(machine, used), used);
        // Which session is free depends on the other threads, so a step that opens one cannot be remembered.
        if (sessionsInUse == null) {
            get(isQueue(partner) ? partner : thread).remember(isQueue(partner) ? thread : partner, way, branch, result);
            weight += 48;
        } else {
            weight += 200 + 4L * state.length;
        }
        return result;
    }

    /** The first items of {@code state} without what nobody can take any more, or null if there is nothing of that kind. */
    int[] withoutUnread(int[] state, int length) {
        if (!hasQueues) {
            return null;
        }
        held.clear();
        for (int position = 0; position < length; position++) {
            for (int endpoint : get(state[position]).held) {
                held.set(endpoint);
            }
        }
        for (int position = 0; position < length; position++) {
            Item item = get(state[position]);
            if (item.queue != null
                    && !held.get(item.awaited[0])
                    && !(item.queue.isAllUnread() && held.get(item.peers[0]))) {
                Configuration all = configurationOf(Arrays.copyOf(state, length));
                all.queues().dropUnread(all.threads());
                return numbersOf(all.threads(), all.queues());
            }
        }
        return null;
    }

    private Configuration configurationOf(int[] state) {
        List<Item> parts = Lists.transform(Ints.asList(state), this::get);
        return new Configuration(
                parts.stream().map(item -> item.frame).filter(Objects::nonNull).toList(),
                new Queues(parts.stream()
                        .map(item -> item.queue)
                        .filter(Objects::nonNull)
                        .toList()));
    }

    private void begin(Reduction step, Supplier<Configuration> before) {
        stepping = step;
        whole = before;
        sessionsInUse = null;
        statements = new Budget(Limit.TYPING, checkCancelled);
    }

    int[] numbersOf(List<ThreadState> threads, Queues queues) {
        hasQueues |= !queues.all().isEmpty();
        return IntStream.concat(
                        threads.stream().mapToInt(thread -> numberOf(thread, () -> new Item(thread, machine, names))),
                        queues.all().stream().mapToInt(queue -> numberOf(queue, () -> new Item(queue, names))))
                .sorted()
                .toArray();
    }

    private int numberOf(Object part, Supplier<Item> item) {
        return numbers.computeIfAbsent(part, key -> {
            items.add(item.get());
            weight += Iterables.getLast(items).weight();
            return items.size() - 1;
        });
    }

    @Override
    public Endpoint.Session open(Step.Open step) {
        if (sessionsInUse == null) {
            sessionsInUse = new BitSet();
            lastOrdinal = -1;
            Configuration state = whole.get();
            state.queues()
                    .heldBeside(state.threads())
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
        return new Endpoint.Session(step.name(), id, step.buffer());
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
