package org.mssr.runtime;

/**
 * Nobody is left who could send what a role waits for, although nobody failed. The role has left with them. Where that
 * is the normal end, use {@code serve} or {@code receiveOrEnd}.
 */
public final class DomainLeftException extends SessionException {
    private static final long serialVersionUID = 1L;

    /** Thrown by the runtime. */
    public DomainLeftException(String message) {
        super(message);
    }
}
