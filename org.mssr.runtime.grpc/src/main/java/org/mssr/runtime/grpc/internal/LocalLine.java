package org.mssr.runtime.grpc.internal;

import java.util.concurrent.Executor;

/** A line to a role of the same process. One thread carries the frames, so that no station takes another's lock under its own. */
record LocalLine(Executor courier, Station peer, Link back) implements Line {
    /** Frames arrive whole, so there is nothing to count. */
    private static final Pulse STILL = new Pulse();

    @Override
    public void send(Wire.Frame frame) {
        courier.execute(() -> peer.received(back, frame));
    }

    @Override
    public void finish() {
        // The last frame has said so.
    }

    @Override
    public void abort(String reason) {
        courier.execute(() -> peer.lost(back, "has cut the connection (" + reason + ")"));
    }

    @Override
    public boolean isClogged() {
        return false;
    }

    @Override
    public boolean isFlushed() {
        return true;
    }

    @Override
    public void awaitFlushed(long deadline) {
        // The peer ends with this process.
    }

    @Override
    public Pulse pulse() {
        return STILL;
    }
}
