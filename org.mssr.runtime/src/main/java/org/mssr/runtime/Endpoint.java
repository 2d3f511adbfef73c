package org.mssr.runtime;

import java.util.Objects;
import org.mssr.runtime.spi.Turn;

/**
 * One role of a session, in one state of its protocol. Each send or receive uses the state up and returns the next.
 *
 * <p>A state may be passed between threads. Using it twice throws {@link IllegalStateException}. A wait that times out
 * or is interrupted has sent and received nothing, and leaves the state usable. If it was for a message to or from a
 * set, the next call goes on with the members that are left.
 */
public abstract class Endpoint implements AutoCloseable {
    private final Turn turn;

    /** For generated code. */
    protected Endpoint(Turn turn) {
        this.turn = Objects.requireNonNull(turn);
    }

    /** For generated code. */
    protected final Turn turn() {
        return turn;
    }

    /** For generated code. */
    protected static Turn turnOf(Endpoint endpoint) {
        return Objects.requireNonNull(endpoint, "endpoint").turn;
    }

    /** For generated code. */
    protected static Turn turnOrNull(Object returned) {
        return returned instanceof Endpoint endpoint ? endpoint.turn : null;
    }

    /**
     * Takes the role out of the session, in whatever state it has got to since this one. Where the role may stop or is
     * unreliable, that is a quiet exit. Anywhere else, those who depend on it get a {@link PeerFailedException}.
     *
     * <p>Does nothing if the role has finished, has been closed, or has been sent to another owner.
     */
    @Override
    public final void close() {
        turn.close();
    }

    /** Names the role and the state, and what a call on it waits for. */
    @Override
    public final String toString() {
        return turn.toString();
    }
}
