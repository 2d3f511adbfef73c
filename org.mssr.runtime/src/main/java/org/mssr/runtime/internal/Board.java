package org.mssr.runtime.internal;

/** Where a port's sends and receives find their partners. */
public interface Board {
    /** Gives the wait its outcome, or makes it known to those who can. */
    void begin(Wait wait);

    /** Withdraws the wait, unless it has an outcome by the time that this returns. */
    void giveUp(Wait wait);

    void close(Port port);
}
