package org.mssr.runtime.grpc.internal;

import java.util.ArrayList;
import java.util.List;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.Wait;

/** A sender's credit with each receiver, and the flushes that wait for it to come back. Its owner's lock guards it. */
final class Window {
    /** Whether messages were lost to a receiver that may not vanish. That puts their sender out of the session. */
    boolean isStranded;

    private final int capacity;
    private final Tally untaken = new Tally();
    private final List<Wait> flushes = new ArrayList<>(0);

    /** What the next flush has to tell. */
    private long lost;

    private Departure cause;
    private boolean isClosed;

    Window(int capacity) {
        this.capacity = capacity;
    }

    boolean isEmpty() {
        return untaken.isEmpty();
    }

    boolean hasRoom(Party receiver) {
        return untaken.of(receiver) < capacity;
    }

    boolean awaits(Party receiver) {
        return untaken.of(receiver) > 0;
    }

    void noteSent(Party receiver) {
        untaken.add(receiver, 1);
    }

    /** For a send that was counted, and has not happened after all. */
    void retract(Party receiver) {
        untaken.add(receiver, -Math.min(1, untaken.of(receiver)));
        endFlushes();
    }

    /** {@code loss} is null if the messages were taken. */
    void credit(Party receiver, int count, Departure loss) throws Violation {
        if (count < 1 || count > untaken.of(receiver)) {
            throw new Violation("gave credit for messages that it was not sent");
        }
        untaken.add(receiver, -count);
        noteLoss(loss == null ? 0 : count, loss);
    }

    /** Loses all that the receiver has yet to take. */
    void lose(Party receiver, Departure loss) {
        int count = untaken.of(receiver);
        untaken.add(receiver, -count);
        noteLoss(count, loss);
    }

    void loseAll(Departure loss) {
        long count = untaken.total();
        untaken.clear();
        noteLoss(count, loss);
    }

    void noteLoss(long count, Departure loss) {
        lost += count;
        cause = count > 0 ? loss : cause;
        endFlushes();
    }

    void flush(Wait flush) {
        flushes.add(flush);
        endFlushes();
    }

    void giveUp(Wait flush) {
        flushes.remove(flush);
    }

    /** When the session is closed. */
    void close() {
        isClosed = true;
        endFlushes();
    }

    private void endFlushes() {
        for (Wait flush : flushes.isEmpty() ? List.<Wait>of() : List.copyOf(flushes)) {
            Port port = flush.port;
            if (isClosed || (port.parent == null ? isEmpty() : !awaits(Party.of(port.partner)))) {
                flushes.remove(flush);
                end(flush);
            }
        }
    }

    /** A role that stays in the session is told of a loss once. */
    private void end(Wait flush) {
        if (isClosed) {
            flush.failAsClosed("the session");
        } else if (lost == 0) {
            flush.settle(flush.flushed);
        } else {
            flush.failAsLost(lost, cause);
            lost = isStranded ? lost : 0;
        }
    }

    /** Like ". 3 of its messages have yet to be taken", or nothing. */
    String describe() {
        return isEmpty()
                ? ""
                : ". Of its messages, " + untaken.total() + " are not known to be taken"
                        + (flushes.isEmpty() ? "" : ", and a flush waits for them");
    }
}
