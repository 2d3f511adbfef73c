package org.mssr.runtime.grpc.internal;

import java.util.ArrayDeque;
import java.util.Deque;

/**
 * The frames of a buffered session that wait while the last write is under way. They then leave together, so a busy
 * stream needs few writes and a quiet one no timer. Its line's lock guards it.
 */
final class Outbox {
    private static final int MOST_BYTES = 64 << 10;

    /** What a batch adds for each frame, and for itself, at most. */
    private static final int ENVELOPE_BYTES = 8;

    private final Deque<Wire.Frame> frames = new ArrayDeque<>();
    private final int maxBytes;
    private final long allowance;

    /** {@code allowance} is more frames than can pile up for a peer that reads. */
    Outbox(int maxFrameBytes, long allowance) {
        this.maxBytes = Math.min(maxFrameBytes, MOST_BYTES);
        this.allowance = allowance;
    }

    boolean isEmpty() {
        return frames.isEmpty();
    }

    boolean isClogged() {
        return frames.size() > allowance;
    }

    void add(Wire.Frame frame) {
        frames.add(frame);
    }

    /** The first frame, or a batch that begins with it. */
    Wire.Frame next() {
        Wire.Frame first = frames.remove();
        long bytes = first.getSerializedSize() + 2L * ENVELOPE_BYTES;
        Wire.Batch.Builder batch = null;
        while (!frames.isEmpty() && (bytes += frames.peek().getSerializedSize() + ENVELOPE_BYTES) <= maxBytes) {
            batch = batch == null ? Wire.Batch.newBuilder().addFrames(first) : batch;
            batch.addFrames(frames.remove());
        }
        return batch == null ? first : Wire.Frame.newBuilder().setBatch(batch).build();
    }
}
