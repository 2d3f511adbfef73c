package org.mssr.runtime;

/** The receiver will never take this message: another sender won, or it has left. Other labels may still be sent. */
public final class RaceOverException extends SessionException {
    private static final long serialVersionUID = 1L;

    /** Thrown by the runtime. */
    public RaceOverException(String message) {
        super(message);
    }
}
