package org.mssr.runtime;

/** A role went away where the protocol does not let it stop. The role that gets this has failed with it. */
public final class PeerFailedException extends SessionException {
    private static final long serialVersionUID = 1L;

    private final String role;
    private final String state;

    /** Thrown by the runtime. */
    public PeerFailedException(String message, String role, String state) {
        super(message);
        this.role = role;
        this.state = state;
    }

    /** The role that failed first, like {@code Buyer} or {@code Client[3]}. */
    public String role() {
        return role;
    }

    /** The name of the state that it was in. */
    public String state() {
        return state;
    }
}
