package org.mssr.runtime.grpc.internal;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.mssr.runtime.internal.Port;

/**
 * Copies of the messages that wait at the keeper for a role of this process. The role takes them here without asking, and
 * the keeper repeats that. Its uplink's lock guards it.
 */
final class Stock {
    /** In the order in which the senders get their turns. */
    private final Map<Party, Deque<Wire.Message>> queues = new LinkedHashMap<>(2);

    private final int capacity;

    /** How many have been taken in the present turn. One credit does for them all. */
    private int run;

    Stock(int capacity) {
        this.capacity = capacity;
    }

    void add(Wire.Message message) throws Violation {
        Deque<Wire.Message> queue = queues.computeIfAbsent(Party.of(message), key -> new ArrayDeque<>());
        if (queue.size() >= capacity) {
            throw new Violation("sent more than a buffer holds");
        }
        queue.add(message);
    }

    boolean has(Party sender) {
        return queues.containsKey(sender);
    }

    /** Of the first sender whose next message the port accepts. Null if there is none. */
    Party firstAccepted(Port port, Set<Party> except) {
        for (Map.Entry<Party, Deque<Wire.Message>> queue : queues.entrySet()) {
            if (!except.contains(queue.getKey())
                    && Frames.edgeOf(queue.getValue().element(), port) != null) {
                return queue.getKey();
            }
        }
        return null;
    }

    Wire.Message take(Party sender) {
        Deque<Wire.Message> queue = queues.get(sender);
        Wire.Message message = queue.remove();
        if (queue.isEmpty() || ++run >= Contact.creditSize(capacity)) {
            run = 0;
            queues.remove(sender);
            if (!queue.isEmpty()) {
                queues.put(sender, queue);
            }
        }
        return message;
    }

    void discard(Party sender) {
        queues.remove(sender);
    }

    void clear() {
        queues.clear();
    }
}
