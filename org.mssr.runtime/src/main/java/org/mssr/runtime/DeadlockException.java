package org.mssr.runtime;

/**
 * Every role of the session waits without a timeout, so none can ever move. The message says who waits for what. The
 * session is over, and each later call throws this too.
 */
public final class DeadlockException extends SessionException {
    private static final long serialVersionUID = 1L;

    /** Thrown by the runtime. */
    public DeadlockException(String message) {
        super(message);
    }
}
