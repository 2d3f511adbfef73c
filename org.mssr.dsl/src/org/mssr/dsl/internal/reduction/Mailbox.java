package org.mssr.dsl.internal.reduction;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.mssr.dsl.internal.typing.Endpoint;

/**
 * The messages that wait on one link, oldest first. It never changes.
 *
 * @param runs equal neighbours are kept once, so that a long queue costs a search no more than a short one
 * @param hasUnreliableReceiver whether sends return once the receiver has left
 */
public record Mailbox(Link link, List<Run> runs, int size, boolean hasUnreliableReceiver) {
    /** A message in a queue. */
    public record Letter(String label, List<Object> payload) {}

    /** A message, so many times in a row. */
    public record Run(Letter letter, int count) {}

    /** What is left of a message whose receiver has left. It only takes up room. */
    private static final Letter UNREAD = new Letter("", List.of());

    public Letter head() {
        return runs.get(0).letter;
    }

    public boolean isFull() {
        return size == link.capacity();
    }

    public boolean isAllUnread() {
        return runs.size() == 1 && head().equals(UNREAD);
    }

    /** The data and the endpoints in the messages. */
    public Stream<Object> contents() {
        return runs.stream().flatMap(run -> run.letter.payload.stream());
    }

    public Stream<Endpoint.Id> carried() {
        return contents().filter(Endpoint.class::isInstance).map(endpoint -> ((Endpoint) endpoint).id());
    }

    Mailbox with(Letter letter) {
        List<Run> longer = new ArrayList<>(runs);
        int alike =
                size > 0 && Iterables.getLast(runs).letter.equals(letter) ? longer.remove(runs.size() - 1).count : 0;
        longer.add(new Run(letter, alike + 1));
        return new Mailbox(link, longer, size + 1, hasUnreliableReceiver);
    }

    /** Null if nothing is left. */
    Mailbox tail() {
        List<Run> shorter = new ArrayList<>(runs);
        Run first = shorter.remove(0);
        if (first.count > 1) {
            shorter.add(0, new Run(first.letter, first.count - 1));
        }
        return size == 1 ? null : new Mailbox(link, shorter, size - 1, hasUnreliableReceiver);
    }

    Mailbox unread() {
        return new Mailbox(link, List.of(new Run(UNREAD, size)), size, hasUnreliableReceiver);
    }
}
