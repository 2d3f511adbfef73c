package org.mssr.runtime.grpc.internal.data;

/** A type has no format. The message says why, and what to do. */
final class Unsendable extends IllegalArgumentException {
    private static final long serialVersionUID = 1L;

    Unsendable(String message) {
        super(message);
    }

    static String codecFor(Class<?> type) {
        return "give the host's builder a codec(" + type.getSimpleName() + ".class, ...)";
    }
}
