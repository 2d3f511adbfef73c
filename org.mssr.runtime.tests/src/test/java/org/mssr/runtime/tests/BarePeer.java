package org.mssr.runtime.tests;

import io.grpc.CallOptions;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.ServerServiceDefinition;
import io.grpc.Status;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;

/** One end of a stream of {@code mssr.v1}, on gRPC alone. It knows frames only as bytes. */
final class BarePeer implements StreamObserver<byte[]>, AutoCloseable {
    private static final MethodDescriptor.Marshaller<byte[]> BYTES = new MethodDescriptor.Marshaller<>() {
        @Override
        public InputStream stream(byte[] frame) {
            return new ByteArrayInputStream(frame);
        }

        @Override
        public byte[] parse(InputStream frame) {
            try {
                return frame.readAllBytes();
            } catch (IOException unreadable) {
                throw new UncheckedIOException(unreadable);
            }
        }
    };
    private static final MethodDescriptor<byte[], byte[]> LINK = MethodDescriptor.newBuilder(BYTES, BYTES)
            .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
            .setFullMethodName("mssr.v1.Rendezvous/Link")
            .build();

    final BlockingQueue<byte[]> received = new LinkedBlockingQueue<>();
    final CompletableFuture<Status> end = new CompletableFuture<>();

    private final CompletableFuture<StreamObserver<byte[]>> out = new CompletableFuture<>();
    private Runnable shutdown = () -> {};

    void call(int port) {
        ManagedChannel channel = Grpc.newChannelBuilderForAddress(
                        "localhost", port, InsecureChannelCredentials.create())
                .build();
        shutdown = channel::shutdownNow;
        out.complete(ClientCalls.asyncBidiStreamingCall(channel.newCall(LINK, CallOptions.DEFAULT), this));
    }

    /** Returns the port. */
    int listen() throws IOException {
        var server = NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
                .addService(ServerServiceDefinition.builder(LINK.getServiceName())
                        .addMethod(LINK, ServerCalls.asyncBidiStreamingCall(responses -> {
                            out.complete(responses);
                            return this;
                        }))
                        .build())
                .build()
                .start();
        shutdown = server::shutdownNow;
        return server.getPort();
    }

    void send(byte[] frame) {
        out.join().onNext(frame);
    }

    void finish() {
        out.join().onCompleted();
    }

    @Override
    public void onNext(byte[] frame) {
        received.add(frame);
    }

    @Override
    public void onError(Throwable problem) {
        end.complete(Status.fromThrowable(problem));
    }

    @Override
    public void onCompleted() {
        end.complete(Status.OK);
    }

    @Override
    public void close() {
        shutdown.run();
    }
}
