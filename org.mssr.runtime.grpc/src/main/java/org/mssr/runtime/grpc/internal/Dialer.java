package org.mssr.runtime.grpc.internal;

import com.google.common.base.Throwables;
import io.grpc.ClientCall;
import io.grpc.Context;
import io.grpc.Status;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslClosedEngineException;
import io.grpc.netty.shaded.io.netty.handler.ssl.SslHandshakeTimeoutException;
import io.grpc.stub.CallStreamObserver;
import io.grpc.stub.ClientCallStreamObserver;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ClientResponseObserver;
import java.net.InetSocketAddress;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLException;

/** Calls a peer until it has joined, refuses for good, or is given up on. */
final class Dialer {
    private static final long LONGEST_PAUSE_MILLIS = 500;

    private final Network network;
    private final Part part;
    private final Tie tie;
    private final Player own;
    private final Player peer;
    private final InetSocketAddress address;
    private volatile long pauseMillis = 10;

    Dialer(Part part, Tie tie, Player own, Player peer, InetSocketAddress address) {
        this.network = part.network;
        this.part = part;
        this.tie = tie;
        this.own = own;
        this.peer = peer;
        this.address = address;
    }

    void dial() {
        Connections.Connection connection = network.find(part.layout.session) == part && tie.isExpected()
                ? network.connections.acquire(address)
                : null;
        if (connection != null) {
            // The call must not end with whatever gRPC call the user's thread happens to serve.
            Context.ROOT.run(() -> new Attempt(connection).start());
        }
    }

    /** Why calling again would fail in the same way, or null. */
    private static String lastingFault(Throwable problem) {
        for (Throwable cause : Throwables.getCausalChain(problem)) {
            if (cause instanceof SslHandshakeTimeoutException || cause instanceof SslClosedEngineException) {
                return null;
            } else if (cause instanceof SSLException || cause instanceof LinkageError) {
                Throwable root = Throwables.getRootCause(cause);
                return (cause instanceof SSLException ? "TLS has failed with " : "")
                        + Violation.tamed(root.getClass().getSimpleName() + ": " + root.getMessage());
            }
        }
        return null;
    }

    private final class Attempt extends StreamLine implements ClientResponseObserver<Wire.Frame, Wire.Frame> {
        private final Connections.Connection connection;
        private final ClientCall<Wire.Frame, Wire.Frame> call;
        private ClientCallStreamObserver<Wire.Frame> out;

        Attempt(Connections.Connection connection) {
            this.connection = connection;
            this.call = connection.newCall();
        }

        void start() {
            ClientCalls.asyncBidiStreamingCall(call, this);
            send(part.terms.call(own, peer, address));
        }

        @Override
        public void beforeStart(ClientCallStreamObserver<Wire.Frame> requests) {
            out = requests;
            out.setOnReadyHandler(this::onReady);
            // The answer may be behind large messages. If nothing comes at all, the connection is closed much sooner.
            limitGreeting(network.clock, Math.max(network.settings.greetingMillis(), network.settings.joinMillis()));
        }

        @Override
        public Pulse pulse() {
            return connection.pulse;
        }

        @Override
        void ended(Status status) {
            connection.release();
            super.ended(connection.silence == null ? status : status.withDescription(connection.silence));
        }

        @Override
        CallStreamObserver<Wire.Frame> out() {
            return out;
        }

        @Override
        void greeted(Wire.Hello hello) {
            try {
                if (!network.vouchesFor(call.getAttributes(), part.layout.session, peer.toString())) {
                    throw new Violation("its certificate is not for that role in this session");
                } else if (!join(
                        tie,
                        new Peer(hello, part.terms.accept(hello, peer, own), Certificates.of(call.getAttributes())),
                        null)) {
                    abort("not expected");
                }
            } catch (Violation objection) {
                tie.refused(
                        Status.Code.FAILED_PRECONDITION,
                        "cannot be trusted at " + place() + " (" + objection.getMessage() + ")");
                abort("not expected");
            }
        }

        @Override
        void failedToJoin(Status status) {
            String fault = status.getCause() == null ? null : lastingFault(status.getCause());
            if (fault != null) {
                tie.refused(status.getCode(), "has not joined (" + place() + ": " + fault + ")");
                return;
            }
            switch (status.getCode()) {
                case FAILED_PRECONDITION,
                        PERMISSION_DENIED,
                        ALREADY_EXISTS,
                        INVALID_ARGUMENT,
                        RESOURCE_EXHAUSTED,
                        UNIMPLEMENTED ->
                    tie.refused(status.getCode(), "has refused at " + place() + " (" + describe(status) + ")");
                default -> {
                    if (status.getCode() == Status.Code.OUT_OF_RANGE) {
                        part.terms.sendTableTo(address);
                    }
                    tie.noteObstacle(place() + ": " + describe(status));
                    pauseMillis = Math.min(2 * pauseMillis, LONGEST_PAUSE_MILLIS);
                    network.clock.schedule(Dialer.this::dial, pauseMillis, TimeUnit.MILLISECONDS);
                }
            }
        }

        private String place() {
            return address.getHostString() + ":" + address.getPort();
        }
    }
}
