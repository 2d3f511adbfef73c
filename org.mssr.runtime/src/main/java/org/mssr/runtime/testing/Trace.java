package org.mssr.runtime.testing;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;

/** What has happened in a run. */
final class Trace {
    static final int MOST_STAND_INS = 10;
    private static final int MOST_LINES = 200;

    private final List<String> lines = Collections.synchronizedList(new ArrayList<>());

    List<String> view() {
        return Collections.unmodifiableList(lines);
    }

    int size() {
        return lines.size();
    }

    void add(String line) {
        lines.add(line);
    }

    /** The line may go before others, since a receive that meets a send is settled first. */
    void addSend(int position, Wait send) {
        lines.add(
                position,
                send.port + " -> " + send.edge.peer().nameOf(send.peer) + ": "
                        + Values.show(send.edge.route().label, send.payload) + (send.isLost ? ", which is lost" : ""));
    }

    /** Only a {@code gone} has no line of its sender's. With buffers, it is also news when a message is taken. */
    void addReceive(Ticket received, boolean isNews) {
        Edge edge = received.arrival;
        String sender = edge.peer().nameOf(received.senderIndex());
        if (edge.part() != ProtocolTable.Part.EMPTY && (edge.route().isGone || isNews)) {
            add(
                    edge.route().isGone
                            ? sender + " -> " + received.port + ": gone"
                            : received.port + " takes " + edge.route().label + " from " + sender);
        }
    }

    /** Of a long one, the end. */
    @Override
    public String toString() {
        List<String> all = List.copyOf(lines);
        StringBuilder text = new StringBuilder(all.isEmpty() ? "Nothing has happened." : "The trace:");
        for (int line = Math.max(0, all.size() - MOST_LINES); line < all.size(); line++) {
            text.append(String.format("\n%4d  %s", line + 1, all.get(line)));
        }
        return text.toString();
    }
}
