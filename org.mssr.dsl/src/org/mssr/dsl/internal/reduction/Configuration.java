package org.mssr.dsl.internal.reduction;

import com.google.common.base.Suppliers;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.SessionNames;
import org.mssr.dsl.internal.typing.ThreadMachine;
import org.mssr.dsl.internal.typing.ThreadState;

/** A system in the middle of a run: its threads, and the messages in its queues. */
public final class Configuration {
    private record Message(Link link, String label) {}

    private record Taker(ThreadState thread, int offer) {}

    private final List<ThreadState> threads;
    private final Queues queues;

    public Configuration(List<ThreadState> threads) {
        this(threads, Queues.empty());
    }

    public Configuration(List<ThreadState> threads, Queues queues) {
        this.threads = new ArrayList<>(threads);
        this.queues = queues;
    }

    /** Callers must not change it. */
    public List<ThreadState> threads() {
        return threads;
    }

    public Queues queues() {
        return queues;
    }

    /** What {@link Idleness} needs to know of the threads and the queues. */
    public List<Idleness.Facts> facts() {
        return Stream.concat(
                        threads.stream().map(Idleness.Facts::of),
                        queues.all().stream().map(Idleness.Facts::of))
                .toList();
    }

    /** In a fixed order, with those last that go on without a peer. Each {@code if} has both of its arms. */
    public List<Reduction> enabled() {
        List<List<Offer>> offers = threads.stream().map(Offer::of).toList();
        Map<Message, Taker> takers = takersOf(offers);
        Supplier<Set<Endpoint.Id>> held = Suppliers.memoize(() -> queues.heldBeside(threads));
        List<Reduction> steps = new ArrayList<>();
        List<Reduction> withoutPeers = new ArrayList<>();
        for (int position = 0; position < threads.size(); position++) {
            ThreadState thread = threads.get(position);
            for (int way = 0; way < offers.get(position).size(); way++) {
                Offer offer = offers.get(position).get(way);
                Taker taker = offer.sends() ? takers.get(new Message(offer.link(), offer.label())) : null;
                if (offer.isBuffered() && queues.allows(offer)) {
                    steps.add(Reduction.alone(thread, way));
                } else if (taker != null && taker.thread != thread) {
                    steps.add(new Reduction(thread, way, taker.thread, taker.offer));
                } else if (offer.goesOnAlone()
                        && queues.at(offer.link()) == null
                        && !held.get().contains(offer.peer())) {
                    withoutPeers.add(Reduction.alone(thread, way));
                }
            }
            if (thread.step() instanceof Step.Decide decision) {
                IntStream.range(0, decision.next().length).forEach(arm -> steps.add(Reduction.alone(thread, arm)));
            } else if (thread.step() instanceof Step.Select select && select.hasTimeout()) {
                steps.add(Reduction.alone(thread, Reduction.TIMEOUT));
            }
        }
        steps.addAll(withoutPeers);
        return steps;
    }

    /** Who waits for each rendezvous. */
    private Map<Message, Taker> takersOf(List<List<Offer>> offers) {
        Map<Message, Taker> takers = new HashMap<>();
        for (int position = 0; position < threads.size(); position++) {
            for (int way = 0; way < offers.get(position).size(); way++) {
                Offer offer = offers.get(position).get(way);
                if (!offer.sends() && !offer.isBuffered()) {
                    takers.put(new Message(offer.link(), offer.label()), new Taker(threads.get(position), way));
                }
            }
        }
        return takers;
    }

    public void take(Reduction step, ThreadMachine machine) {
        List<ThreadState> left = step.apply(machine, queues);
        threads.remove(step.thread());
        threads.remove(step.receiver());
        threads.addAll(left);
        queues.dropUnread(threads);
    }

    /** For a step that is about to be taken. */
    public TraceStep describe(Reduction step, ThreadMachine machine, SessionNames names) {
        ThreadState thread = step.thread();
        if (step.way() < 0 || thread.step() instanceof Step.Decide || thread.step() instanceof Step.Exceed) {
            return new TraceStep(thread.userSpan(), null, null, withoutMessage(step, names));
        }
        Offer offer = Offer.of(thread).get(step.way());
        Mailbox mailbox = queues.at(offer.link());
        String sender = names.of(offer.link().sender());
        String receiver = names.of(offer.link().receiver());
        Span span = offer.thread().userSpan();
        if (!offer.sends()) {
            return mailbox == null
                    ? new TraceStep(span, sender, receiver, Signal.GONE)
                    : new TraceStep(
                            span,
                            sender,
                            receiver,
                            names.message(offer.label(), mailbox.head().payload()),
                            TraceStep.Kind.TAKEN);
        }
        String message = names.message(offer.label(), machine.payload(offer.thread()));
        boolean isLost = step.receiver() == null
                && offer.goesOnAlone()
                && !(offer.isBuffered() && queues.heldBeside(threads).contains(offer.peer()));
        return isLost
                ? new TraceStep(span, sender, receiver, message + ", which is lost")
                : new TraceStep(
                        span,
                        sender,
                        receiver,
                        message,
                        offer.isBuffered() ? TraceStep.Kind.QUEUED : TraceStep.Kind.MESSAGE);
    }

    private static String withoutMessage(Reduction step, SessionNames names) {
        if (step.way() == Reduction.VANISH) {
            List<String> held = step.thread().endpoints().stream()
                    .map(endpoint -> names.of(endpoint.id()))
                    .toList();
            return Words.and(held) + (held.size() == 1 ? " vanishes" : " vanish");
        } else if (step.way() == Reduction.TIMEOUT) {
            return "`select` times out";
        } else if (step.thread().step() instanceof Step.Exceed) {
            return "the channel holds more than its bound";
        } else if (LibraryWait.decidesSpuriousWakeUp(step.thread().step())) {
            return step.way() == 0 ? "there is no spurious wake-up" : "there is a spurious wake-up";
        }
        return step.thread().step().isIfOnData()
                ? "the condition is " + (step.way() == 0)
                : "`either` takes arm " + (step.way() + 1);
    }
}
