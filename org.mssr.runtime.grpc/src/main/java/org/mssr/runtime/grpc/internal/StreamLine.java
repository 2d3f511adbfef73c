package org.mssr.runtime.grpc.internal;

import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.CallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;

/** A gRPC stream as a line. Its first incoming frame is the peer's hello, and the others go to the station. */
abstract class StreamLine implements Line, StreamObserver<Wire.Frame> {
    static final MethodDescriptor<Wire.Frame, Wire.Frame> METHOD = MethodDescriptor.<Wire.Frame, Wire.Frame>newBuilder()
            .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
            .setFullMethodName("mssr.v1.Rendezvous/Link")
            .setRequestMarshaller(ProtoUtils.marshaller(Wire.Frame.getDefaultInstance()))
            .setResponseMarshaller(ProtoUtils.marshaller(Wire.Frame.getDefaultInstance()))
            .build();

    /** An honest peer has one offer and a few small frames to read. More would only fill this process's memory. */
    private static final int MOST_UNREAD_FRAMES = 10_000;

    private final AtomicBoolean hasEnded = new AtomicBoolean();
    private volatile Station station;
    private volatile Link link;
    private volatile boolean isGreeted;
    private int unreadFrames;

    abstract CallStreamObserver<Wire.Frame> out();

    abstract void greeted(Wire.Hello hello);

    /** The stream has ended before it joined two roles. */
    abstract void failedToJoin(Status status);

    final boolean isJoined() {
        return station != null;
    }

    final boolean join(Station newStation, Link newLink, Wire.Hello hello, Wire.Frame greeting) {
        if (newStation.attach(newLink, this, hello, greeting)) {
            link = newLink;
            station = newStation;
        }
        return isJoined();
    }

    @Override
    public final void onNext(Wire.Frame frame) {
        if (isJoined()) {
            station.received(link, frame);
        } else if (!isGreeted && !hasEnded.get()) {
            isGreeted = true;
            greeted(frame.getHello());
        }
    }

    @Override
    public final void onError(Throwable problem) {
        ended(Status.fromThrowable(problem));
    }

    @Override
    public final void onCompleted() {
        ended(Status.OK);
    }

    private void ended(Status status) {
        if (isJoined()) {
            station.lost(link, "has lost its connection (" + describe(status) + ")");
        } else {
            failedToJoin(status);
        }
    }

    static String describe(Status status) {
        Throwable cause = status.getCause();
        String detail = cause == null || cause.getMessage() == null ? "" : ": " + cause.getMessage();
        return Violation.tamed(Objects.requireNonNullElse(
                        status.getDescription(), status.getCode().name())
                + detail);
    }

    @Override
    public final void send(Wire.Frame frame) {
        if (!hasEnded.get() && !isClogged()) {
            unreadFrames = out().isReady() ? 0 : unreadFrames + 1;
            out().onNext(frame);
        }
    }

    @Override
    public final void finish() {
        if (!hasEnded.getAndSet(true)) {
            out().onCompleted();
        }
    }

    @Override
    public final void abort(String reason) {
        refuse(Status.DATA_LOSS.withDescription(reason));
    }

    final void refuse(Status status) {
        if (!hasEnded.getAndSet(true)) {
            out().onError(status.asRuntimeException());
        }
    }

    @Override
    public final boolean isClogged() {
        return unreadFrames > MOST_UNREAD_FRAMES;
    }
}
