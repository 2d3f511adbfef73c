package org.mssr.runtime.grpc.internal;

import io.grpc.CallOptions;
import io.grpc.ChannelCredentials;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * A host's outgoing connections, one for each address. A connection can be dropped on the way without a word, so one
 * that has gone silent is closed, and so is an idle one, on which no pings would show that. The next call opens another.
 */
final class Connections {
    /** Longer than a dialer's pauses, and enough for sessions that follow each other to share a connection. */
    private static final long IDLE_MILLIS = 1000;

    /** A hello that is given up may have been accepted, and its role cannot join again. So do not give up too soon. */
    private static final long LEAST_PATIENCE_MILLIS = 1000;

    /** The links notice a silence first, since they can say more about it. */
    private static final long LEAD_OF_LINKS_MILLIS = 4 * Settings.TICK_MILLIS;

    private final Settings settings;
    private final ChannelCredentials credentials;
    private final Map<InetSocketAddress, Connection> open = new HashMap<>();
    private boolean isClosed;

    /** A channel with the count of its calls. */
    final class Connection {
        final Pulse pulse = new Pulse();

        /** Null unless it has been closed for its silence. */
        volatile String silence;

        private final ManagedChannel channel;
        private final AtomicInteger calls = new AtomicInteger();
        private long beats;
        private long millisIdle;
        private long millisSilent;

        private Connection(InetSocketAddress address) {
            channel = (address.isUnresolved()
                            ? NettyChannelBuilder.forAddress(address.getHostString(), address.getPort(), credentials)
                            : NettyChannelBuilder.forAddress(address, credentials))
                    .maxInboundMessageSize(settings.maxFrameBytes())
                    .disableRetry()
                    .directExecutor()
                    .build();
        }

        ClientCall<Wire.Frame, Wire.Frame> newCall() {
            // Left alone, gRPC's own pauses between attempts grow to two minutes.
            channel.resetConnectBackoff();
            return channel.newCall(
                    StreamLine.METHOD,
                    CallOptions.DEFAULT
                            .withOnReadyThreshold(StreamLine.READY_BELOW_BYTES)
                            .withStreamTracerFactory(pulse.callerTracers()));
        }

        void release() {
            calls.decrementAndGet();
        }

        private boolean tickAndExpire() {
            if (calls.get() == 0) {
                millisIdle += Settings.TICK_MILLIS;
                return millisIdle > IDLE_MILLIS;
            }
            long latest = pulse.beats();
            millisSilent = latest == beats ? millisSilent + Settings.TICK_MILLIS : 0;
            beats = latest;
            long patience =
                    beats == 0 ? settings.greetingMillis() : Math.max(settings.patienceMillis(), LEAST_PATIENCE_MILLIS);
            if (millisSilent - LEAD_OF_LINKS_MILLIS > patience) {
                silence = "nothing has come on it for " + patience + " ms";
            }
            return silence != null;
        }
    }

    Connections(Settings settings, ChannelCredentials credentials) {
        this.settings = settings;
        this.credentials = credentials;
    }

    /** For one call, whose end has to release it. Null once the host is closed. */
    synchronized Connection acquire(InetSocketAddress address) {
        if (isClosed) {
            return null;
        }
        Connection connection = open.computeIfAbsent(address, Connection::new);
        connection.calls.incrementAndGet();
        connection.millisIdle = 0;
        return connection;
    }

    void tick() {
        List<Connection> expired = new ArrayList<>();
        synchronized (this) {
            open.values().removeIf(connection -> connection.tickAndExpire() && expired.add(connection));
        }
        expired.forEach(connection -> connection.channel.shutdownNow());
    }

    /** Opens no more, and leaves it to the caller to shut these down. */
    synchronized List<ManagedChannel> close() {
        isClosed = true;
        return open.values().stream().map(connection -> connection.channel).toList();
    }
}
