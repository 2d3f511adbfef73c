package org.mssr.benchmarks;

import com.google.protobuf.Int64Value;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerCall;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.ProtoUtils;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.Semaphore;
import java.util.function.LongConsumer;

/** A one-way gRPC stream on loopback at its fastest: it sends while gRPC is ready, and is read on the network's own thread. */
final class BareStream implements AutoCloseable {
    private static final MethodDescriptor<Int64Value, Int64Value> METHOD = MethodDescriptor.newBuilder(
                    ProtoUtils.marshaller(Int64Value.getDefaultInstance()),
                    ProtoUtils.marshaller(Int64Value.getDefaultInstance()))
            .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
            .setFullMethodName("Bare/Pour")
            .build();

    private final Server server;
    private final ManagedChannel channel;

    BareStream(LongConsumer sink) throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        ServerServiceDefinition service = ServerServiceDefinition.builder("Bare")
                .addMethod(METHOD, (call, headers) -> {
                    call.request(Integer.MAX_VALUE);
                    return new ServerCall.Listener<>() {
                        @Override
                        public void onMessage(Int64Value number) {
                            sink.accept(number.getValue());
                        }
                    };
                })
                .build();
        server = NettyServerBuilder.forAddress(new InetSocketAddress(loopback, 0))
                .addService(service)
                .directExecutor()
                .build()
                .start();
        channel = NettyChannelBuilder.forAddress(new InetSocketAddress(loopback, server.getPort()))
                .usePlaintext()
                .directExecutor()
                .build();
    }

    /** Sends 0, 1, 2 and so on, until it is interrupted. */
    void pour() throws InterruptedException {
        Semaphore ready = new Semaphore(0);
        ClientCall<Int64Value, Int64Value> call = channel.newCall(METHOD, CallOptions.DEFAULT);
        call.start(
                new ClientCall.Listener<>() {
                    @Override
                    public void onReady() {
                        ready.release();
                    }
                },
                new Metadata());
        for (long value = 0; !Thread.interrupted(); value++) {
            while (!call.isReady()) {
                ready.acquire();
            }
            call.sendMessage(Int64Value.of(value));
        }
    }

    @Override
    public void close() {
        channel.shutdownNow();
        server.shutdownNow();
    }
}
