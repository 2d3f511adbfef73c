package org.mssr.dsl.internal.exploration;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.dsl.internal.graphs.IntList;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.reduction.Idleness;
import org.mssr.dsl.internal.reduction.Link;
import org.mssr.dsl.internal.reduction.Mailbox;
import org.mssr.dsl.internal.reduction.Offer;
import org.mssr.dsl.internal.reduction.Reduction;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadMachine;
import org.mssr.dsl.internal.typing.ThreadState;

/** A part of a state: a thread, or a queue that has messages. Endpoints, links and messages are numbers here. */
final class Item {
    /** The numbers that all items of a search share. */
    static final class Names {
        private record Message(Link link, String label) {}

        final Numbering<Endpoint.Id> endpoints = new Numbering<>();
        final Numbering<Link> links = new Numbering<>();
        private final Numbering<Message> messages = new Numbering<>();
    }

    private static final int[] NONE = {};

    /** Null for a queue. */
    final ThreadState frame;

    /** Null for a thread. */
    final Mailbox queue;

    final int[] held;

    /** The other ends of a thread's rendezvous, or a queue's receiver. */
    final int[] awaited;

    /** The message of each {@link Offer}, or that at the head of a queue. */
    final int[] signals;

    /** The other end of each offer, or a queue's sender. */
    final int[] peers;

    /** The link of each offer, or that of a queue. */
    final int[] links;

    /** How many of the offers are sends. They come first. */
    final int sends;

    /** The offers that use a queue. */
    final int[] buffered;

    /** The offers that go on alone once their peer has left. */
    final int[] absences;

    /** The ways that are always open: arms, or a timeout. */
    final int[] arms;

    final boolean mayVanish;
    final boolean isBeyondBound;

    /** The other item, the way and the branch of each step taken so far, and the items that it leaves. */
    private final IntList steps = new IntList();

    private final List<int[]> results = new ArrayList<>(1);
    private Idleness.Facts facts;

    Item(ThreadState thread, ThreadMachine machine, Names names) {
        List<Offer> offers = Offer.of(thread);
        frame = thread;
        queue = null;
        held = numbers(thread.endpoints().stream().map(Endpoint::id), names.endpoints);
        awaited = numbers(
                offers.stream()
                        .filter(offer -> !offer.isBuffered())
                        .map(Offer::peer)
                        .distinct(),
                names.endpoints);
        signals = numbers(offers.stream().map(offer -> new Names.Message(offer.link(), offer.label())), names.messages);
        peers = numbers(offers.stream().map(Offer::peer), names.endpoints);
        sends = (int) offers.stream().filter(Offer::sends).count();
        buffered = positions(offers, Offer::isBuffered);
        links = offers.stream()
                .mapToInt(offer -> offer.isBuffered() ? names.links.numberOf(offer.link()) : -1)
                .toArray();
        absences = positions(offers, Offer::goesOnAlone);
        boolean hasTimeout = thread.step() instanceof Step.Select select && select.hasTimeout();
        isBeyondBound = thread.step() instanceof Step.Exceed;
        arms = thread.step() instanceof Step.Decide
                ? machine.arms(thread)
                : hasTimeout ? new int[] {Reduction.TIMEOUT} : isBeyondBound ? new int[] {0} : NONE;
        mayVanish = thread.mayVanish();
    }

    Item(Mailbox mailbox, Names names) {
        Link link = mailbox.link();
        frame = null;
        queue = mailbox;
        held = numbers(mailbox.carried(), names.endpoints);
        awaited = new int[] {names.endpoints.numberOf(link.receiver())};
        signals = new int[] {
            names.messages.numberOf(new Names.Message(link, mailbox.head().label()))
        };
        peers = new int[] {names.endpoints.numberOf(link.sender())};
        links = new int[] {names.links.numberOf(link)};
        sends = 0;
        buffered = NONE;
        absences = NONE;
        arms = NONE;
        mayVanish = false;
        isBeyondBound = false;
    }

    private static <T> int[] numbers(Stream<T> values, Numbering<T> numbering) {
        return values.mapToInt(numbering::numberOf).toArray();
    }

    private static int[] positions(List<Offer> offers, Predicate<Offer> test) {
        int[] found = IntStream.range(0, offers.size())
                .filter(way -> test.test(offers.get(way)))
                .toArray();
        return found.length == 0 ? NONE : found;
    }

    /** Roughly how many bytes it takes. */
    long weight() {
        long data = queue == null ? frame.dataBytes() : queue.bytes();
        return 600 + 150L * held.length + 80L * signals.length + data;
    }

    Idleness.Facts facts() {
        if (facts == null) {
            facts = queue == null ? Idleness.Facts.of(frame) : Idleness.Facts.of(queue);
        }
        return facts;
    }

    /** Null if the step has not been remembered. */
    int[] recall(int other, int way, int branch) {
        for (int known = 0; known < results.size(); known++) {
            if (steps.get(3 * known) == other
                    && steps.get(3 * known + 1) == way
                    && steps.get(3 * known + 2) == branch) {
                return results.get(known);
            }
        }
        return null;
    }

    void remember(int other, int way, int branch, int[] result) {
        IntStream.of(other, way, branch).forEach(steps::add);
        results.add(result);
    }
}
