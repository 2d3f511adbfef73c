package org.mssr.runtime.grpc.internal;

import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;

/** The line to one peer, and the signs of life on it. Its owner's lock guards it. */
class Contact {
    /** Apart from what buffers hold, an honest peer has a few small frames to read. More would only fill this process's memory. */
    static final int MOST_UNREAD_FRAMES = 10_000;

    /** More frames than can be under way in one direction. */
    final long allowance;

    /** Null before the peer has joined, and after the contact has ended. */
    Line line;

    int maxFrameBytes = Integer.MAX_VALUE;

    /** Null without TLS. */
    X509Certificate certificate;

    /** What has stood in the way of joining, in parentheses, or nothing. */
    String obstacle = "";

    /** Counted in ticks rather than read from a clock, so that a pause of this process is not blamed on the peer. */
    private long millisUnheard;

    /** For how long the answer to a withdrawal has been awaited, with no large message that it could be behind. */
    private long millisUnanswered;

    private long beats;
    private long bulk;
    private boolean hasBulkSincePing;
    private long millisUnspoken;
    private long millisBetweenPings;

    private final int buffer;

    /** What has been queued before the peer has joined. */
    private final List<Wire.Frame> early = new ArrayList<>(0);

    private boolean hasEnded;

    /** Credit that has not been sent yet. It goes before any other frame, so the peer sees the steps in their order. */
    private int owed;

    private Party creditor;
    private int stateOwed;

    /** {@code queues} is how many peers the line can carry messages of. */
    Contact(int buffer, long queues) {
        this.buffer = buffer;
        // A message, its copy and its credit
        this.allowance = MOST_UNREAD_FRAMES + 3 * queues * buffer;
    }

    /** How many messages a credit is worth waiting for. */
    static int creditSize(int buffer) {
        return Math.max(1, buffer / 4);
    }

    void attach(Line newLine, Peer peer) {
        line = newLine;
        certificate = peer.certificate();
        maxFrameBytes = Math.max(Settings.SMALLEST_LIMIT, peer.hello().getMaxFrameBytes());
        millisBetweenPings = peer.hello().getPatienceMillis() / 4;
        millisUnheard = 0;
        if (buffer > 0) {
            line.batchIn(new Outbox(maxFrameBytes, allowance));
        }
    }

    /** Notes what stood in the way of an attempt to join. */
    final void blame(String what) {
        obstacle = " (" + what + ")";
    }

    final void send(Wire.Frame frame) {
        if (line != null) {
            payCredit();
            millisUnspoken = 0;
            line.send(frame);
        }
    }

    /** The same, but before the peer has joined the frame is kept for it. */
    final void queue(Wire.Frame frame) {
        if (line != null) {
            send(frame);
        } else if (!hasEnded) {
            early.add(frame);
        }
    }

    final boolean hasEarly() {
        return !early.isEmpty();
    }

    /** After the greeting. */
    final void sendEarly() throws Violation {
        for (Wire.Frame frame : early) {
            if (frame.getSerializedSize() > maxFrameBytes) {
                throw new Violation("accepts only " + maxFrameBytes + " bytes, and a larger message was queued for it");
            }
            send(frame);
        }
        early.clear();
    }

    /** Notes that a message has been taken. Its credit leaves with others, at once if it was the last, or else by the next tick. */
    final void owe(Party party, int state, boolean isLast) {
        if (!party.equals(creditor)) {
            payCredit();
        }
        creditor = party;
        stateOwed = state;
        if (++owed >= creditSize(buffer) || isLast) {
            payCredit();
        }
    }

    private void payCredit() {
        if (owed > 0) {
            Wire.Credit.Builder credit = creditor.credit(owed).setState(stateOwed);
            owed = 0;
            queue(Wire.Frame.newBuilder().setCredit(credit).build());
        }
    }

    /** Returns the line that it had, or null. */
    private Line end() {
        Line ended = line;
        line = null;
        hasEnded = true;
        early.clear();
        return ended;
    }

    /** Ends the line after what has been sent. */
    final void finish() {
        payCredit();
        Line ended = end();
        if (ended != null) {
            ended.finish();
        }
    }

    /** Ends it at once. */
    final void abort(String reason) {
        Line ended = end();
        if (ended != null) {
            ended.abort(reason);
        }
    }

    final void heard(Wire.Frame frame) {
        millisUnheard = 0;
        if (frame.getReceiving()) {
            millisUnanswered = 0;
        }
    }

    /** The withdrawal that is sent now gets its full time, however soon it follows the last. */
    final void restartAnswerClock() {
        millisUnanswered = 0;
    }

    /** Returns null, or how the peer has been too long silent, owed an answer, or stayed away. */
    final String tick(boolean owesAnswer, Settings settings) {
        millisUnanswered = owesAnswer ? millisUnanswered + Settings.TICK_MILLIS : 0;
        if (line != null) {
            payCredit();
            feel(line.pulse());
            pingIfDue();
        }
        millisUnheard += Settings.TICK_MILLIS;
        long silence = Math.max(millisUnheard, millisUnanswered);
        if (line == null) {
            return silence > settings.joinMillis()
                    ? "has not joined within " + settings.joinMillis() + " ms" + obstacle
                    : null;
        }
        return silence > settings.patienceMillis() || line.isClogged()
                ? "has not answered for " + settings.patienceMillis() + " ms"
                : null;
    }

    private void feel(Pulse pulse) {
        if (pulse.beats() != beats) {
            beats = pulse.beats();
            millisUnheard = 0;
        }
        if (pulse.bulk() != bulk) {
            bulk = pulse.bulk();
            millisUnanswered = 0;
            hasBulkSincePing = true;
        }
    }

    /** Behind frames that have yet to leave, pings would only pile up. */
    private void pingIfDue() {
        millisUnspoken += Settings.TICK_MILLIS;
        if (millisUnspoken >= millisBetweenPings && line.isFlushed()) {
            send(Frames.PING.toBuilder().setReceiving(hasBulkSincePing).build());
            hasBulkSincePing = false;
        }
    }
}
