package org.mssr.runtime.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mssr.runtime.internal.ProtocolTable.Edge;

/**
 * The offers that wait for one port. Each family and label has a queue of its own, so that thousands who wait for a
 * lock do not stand in the way of the one who gives it back.
 */
public final class Inbox {
    /** The offers of one family with one label, in the order of arrival. A sender has at most one. */
    final class Queue {
        private final String name;
        private final Queue older;
        private Offer first;
        private Offer last;

        /** Null until somebody has asked for a certain sender, which a plain race never does. */
        private Map<Integer, Offer> bySender;

        private Queue(String name, Queue older) {
            this.name = name;
            this.older = older;
        }

        private void add(Offer offer) {
            offer.queue = this;
            offer.number = arrivals++;
            offer.previous = last;
            if (last == null) {
                first = offer;
            } else {
                last.next = offer;
            }
            last = offer;
            size++;
            if (bySender != null) {
                bySender.put(offer.sender.index, offer);
            }
        }

        void remove(Offer offer) {
            if (offer.previous == null) {
                first = offer.next;
            } else {
                offer.previous.next = offer.next;
            }
            if (offer.next == null) {
                last = offer.previous;
            } else {
                offer.next.previous = offer.previous;
            }
            offer.queue = null;
            offer.previous = null;
            offer.next = null;
            size--;
            if (first == null) {
                bySender = null;
            } else if (bySender != null) {
                bySender.remove(offer.sender.index);
            }
        }

        private Offer of(int sender) {
            if (first == last) {
                return first != null && first.sender.index == sender ? first : null;
            } else if (bySender == null) {
                bySender = new HashMap<>();
                for (Offer offer = first; offer != null; offer = offer.next) {
                    bySender.put(offer.sender.index, offer);
                }
            }
            return bySender.get(sender);
        }
    }

    private final Port port;
    private final Map<String, Queue> queues = new HashMap<>(2);

    /** The head of a list of all queues. Most inboxes have one, and need no lookup. */
    private Queue newest;

    private long arrivals;

    /** A receiver reads this without the lock, only to decide whether to wait a moment before it takes the lock. */
    private int size;

    Inbox(Port port) {
        this.port = port;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    void add(Offer offer) {
        Queue queue = queue(offer.route.queue);
        if (queue == null) {
            queue = new Queue(offer.route.queue, newest);
            queues.put(queue.name, queue);
            newest = queue;
        }
        queue.add(offer);
    }

    /** The names are interned. */
    private Queue queue(String name) {
        return newest != null && newest.name == name ? newest : queues.get(name);
    }

    /** A copy, oldest first. */
    public List<Offer> all() {
        List<Offer> all = new ArrayList<>(size);
        for (Queue queue = newest; queue != null; queue = queue.older) {
            for (Offer offer = queue.first; offer != null; offer = offer.next) {
                all.add(offer);
            }
        }
        all.sort(Comparator.comparingLong(offer -> offer.number));
        return all;
    }

    boolean has(Route route, int sender) {
        Queue queue = queue(route.queue);
        return queue != null && queue.of(sender) != null;
    }

    /** Adds the offers of the members with this index. */
    void collect(int index, List<Offer> offers) {
        for (Queue queue = newest; queue != null; queue = queue.older) {
            Offer offer = queue.of(index);
            if (offer != null) {
                offers.add(offer);
            }
        }
    }

    /** The oldest offer that the port's state accepts, or null. */
    Offer firstAccepted() {
        if (size == 0) {
            return null;
        } else if (newest.older == null) {
            return firstIn(newest);
        }
        Offer first = null;
        for (String name : port.state.byQueue.keySet()) {
            Queue queue = queue(name);
            first = queue == null ? first : older(first, firstIn(queue));
        }
        return first;
    }

    /** Goes through the queue or through the possible senders, whichever ends sooner. */
    private Offer firstIn(Queue queue) {
        if (queue.first == null || isAccepted(queue.first)) {
            return queue.first;
        }
        List<Edge> edges = port.state.byQueue.get(queue.name);
        long senders = edges == null ? 0 : port.peerCount(edges);
        for (Offer offer = queue.first.next; edges != null && offer != null; offer = offer.next) {
            if (isAccepted(offer)) {
                return offer;
            } else if (--senders < 0) {
                return firstBySender(queue, edges);
            }
        }
        return null;
    }

    private boolean isAccepted(Offer offer) {
        return port.accepting(offer.route, offer.sender.index) != null;
    }

    private Offer firstBySender(Queue queue, List<Edge> edges) {
        Offer first = null;
        for (Edge edge : edges) {
            for (int index : port.peerIndices(edge)) {
                first = older(first, queue.of(index));
            }
        }
        return first;
    }

    private static Offer older(Offer one, Offer other) {
        return one == null || other != null && other.number < one.number ? other : one;
    }
}
