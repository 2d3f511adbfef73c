package org.mssr.runtime.grpc.internal;

import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Map;
import org.mssr.runtime.grpc.Codec;

/** What the builder of a host has collected. The address is null if it does not listen, and {@code tls} without TLS. */
public record Settings(
        InetSocketAddress address,
        TlsFiles tls,
        boolean allowsPlaintext,
        Map<String, Codec<?>> codecs,
        int maxFrameBytes,
        int maxHandshakes,
        int maxMembers,
        long patienceMillis,
        long joinMillis) {
    /** Room for any frame but an offer. */
    public static final int SMALLEST_LIMIT = 4096;

    public static final Duration SHORTEST_TIMEOUT = Duration.ofMillis(100);

    static final long TICK_MILLIS = 25;

    /** The time for connecting and the first hello, in which both processes may still be loading their classes. */
    long greetingMillis() {
        return Math.max(patienceMillis, 10_000);
    }

    boolean staysOnLoopback() {
        return tls == null && !allowsPlaintext;
    }

    void requireAllowed(InetSocketAddress where) {
        if (staysOnLoopback() && (where.isUnresolved() || !where.getAddress().isLoopbackAddress())) {
            throw new IllegalArgumentException(
                    where.getHostString() + " is no loopback address, so the host needs tls(...) or allowPlaintext()");
        }
    }
}
