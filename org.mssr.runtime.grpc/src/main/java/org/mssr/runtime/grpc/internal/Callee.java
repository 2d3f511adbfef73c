package org.mssr.runtime.grpc.internal;

import io.grpc.Attributes;
import io.grpc.Status;
import io.grpc.stub.CallStreamObserver;
import io.grpc.stub.ServerCallStreamObserver;
import java.util.concurrent.atomic.AtomicBoolean;

/** An incoming call. Until its hello is accepted it can change nothing, so a stranger cannot disturb a session. */
final class Callee extends StreamLine {
    private final Network network;
    private final Attributes connection;
    private final ServerCallStreamObserver<Wire.Frame> out;
    private final AtomicBoolean holdsPermit = new AtomicBoolean();

    Callee(Network network, Attributes connection, ServerCallStreamObserver<Wire.Frame> out) {
        this.network = network;
        this.connection = connection;
        this.out = out;
        // With a handler, gRPC drops what is sent after a cancellation instead of throwing.
        out.setOnCancelHandler(() ->
                onError(Status.CANCELLED.withDescription("the call has ended").asRuntimeException()));
        out.setOnReadyThreshold(READY_BELOW_BYTES);
        out.setOnReadyHandler(this::onReady);
    }

    void awaitHello() {
        if (network.handshakes.tryAcquire()) {
            holdsPermit.set(true);
            limitGreeting(network.clock, network.settings.greetingMillis());
        } else {
            refuse(Status.RESOURCE_EXHAUSTED.withDescription(
                    "it is at its limit of " + network.settings.maxHandshakes() + " unfinished handshakes"));
        }
    }

    private void endHandshake() {
        if (holdsPermit.getAndSet(false)) {
            network.handshakes.release();
        }
    }

    @Override
    void giveUpGreeting() {
        endHandshake();
        super.giveUpGreeting();
    }

    @Override
    public Pulse pulse() {
        return connection.get(Pulse.KEY);
    }

    @Override
    CallStreamObserver<Wire.Frame> out() {
        return out;
    }

    @Override
    void greeted(Wire.Hello hello) {
        endHandshake();
        String caller = Violation.tamed(hello.getFrom());
        Membership membership = network.find(hello.getSession());
        if (hello.getFrom().isEmpty()) {
            refuse(Status.INVALID_ARGUMENT.withDescription("the first frame has to be a hello"));
        } else if (!network.vouchesFor(connection, hello.getSession(), hello.getFrom())) {
            refuse(Status.PERMISSION_DENIED.withDescription(
                    "the caller's certificate is not for " + caller + " in this session"));
        } else if (membership == null) {
            refuse(Status.NOT_FOUND.withDescription(
                    "no session `" + Violation.tamed(hello.getSession()) + "` is open there"));
        } else {
            admit(membership, hello, caller);
        }
    }

    private void admit(Membership membership, Wire.Hello hello, String caller) {
        Station station = membership.stationOf(hello.getTo());
        Link link = station == null ? null : membership.remoteLink(station, hello.getFrom());
        String mismatch = membership.mismatchIn(hello);
        if (mismatch != null) {
            if (link != null) {
                station.noteObstacle(link, mismatch);
            }
            refuse(Status.FAILED_PRECONDITION.withDescription(mismatch));
        } else if (link == null) {
            refuse(Status.INVALID_ARGUMENT.withDescription(
                    "no " + Violation.tamed(hello.getTo()) + " there expects a call from " + caller));
        } else if (membership.callsInstead(station, link)) {
            refuse(Status.ABORTED.withDescription("it calls this host instead"));
        } else if (!join(station, link, hello, membership.hello(station.port.role, link.peer))) {
            refuse(Status.ALREADY_EXISTS.withDescription(caller + " has joined before, or comes too late"));
        }
    }

    @Override
    void failedToJoin(Status status) {
        endHandshake();
        finish();
    }
}
