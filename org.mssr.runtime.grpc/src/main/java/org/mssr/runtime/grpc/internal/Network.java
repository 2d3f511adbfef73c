package org.mssr.runtime.grpc.internal;

import io.grpc.Attributes;
import io.grpc.ChannelCredentials;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.InsecureServerCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Server;
import io.grpc.ServerCallHandler;
import io.grpc.ServerCredentials;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.TlsChannelCredentials;
import io.grpc.TlsServerCredentials;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.ServerCalls;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLSession;
import org.mssr.runtime.spi.Roles;

/** A host's server, its channels, its clock and its open sessions. */
public final class Network {
    private static final long SECONDS_TO_FLUSH = 2;

    final Settings settings;

    /** Once the host is closed, it drops what it is given. */
    final ScheduledThreadPoolExecutor clock =
            new ScheduledThreadPoolExecutor(1, Network::daemon, new ThreadPoolExecutor.DiscardPolicy());

    private final Map<String, Membership> sessions = new ConcurrentHashMap<>();
    private final Map<InetSocketAddress, ManagedChannel> channels = new ConcurrentHashMap<>();
    private final ChannelCredentials credentials;
    private Server server;
    private int port = -1;
    private boolean isClosed;

    private Network(Settings settings) throws IOException {
        this.settings = settings;
        Settings.Tls tls = settings.tls();
        this.credentials = tls == null
                ? InsecureChannelCredentials.create()
                : TlsChannelCredentials.newBuilder()
                        .keyManager(tls.certificateChain(), tls.privateKey())
                        .trustManager(tls.authorities())
                        .build();
    }

    public static Network start(Settings settings) throws IOException {
        Network network = new Network(settings);
        if (settings.address() != null) {
            network.listen();
        }
        network.clock.scheduleWithFixedDelay(
                () -> network.sessions.values().forEach(Membership::tick),
                Settings.TICK_MILLIS,
                Settings.TICK_MILLIS,
                TimeUnit.MILLISECONDS);
        return network;
    }

    private static Thread daemon(Runnable work) {
        Thread thread = new Thread(work, "MSSR host");
        thread.setDaemon(true);
        return thread;
    }

    private void listen() throws IOException {
        settings.requireAllowed(settings.address());
        Settings.Tls tls = settings.tls();
        ServerCredentials own = tls == null
                ? InsecureServerCredentials.create()
                : TlsServerCredentials.newBuilder()
                        .keyManager(tls.certificateChain(), tls.privateKey())
                        .trustManager(tls.authorities())
                        .clientAuth(TlsServerCredentials.ClientAuth.REQUIRE)
                        .build();
        ServerCallHandler<Wire.Frame, Wire.Frame> handler =
                (call, headers) -> ServerCalls.<Wire.Frame, Wire.Frame>asyncBidiStreamingCall(responses -> {
                            Callee callee = new Callee(
                                    this, call.getAttributes(), (ServerCallStreamObserver<Wire.Frame>) responses);
                            limitGreeting(callee);
                            return callee;
                        })
                        .startCall(call, headers);
        server = NettyServerBuilder.forAddress(settings.address(), own)
                .addService(ServerServiceDefinition.builder(StreamLine.METHOD.getServiceName())
                        .addMethod(StreamLine.METHOD, handler)
                        .build())
                .maxInboundMessageSize(settings.maxFrameBytes())
                .directExecutor()
                .build()
                .start();
        port = server.getPort();
    }

    /** Ends a call in which no hello comes. */
    void limitGreeting(StreamLine line) {
        clock.schedule(
                () -> {
                    if (!line.isJoined()) {
                        line.refuse(Status.DEADLINE_EXCEEDED.withDescription("no hello came"));
                    }
                },
                Math.max(settings.patienceMillis(), TimeUnit.SECONDS.toMillis(10)),
                TimeUnit.MILLISECONDS);
    }

    public int port() {
        return port;
    }

    /** Without TLS the name is resolved here, so that the address that is called is the one that was checked. */
    InetSocketAddress allowed(InetSocketAddress named) {
        InetSocketAddress address =
                settings.staysOnLoopback() ? new InetSocketAddress(named.getHostString(), named.getPort()) : named;
        settings.requireAllowed(address);
        return address;
    }

    ManagedChannel channelTo(InetSocketAddress address) {
        return channels.computeIfAbsent(
                address,
                key -> (address.isUnresolved()
                                ? NettyChannelBuilder.forAddress(
                                        address.getHostString(), address.getPort(), credentials)
                                : NettyChannelBuilder.forAddress(address, credentials))
                        .maxInboundMessageSize(settings.maxFrameBytes())
                        .disableRetry()
                        .directExecutor()
                        .build());
    }

    boolean vouchesFor(Attributes connection, String role) {
        SSLSession session = connection.get(Grpc.TRANSPORT_ATTR_SSL_SESSION);
        return settings.tls() == null || session != null && Certificates.allow(session, role);
    }

    public Roles open(String session, String table, List<String> roles, Map<String, InetSocketAddress> peers) {
        Membership membership = new Membership(this, session, table, roles, peers);
        synchronized (this) {
            if (isClosed || sessions.putIfAbsent(session, membership) != null) {
                throw new IllegalStateException(
                        isClosed
                                ? "the host is closed"
                                : "this host has joined `" + session + "` already; join once, with all its roles");
            }
        }
        membership.connect();
        return membership;
    }

    /** Null if it is not open here. */
    Membership find(String session) {
        return sessions.get(session);
    }

    void forget(Membership membership) {
        sessions.remove(membership.session, membership);
    }

    public void close() {
        synchronized (this) {
            isClosed = true;
        }
        sessions.values().forEach(Membership::close);
        clock.shutdownNow();
        channels.values().forEach(ManagedChannel::shutdown);
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(SECONDS_TO_FLUSH);
        try {
            if (server != null) {
                server.shutdown().awaitTermination(SECONDS_TO_FLUSH, TimeUnit.SECONDS);
            }
            for (ManagedChannel channel : channels.values()) {
                channel.awaitTermination(deadline - System.nanoTime(), TimeUnit.NANOSECONDS);
            }
        } catch (InterruptedException inAHurry) {
            Thread.currentThread().interrupt();
        } finally {
            Optional.ofNullable(server).ifPresent(Server::shutdownNow);
            channels.values().forEach(ManagedChannel::shutdownNow);
        }
    }
}
