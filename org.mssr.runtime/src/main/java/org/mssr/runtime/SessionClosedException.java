package org.mssr.runtime;

/** The endpoint or its whole session has been closed. */
public final class SessionClosedException extends SessionException {
    private static final long serialVersionUID = 1L;

    /** Thrown by the runtime. */
    public SessionClosedException(String message) {
        super(message);
    }
}
