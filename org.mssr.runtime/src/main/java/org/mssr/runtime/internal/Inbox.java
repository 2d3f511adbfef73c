package org.mssr.runtime.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mssr.runtime.internal.ProtocolTable.Edge;

/**
 * The offers that wait for one port. Each family and label has a queue of its own, so that thousands who wait for a
 * lock do not stand in the way of the one who gives it back.
 */
public final class Inbox {
    private final Port port;

    /** Each in the order of arrival, by the sender's index. */
    private final Map<String, Map<Integer, Offer>> queues = new HashMap<>(2);

    /** An offer that came to an empty inbox waits here instead, since most inboxes never hold a second. */
    private Offer lone;

    private int size;

    Inbox(Port port) {
        this.port = port;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public void add(Offer offer) {
        if (size == 0) {
            lone = offer;
            size = 1;
            return;
        } else if (lone != null) {
            Offer first = lone;
            remove(first);
            enqueue(first);
        }
        enqueue(offer);
    }

    private void enqueue(Offer offer) {
        Map<Integer, Offer> queue = queues.computeIfAbsent(offer.route().queue, key -> new LinkedHashMap<>());
        if (queue.put(offer.sender().index, offer) == null) {
            size++;
        }
    }

    public boolean contains(Offer offer) {
        return lone == offer
                || queues.getOrDefault(offer.route().queue, Map.of()).get(offer.sender().index) == offer;
    }

    public void remove(Offer offer) {
        if (lone == offer) {
            lone = null;
            size = 0;
        } else if (contains(offer)) {
            queues.get(offer.route().queue).remove(offer.sender().index);
            size--;
        }
    }

    /** A copy, oldest first. */
    public List<Offer> all() {
        if (lone != null) {
            return List.of(lone);
        }
        List<Offer> all = new ArrayList<>(size);
        queues.values().forEach(queue -> all.addAll(queue.values()));
        all.sort(Comparator.comparingLong(Offer::number));
        return all;
    }

    /** Adds the offers of the members with this index. */
    void collect(int index, List<Offer> offers) {
        if (lone != null && lone.sender().index == index) {
            offers.add(lone);
        }
        for (Map<Integer, Offer> queue : queues.values()) {
            Offer offer = queue.get(index);
            if (offer != null) {
                offers.add(offer);
            }
        }
    }

    /** The oldest offer that the port's state accepts, or null. */
    public Offer firstAccepted() {
        if (size == 0) {
            return null;
        } else if (lone != null) {
            return port.accepting(lone.route(), lone.sender().index) == null ? null : lone;
        }
        Offer first = null;
        for (Map.Entry<String, List<Edge>> accepted : port.state.byQueue.entrySet()) {
            Map<Integer, Offer> queue = queues.get(accepted.getKey());
            first = queue == null ? first : older(first, firstIn(queue, accepted.getValue()));
        }
        return first;
    }

    /** Goes through the queue or through the possible senders, whichever ends sooner. */
    private Offer firstIn(Map<Integer, Offer> queue, List<Edge> edges) {
        long senders = port.peerCount(edges);
        for (Offer offer : queue.values()) {
            if (port.accepting(offer.route(), offer.sender().index) != null) {
                return offer;
            } else if (--senders < 0) {
                return firstBySender(queue, edges);
            }
        }
        return null;
    }

    private Offer firstBySender(Map<Integer, Offer> queue, List<Edge> edges) {
        Offer first = null;
        for (Edge edge : edges) {
            for (int index : port.peerIndices(edge)) {
                first = older(first, queue.get(index));
            }
        }
        return first;
    }

    private static Offer older(Offer one, Offer other) {
        return one == null || other != null && other.number() < one.number() ? other : one;
    }
}
