package org.mssr.runtime.grpc.internal;

import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;

/**
 * gRPC warns with a stack trace whenever a caller's connection breaks before an answer is written. For a server whose
 * clients may vanish that is routine, and the host reports the loss itself.
 */
final class NettyLog {
    /** Held here, since a logger that is collected loses its filter. */
    private static final Logger SERVER = Logger.getLogger("io.grpc.netty.shaded.io.grpc.netty.NettyServerHandler");

    private NettyLog() {}

    /** A filter of the application's is left alone. */
    static void hushBrokenWrites() {
        if (SERVER.getFilter() == null) {
            SERVER.setFilter(entry -> !isBrokenWrite(entry) || SERVER.isLoggable(Level.FINE));
        }
    }

    private static boolean isBrokenWrite(LogRecord entry) {
        return entry.getThrown() != null
                && "Stream closed before write could take place"
                        .equals(entry.getThrown().getMessage());
    }
}
