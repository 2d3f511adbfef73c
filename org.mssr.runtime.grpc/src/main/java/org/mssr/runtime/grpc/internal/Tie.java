package org.mssr.runtime.grpc.internal;

import io.grpc.Status;

/** This host's end of the stream between two roles, before and after it is made. Any thread may call it. */
interface Tie {
    /** Whether the peer has neither joined nor been given up on. */
    boolean isExpected();

    /** Returns false if the peer is not expected. {@code greeting} goes first, unless it is null. */
    boolean attach(Line line, Peer peer, Wire.Frame greeting) throws Violation;

    void received(Wire.Frame frame);

    /** {@code how} goes on from the peer's name. */
    void lost(String how);

    /** The peer is there, but the two cannot meet. */
    default void refused(Status.Code code, String how) {
        lost(how);
    }

    /** What stood in the way of an attempt to join. */
    void noteObstacle(String obstacle);
}
