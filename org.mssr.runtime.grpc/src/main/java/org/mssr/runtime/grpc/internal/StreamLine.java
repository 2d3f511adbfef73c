package org.mssr.runtime.grpc.internal;

import com.google.common.base.Throwables;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.CallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.Objects;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.ReentrantLock;

/** A gRPC stream as a line. Its first incoming frame is the peer's hello, and the others go to its tie. */
abstract class StreamLine implements Line, StreamObserver<Wire.Frame> {
    static final MethodDescriptor<Wire.Frame, Wire.Frame> METHOD = MethodDescriptor.<Wire.Frame, Wire.Frame>newBuilder()
            .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
            .setFullMethodName("mssr.v1.Rendezvous/Link")
            .setRequestMarshaller(ProtoUtils.marshaller(Wire.Frame.getDefaultInstance()))
            .setResponseMarshaller(ProtoUtils.marshaller(Wire.Frame.getDefaultInstance()))
            .build();

    /** With this threshold, a stream is ready exactly when all that was sent on it has been written to the socket. */
    static final int READY_BELOW_BYTES = 1;

    private final AtomicBoolean hasEnded = new AtomicBoolean();
    private final Object joining = new Object();
    private final ReentrantLock writing = new ReentrantLock();
    private final Condition flushed = writing.newCondition();
    private volatile Future<?> greetingLimit;
    private volatile boolean isFinishing;
    private volatile Tie tie;
    private volatile String loss;
    private volatile boolean isGreeted;
    private int unreadFrames;

    /** Null unless the session is buffered. It is also sent from when the stream gets ready, so {@link #writing} guards both. */
    private Outbox outbox;

    abstract CallStreamObserver<Wire.Frame> out();

    abstract void greeted(Wire.Hello hello);

    /** The stream has ended before it joined two roles. */
    abstract void failedToJoin(Status status);

    /** Ends the call if no hello comes in time. */
    final void limitGreeting(ScheduledExecutorService clock, long millis) {
        greetingLimit = clock.schedule(this::giveUpGreeting, millis, TimeUnit.MILLISECONDS);
    }

    void giveUpGreeting() {
        if (!isGreeted) {
            refuse(Status.DEADLINE_EXCEEDED.withDescription("no hello came"));
        }
    }

    private void stopGreetingLimit() {
        if (greetingLimit != null) {
            greetingLimit.cancel(false);
        }
    }

    private boolean isJoined() {
        if (tie != null) {
            return true;
        }
        synchronized (joining) {
            return tie != null;
        }
    }

    /** It may run off the network's thread, while the peer's next frame or the stream's end comes in. */
    final boolean join(Tie newTie, Peer peer, Wire.Frame greeting) throws Violation {
        synchronized (joining) {
            if (!newTie.attach(this, peer, greeting)) {
                return false;
            }
            tie = newTie;
        }
        if (loss != null) {
            newTie.lost(loss);
        }
        return true;
    }

    @Override
    public final void onNext(Wire.Frame frame) {
        if (isJoined()) {
            tie.received(frame);
        } else if (!isGreeted && !hasEnded.get()) {
            isGreeted = true;
            stopGreetingLimit();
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

    void ended(Status status) {
        stopGreetingLimit();
        loss = "has lost its connection (" + describe(status) + ")";
        onReady();
        if (isJoined()) {
            tie.lost(loss);
        } else {
            failedToJoin(status);
        }
    }

    static String describe(Status status) {
        Throwable cause = status.getCause() == null ? null : Throwables.getRootCause(status.getCause());
        String detail = cause == null || cause.getMessage() == null ? "" : ": " + cause.getMessage();
        return Violation.sentence(Objects.requireNonNullElse(
                        status.getDescription(), status.getCode().name())
                + detail);
    }

    @Override
    public final void batchIn(Outbox batches) {
        writing(() -> outbox = batches);
    }

    private void writing(Runnable work) {
        writing.lock();
        try {
            work.run();
        } finally {
            writing.unlock();
        }
    }

    @Override
    public final void send(Wire.Frame frame) {
        writing.lock();
        try {
            if (hasEnded.get() || isFinishing || isClogged()) {
                return;
            } else if (outbox == null || frame.hasHello()) {
                unreadFrames = out().isReady() ? 0 : unreadFrames + 1;
                out().onNext(frame);
                return;
            }
            boolean isFirst = outbox.isEmpty();
            outbox.add(frame);
            if (isFirst) {
                writeBatches();
            }
        } finally {
            writing.unlock();
        }
    }

    private void writeBatches() {
        while (outbox != null && !outbox.isEmpty() && !hasEnded.get() && out().isReady()) {
            out().onNext(outbox.next());
        }
    }

    /** The stream is completed only once it is flushed, since gRPC would not tell of that afterwards. */
    @Override
    public final void finish() {
        isFinishing = true;
        onReady();
    }

    final void onReady() {
        boolean completes;
        writing.lock();
        try {
            writeBatches();
            completes = isFinishing && isFlushed() && !hasEnded.getAndSet(true);
            flushed.signalAll();
        } finally {
            writing.unlock();
        }
        if (completes) {
            out().onCompleted();
        }
    }

    @Override
    public final boolean isFlushed() {
        writing.lock();
        try {
            return loss != null || hasEnded.get() || (outbox == null || outbox.isEmpty()) && out().isReady();
        } finally {
            writing.unlock();
        }
    }

    @Override
    public final void awaitFlushed(long deadline) throws InterruptedException {
        writing.lock();
        try {
            for (long left = deadline - System.nanoTime(); left > 0 && !isFlushed(); ) {
                left = flushed.awaitNanos(left);
            }
        } finally {
            writing.unlock();
        }
    }

    @Override
    public final void abort(String reason) {
        refuse(Status.DATA_LOSS.withDescription(reason));
    }

    final void refuse(Status status) {
        if (!hasEnded.getAndSet(true)) {
            // This also waits for a write that is under way.
            writing(flushed::signalAll);
            out().onError(status.asRuntimeException());
        }
    }

    @Override
    public final boolean isClogged() {
        writing.lock();
        try {
            return unreadFrames > Contact.MOST_UNREAD_FRAMES || outbox != null && outbox.isClogged();
        } finally {
            writing.unlock();
        }
    }
}
