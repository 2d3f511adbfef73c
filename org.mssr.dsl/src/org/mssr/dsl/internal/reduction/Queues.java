package org.mssr.dsl.internal.reduction;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadState;

/** The queues of a system that have messages. */
public final class Queues {
    private final Map<Link, Mailbox> byLink = new LinkedHashMap<>();

    /** Starts with copies of these. */
    public Queues(Collection<Mailbox> mailboxes) {
        mailboxes.forEach(mailbox -> byLink.put(mailbox.link(), mailbox.copy()));
    }

    public static Queues empty() {
        return new Queues(List.of());
    }

    public Collection<Mailbox> all() {
        return byLink.values();
    }

    /** Null if the queue is empty. */
    Mailbox at(Link link) {
        return byLink.get(link);
    }

    /** Whether a send has room, or a receive finds its message at the head. */
    boolean allows(Offer offer) {
        Mailbox mailbox = at(offer.link());
        return offer.sends()
                ? mailbox == null || !mailbox.isFull()
                : mailbox != null && mailbox.head().label().equals(offer.label());
    }

    void put(Offer send, List<Object> payload) {
        byLink.computeIfAbsent(send.link(), link -> new Mailbox(link, send.hasUnreliablePeer()))
                .add(new Mailbox.Letter(send.label(), payload));
    }

    /** The payload of the oldest message, which is removed. An empty queue has none, like the {@code gone} that it gives. */
    List<Object> take(Link link) {
        Mailbox mailbox = at(link);
        if (mailbox != null && mailbox.size() == 1) {
            byLink.remove(link);
        }
        return mailbox == null ? List.of() : mailbox.remove().payload();
    }

    /** The endpoints that have not left: those of some threads, and those in messages. */
    public Set<Endpoint.Id> heldBeside(Collection<ThreadState> threads) {
        Stream<Endpoint.Id> owned =
                threads.stream().flatMap(thread -> thread.endpoints().stream()).map(Endpoint::id);
        return Stream.concat(owned, all().stream().flatMap(Mailbox::carried)).collect(Collectors.toSet());
    }

    /** Forgets what nobody can take any more, if these are all the threads. The endpoints in it are lost. */
    public void dropUnread(Collection<ThreadState> threads) {
        boolean mayHaveLostEndpoints = !byLink.isEmpty();
        while (mayHaveLostEndpoints) {
            Set<Endpoint.Id> held = heldBeside(threads);
            mayHaveLostEndpoints = false;
            for (Mailbox mailbox : List.copyOf(all())) {
                if (!held.contains(mailbox.link().receiver())) {
                    mayHaveLostEndpoints |= mailbox.carried().findAny().isPresent();
                    mailbox.erase();
                    if (mailbox.hasUnreliableReceiver
                            || !held.contains(mailbox.link().sender())) {
                        byLink.remove(mailbox.link());
                    }
                }
            }
        }
    }
}
