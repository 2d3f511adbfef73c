package org.mssr.runtime;

/** A send or receive that can never happen, because of what others did. */
public abstract class SessionException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    SessionException(String message) {
        super(message);
    }
}
