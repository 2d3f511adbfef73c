package org.mssr.runtime.grpc.internal;

import io.grpc.Attributes;
import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.ServerCallHandler;
import io.grpc.ServerCredentials;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.security.cert.X509Certificate;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.mssr.runtime.grpc.internal.data.Origin;
import org.mssr.runtime.spi.Roles;

/** A host's server, its connections, its clock and its open sessions. */
public final class Network {
    static final System.Logger LOG = System.getLogger("org.mssr.runtime.grpc");

    private static final long SECONDS_TO_FLUSH = 2;
    private static final long IDLE_THREAD_SECONDS = 10;

    final Settings settings;

    /** Once the host is closed, it drops what it is given. */
    final ScheduledThreadPoolExecutor clock =
            new ScheduledThreadPoolExecutor(1, Network::daemon, new ThreadPoolExecutor.DiscardPolicy());

    /** Runs users' codecs. A link has one decoding at a time, which bounds the threads. */
    final ThreadPoolExecutor decoders = new ThreadPoolExecutor(
            0,
            Integer.MAX_VALUE,
            IDLE_THREAD_SECONDS,
            TimeUnit.SECONDS,
            new SynchronousQueue<>(),
            Network::daemon,
            new ThreadPoolExecutor.DiscardPolicy());

    /** A permit for each incoming call that has yet to say hello. */
    final Semaphore handshakes;

    final Connections connections;

    private final Map<String, Part> sessions = new ConcurrentHashMap<>();
    private Server server;
    private int port = -1;
    private boolean isClosed;

    private Network(Settings settings) throws IOException {
        this.settings = settings;
        this.handshakes = new Semaphore(settings.maxHandshakes());
        this.connections = new Connections(
                settings,
                settings.tls() == null
                        ? InsecureChannelCredentials.create()
                        : settings.tls().forCalling());
        clock.setRemoveOnCancelPolicy(true);
    }

    public static Network start(Settings settings) throws IOException {
        if (settings.tls() != null) {
            settings.tls().check();
        }
        Network network = new Network(settings);
        if (settings.address() != null) {
            network.listen();
        }
        network.clock.scheduleWithFixedDelay(
                network::tick, Settings.TICK_MILLIS, Settings.TICK_MILLIS, TimeUnit.MILLISECONDS);
        return network;
    }

    private void tick() {
        sessions.values().forEach(Part::tick);
        connections.tick();
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "MSSR host");
        thread.setDaemon(true);
        return thread;
    }

    private void listen() throws IOException {
        settings.requireAllowed(settings.address());
        NettyLog.hushBrokenWrites();
        ServerCredentials own = settings.tls() == null
                ? InsecureServerCredentials.create()
                : settings.tls().forListening();
        ServerCallHandler<Wire.Frame, Wire.Frame> handler =
                (call, headers) -> ServerCalls.<Wire.Frame, Wire.Frame>asyncBidiStreamingCall(responses -> {
                            Callee callee = new Callee(
                                    this, call.getAttributes(), (ServerCallStreamObserver<Wire.Frame>) responses);
                            callee.awaitHello();
                            return callee;
                        })
                        .startCall(call, headers);
        server = NettyServerBuilder.forAddress(settings.address(), own)
                .addService(ServerServiceDefinition.builder(StreamLine.METHOD.getServiceName())
                        .addMethod(StreamLine.METHOD, handler)
                        .build())
                .maxInboundMessageSize(settings.maxFrameBytes())
                .addTransportFilter(Pulse.FILTER)
                .addStreamTracerFactory(new Pulse.CalleeTracers())
                // These free the sockets of callers that have vanished or never call. Links notice a silence sooner.
                .keepAliveTime(settings.greetingMillis(), TimeUnit.MILLISECONDS)
                .keepAliveTimeout(settings.greetingMillis(), TimeUnit.MILLISECONDS)
                .maxConnectionIdle(settings.greetingMillis(), TimeUnit.MILLISECONDS)
                .directExecutor()
                .build()
                .start();
        port = server.getPort();
    }

    public int port() {
        return port;
    }

    /** Without TLS the name is resolved here, so that the address that is called is the one that was checked. */
    private InetSocketAddress allowed(InetSocketAddress named) {
        requireHostName(named.getHostString());
        InetSocketAddress address =
                settings.staysOnLoopback() ? new InetSocketAddress(named.getHostString(), named.getPort()) : named;
        settings.requireAllowed(address);
        return address;
    }

    /** gRPC calls only what can be the host of a URI. */
    private static void requireHostName(String host) {
        String complaint =
                "`" + host + "` is no valid host name; give an IP address, or a name of letters, digits, `-` and `.`";
        try {
            String parsed = new URI(null, null, host, 1, null, null, null).getHost();
            if (!host.equals(parsed) && !("[" + host + "]").equals(parsed)) {
                throw new IllegalArgumentException(complaint);
            }
        } catch (URISyntaxException invalid) {
            throw new IllegalArgumentException(complaint, invalid);
        }
    }

    boolean vouchesFor(Attributes connection, String session, String role) {
        X509Certificate certificate = Certificates.of(connection);
        return settings.tls() == null || certificate != null && Certificates.allow(certificate, session, role);
    }

    public Roles open(
            String session,
            String table,
            Origin origin,
            Map<String, Integer> sizes,
            List<String> roles,
            Map<String, InetSocketAddress> peers) {
        Map<String, InetSocketAddress> addresses = new LinkedHashMap<>();
        peers.forEach((name, address) -> addresses.put(name, allowed(address)));
        Part part = partIn(new Layout(session, table, origin, sizes, roles, addresses));
        synchronized (this) {
            if (isClosed || sessions.putIfAbsent(session, part) != null) {
                throw new IllegalStateException(
                        isClosed
                                ? "the host is closed"
                                : "this host has joined `" + session + "` already; join once, with all its roles");
            }
        }
        try {
            part.connect();
        } catch (RuntimeException | Error failure) {
            part.close();
            throw failure;
        }
        return part;
    }

    private Part partIn(Layout layout) {
        if (layout.table.isPlain()) {
            return new Membership(this, layout);
        }
        Player keeper = layout.keeper();
        return layout.plays(keeper) ? new Keeper(this, layout, keeper) : new Visit(this, layout, keeper);
    }

    /** Null if it is not open here. */
    Part find(String session) {
        return sessions.get(session);
    }

    void forget(Part part) {
        sessions.remove(part.layout.session, part);
    }

    public void close() {
        synchronized (this) {
            isClosed = true;
        }
        sessions.values().forEach(Part::close);
        sessions.values().forEach(Part::finishForOthers);
        clock.shutdownNow();
        decoders.shutdownNow();
        List<ManagedChannel> channels = connections.close();
        channels.forEach(ManagedChannel::shutdown);
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(SECONDS_TO_FLUSH);
        try {
            if (server != null) {
                server.shutdown().awaitTermination(SECONDS_TO_FLUSH, TimeUnit.SECONDS);
            }
            for (ManagedChannel channel : channels) {
                channel.awaitTermination(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            }
        } catch (InterruptedException inAHurry) {
            Thread.currentThread().interrupt();
        } finally {
            Optional.ofNullable(server).ifPresent(Server::shutdownNow);
            channels.forEach(ManagedChannel::shutdownNow);
        }
    }
}
