package org.mssr.runtime.grpc.internal;

/** Carries frames to one peer, in order. It never blocks, and its user calls it from one thread at a time. */
interface Line {
    void send(Wire.Frame frame);

    /** Ends the line after what has been sent. */
    void finish();

    /** Ends it at once, and tells the peer why if it can. */
    void abort(String reason);

    /** Whether the peer has long stopped reading. */
    boolean isClogged();
}
