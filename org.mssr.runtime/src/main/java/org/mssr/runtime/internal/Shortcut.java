package org.mssr.runtime.internal;

import java.util.List;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.State;

/**
 * The steps that one port of a buffered session takes without the lock. They are {@linkplain Port#plainTarget plain}
 * ones on a {@link Pipe} that the rules have handed to it. Each method returns null, with nothing done, where the rules
 * have to decide. Only whoever has redeemed the port's ticket calls them.
 */
final class Shortcut {
    private static final int MANY = 48;

    private final Port port;

    /** The pipe that the port last sent on. One that has been closed since does no harm. */
    Pipe outlet;

    /** The pipe that the port may take from, for as long as it takes no step under the lock. */
    private Pipe loan;

    /** The number of the first message that is not known to be there, and of the first that is not lent. */
    private long visible;

    private long limit;

    /** Whether the last look at the sender's count found so many that the next need not wait. */
    private boolean isBehind;

    /** The last send and receive, which a stream repeats. */
    private Step send = Step.NONE;

    private Step receive = Step.NONE;

    /** {@code key} is a send's message or a receive's route. {@code target} is null unless the step is plain. */
    private record Step(State from, Object key, int index, Edge edge, State target) {
        static final Step NONE = new Step(null, null, 0, null, null);

        boolean is(State state, Object wanted, int peer) {
            return from == state && key == wanted && index == peer;
        }
    }

    Shortcut(Port port) {
        this.port = port;
    }

    void borrow(Pipe pipe, long upTo) {
        loan = pipe;
        limit = upTo;
        visible = Math.min(pipe.sent(), upTo);
        // The edge depends on the sender's cell, which may have changed.
        receive = Step.NONE;
        pipe.prefetch(pipe.taken(), visible);
    }

    /** Null if there was none. */
    Pipe endLoan() {
        Pipe pipe = loan;
        loan = null;
        return pipe;
    }

    /** Without a payload array, the payload is {@code word}. */
    Ticket send(String message, int index, long word, Object[] payload, boolean mayPause) {
        Pipe pipe = outlet;
        if (pipe == null) {
            return null;
        }
        Step step = send.is(port.state, message, index) ? send : learnSend(message, index);
        boolean isSent = step.target != null
                && step.edge.peer() == pipe.receiver.role
                && (pipe.hasRoom() || mayPause && awaitRoom(pipe))
                && pipe.append(step.edge.route(), word, payload);
        return isSent ? port.enter(step.target, step.edge, index, 0, null) : null;
    }

    private Step learnSend(String message, int index) {
        List<Edge> edges = port.state.edges(message, index);
        Edge edge = edges.size() == 1 && edges.get(0).cell() == ProtocolTable.NO_CELL ? edges.get(0) : null;
        send = new Step(port.state, message, index, edge, port.plainTarget(edge));
        return send;
    }

    /** Going on with the first free place would make both cores fight over each message. */
    private static boolean awaitRoom(Pipe pipe) {
        long taken = pipe.taken();
        long enough = taken + Math.min(pipe.capacity, Queues.BATCH) / 2;
        for (long before = -1; taken != before && taken < enough; taken = pipe.taken()) {
            before = taken;
            Patience.pause();
        }
        return pipe.hasRoom();
    }

    Ticket receive(boolean mayPause) {
        Pipe pipe = loan;
        if (pipe == null) {
            return null;
        }
        long number = pipe.taken();
        if (number >= visible && !awaitMore(pipe, number, mayPause)) {
            return null;
        }
        Route route = pipe.peek(number);
        int sender = pipe.sender.index;
        Step step = receive.is(port.state, route, sender) ? receive : learnReceive(route, sender);
        return step.target != null && pipe.tryTake(number)
                ? port.enter(step.target, step.edge, sender, pipe.word(number), pipe.removePayload(number))
                : null;
    }

    private Step learnReceive(Route route, int sender) {
        Edge edge = port.accepting(route, sender);
        receive = new Step(port.state, route, sender, edge, port.plainTarget(edge));
        return receive;
    }

    /** While others wait, a sender's turn is only for what it had queued when the turn began. */
    private boolean awaitMore(Pipe pipe, long number, boolean mayPause) {
        for (int tries = Patience.PAUSES; mayPause && tries > 0 && number < limit && port.inbox.isEmpty(); tries--) {
            if (!isBehind) {
                Patience.pause();
            }
            visible = Math.min(pipe.sent(), limit);
            isBehind = visible - number >= MANY;
            if (visible > number) {
                pipe.prefetch(number, visible);
                return true;
            }
        }
        return false;
    }
}
