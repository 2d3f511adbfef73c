package org.mssr.runtime.grpc.internal;

import java.security.cert.X509Certificate;

/** The line to one peer, and the signs of life on it. Its owner's lock guards it. */
class Contact {
    /** Null before the peer has joined, and after the contact has ended. */
    Line line;

    int maxFrameBytes = Integer.MAX_VALUE;

    /** Null without TLS. */
    X509Certificate certificate;

    private String obstacle = "";

    /** Counted in ticks rather than read from a clock, so that a pause of this process is not blamed on the peer. */
    private long millisUnheard;

    /** For how long the answer to a withdrawal has been awaited, with no large message that it could be behind. */
    private long millisUnanswered;

    private long beats;
    private long bulk;
    private boolean hasBulkSincePing;
    private long millisUnspoken;
    private long millisBetweenPings;

    void attach(Line newLine, Peer peer) {
        line = newLine;
        certificate = peer.certificate();
        maxFrameBytes = Math.max(Settings.SMALLEST_LIMIT, peer.hello().getMaxFrameBytes());
        millisBetweenPings = peer.hello().getPatienceMillis() / 4;
        millisUnheard = 0;
    }

    /** Notes what stood in the way of an attempt to join. */
    final void blame(String what) {
        obstacle = " (" + what + ")";
    }

    final void send(Wire.Frame frame) {
        if (line != null) {
            millisUnspoken = 0;
            line.send(frame);
        }
    }

    /** Ends the line after what has been sent. */
    final void finish() {
        Line ended = line;
        line = null;
        if (ended != null) {
            ended.finish();
        }
    }

    /** Ends it at once. */
    final void abort(String reason) {
        Line ended = line;
        line = null;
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
