package org.mssr.dsl.internal.reduction;

import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.values.Values;

/** The messages that wait on one link, oldest first. Only the {@link Queues} that made it change it. */
public final class Mailbox {
    /** A message in a queue. */
    public record Letter(String label, List<Object> payload) {
        private Stream<Endpoint.Id> carried() {
            return payload.stream().filter(Endpoint.class::isInstance).map(endpoint -> ((Endpoint) endpoint).id());
        }
    }

    /** Equal neighbours are kept once, so that a long queue costs a search no more than a short one. */
    private record Run(Letter letter, int count) {}

    /** What is left of a message whose receiver has left. It only takes up room. */
    private static final Letter UNREAD = new Letter("", List.of());

    /** If so, sends return once the receiver has left. */
    final boolean hasUnreliableReceiver;

    private final Link link;
    private final Deque<Run> runs = new LinkedList<>();
    private final Set<Endpoint.Id> carried = new LinkedHashSet<>();
    private int size;

    Mailbox(Link link, boolean hasUnreliableReceiver) {
        this.link = link;
        this.hasUnreliableReceiver = hasUnreliableReceiver;
    }

    Mailbox copy() {
        Mailbox copy = new Mailbox(link, hasUnreliableReceiver);
        copy.runs.addAll(runs);
        copy.carried.addAll(carried);
        copy.size = size;
        return copy;
    }

    public Link link() {
        return link;
    }

    public int size() {
        return size;
    }

    public Letter head() {
        return runs.getFirst().letter;
    }

    public boolean isFull() {
        return size == link.capacity();
    }

    public boolean isAllUnread() {
        return runs.size() == 1 && head().equals(UNREAD);
    }

    /** The endpoints in the messages. */
    public Stream<Endpoint.Id> carried() {
        return carried.stream();
    }

    /** Roughly how many bytes the messages take. */
    public long bytes() {
        return runs.stream()
                .mapToLong(run -> 32
                        + run.letter.payload.stream().mapToLong(Values::bytes).sum())
                .sum();
    }

    void add(Letter letter) {
        int alike = size > 0 && runs.getLast().letter.equals(letter) ? runs.removeLast().count : 0;
        runs.addLast(new Run(letter, alike + 1));
        letter.carried().forEach(carried::add);
        size++;
    }

    Letter remove() {
        Run first = runs.removeFirst();
        if (first.count > 1) {
            runs.addFirst(new Run(first.letter, first.count - 1));
        }
        first.letter.carried().forEach(carried::remove);
        size--;
        return first.letter;
    }

    /** Keeps only how many messages there are. */
    void erase() {
        runs.clear();
        carried.clear();
        runs.add(new Run(UNREAD, size));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Mailbox that
                && link.equals(that.link)
                && hasUnreliableReceiver == that.hasUnreliableReceiver
                && runs.equals(that.runs);
    }

    @Override
    public int hashCode() {
        return 31 * link.hashCode() + runs.hashCode();
    }
}
