package org.mssr.runtime.grpc.internal;

import io.grpc.Attributes;
import io.grpc.Status;
import io.grpc.stub.CallStreamObserver;
import io.grpc.stub.ServerCallStreamObserver;
import java.lang.System.Logger.Level;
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
        Part part = network.find(hello.getSession());
        if (hello.getFrom().isEmpty()) {
            turnAway(Status.INVALID_ARGUMENT, "the first frame has to be a hello");
        } else if (!network.vouchesFor(connection, hello.getSession(), hello.getFrom())) {
            turnAway(
                    Status.PERMISSION_DENIED,
                    "the caller's certificate is not for " + Violation.tamed(hello.getFrom()) + " in this session");
        } else if (part == null) {
            turnAway(Status.NOT_FOUND, "no session `" + Violation.tamed(hello.getSession()) + "` is open there");
        } else if (part.terms.needsTableOf(hello)) {
            askForTable(part, hello);
        } else if (hello.getTable().isEmpty()) {
            admit(part, hello);
        } else {
            // Comparing two large tables would hold up the network. The permit is kept, which bounds the threads.
            network.decoders.execute(() -> admit(part, hello));
        }
    }

    private void askForTable(Part part, Wire.Hello hello) {
        try {
            part.terms.requireRoomForTables(hello);
            turnAway(Status.OUT_OF_RANGE, "it has another version of the protocol, and asks for this one's table");
        } catch (Violation mismatch) {
            refuse(part, hello, mismatch);
        }
    }

    private void admit(Part part, Wire.Hello hello) {
        try {
            Peer caller = new Peer(hello, part.terms.admit(hello), Certificates.of(connection));
            endHandshake();
            part.admit(this, caller);
        } catch (Violation mismatch) {
            refuse(part, hello, mismatch);
        }
    }

    private void refuse(Part part, Wire.Hello hello, Violation mismatch) {
        Tie tie = part.awaiting(hello.getFrom(), hello.getTo());
        if (tie != null) {
            tie.noteObstacle(mismatch.getMessage());
        }
        Network.LOG.log(
                Level.WARNING,
                "a caller was refused in the session `" + part.layout.session + "`, because " + mismatch.getMessage());
        turnAway(Status.FAILED_PRECONDITION, mismatch.getMessage());
    }

    /** {@code tie} is null if its role has come and gone. */
    void accept(Tie tie, Peer caller, Wire.Frame greeting) {
        try {
            if (tie == null || !join(tie, caller, greeting)) {
                turnAway(
                        Status.ALREADY_EXISTS,
                        Violation.tamed(caller.hello().getFrom()) + " has joined before, or comes too late");
            }
        } catch (Violation unfit) {
            turnAway(Status.INVALID_ARGUMENT, unfit.getMessage());
        }
    }

    void refuseStranger(Wire.Hello hello) {
        turnAway(
                Status.INVALID_ARGUMENT,
                "no " + Violation.tamed(hello.getTo()) + " there expects a call from "
                        + Violation.tamed(hello.getFrom()));
    }

    void refuseCrossing() {
        turnAway(Status.ABORTED, "it calls this host instead");
    }

    void turnAway(Status status, String reason) {
        endHandshake();
        refuse(status.withDescription(reason));
    }

    @Override
    void failedToJoin(Status status) {
        endHandshake();
        finish();
    }
}
