package org.mssr.runtime.internal;

/** Where a port's sends and receives find their partners. */
public interface Board {
    /** Gives the wait its outcome, or makes it known to those who can. */
    void begin(Wait wait);

    /** Withdraws the wait, unless it has an outcome by the time that this returns. */
    void giveUp(Wait wait);

    void close(Port port);

    /**
     * Ends a fork that a wait with {@link Wait#forks} has made, once its handler is over.
     *
     * @param failure null if all went well, and otherwise what the partner is told, like "failed in a handler"
     */
    void endFork(Port fork, String failure);
}
