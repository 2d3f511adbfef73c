package org.mssr.benchmarks;

import com.google.protobuf.Int64Value;
import io.grpc.CallOptions;
import io.grpc.ManagedChannel;
import io.grpc.MethodDescriptor;
import io.grpc.Server;
import io.grpc.ServerServiceDefinition;
import io.grpc.netty.shaded.io.grpc.netty.NettyChannelBuilder;
import io.grpc.netty.shaded.io.grpc.netty.NettyServerBuilder;
import io.grpc.protobuf.ProtoUtils;
import io.grpc.stub.ClientCalls;
import io.grpc.stub.ServerCalls;
import io.grpc.stub.StreamObserver;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.LongConsumer;

/** A bare gRPC stream on loopback at its fastest: the server answers on the network's own thread. */
final class StreamService extends Service {
    private static final MethodDescriptor<Int64Value, Int64Value> METHOD = MethodDescriptor.newBuilder(
                    ProtoUtils.marshaller(Int64Value.getDefaultInstance()),
                    ProtoUtils.marshaller(Int64Value.getDefaultInstance()))
            .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
            .setFullMethodName("Bare/Ask")
            .build();

    private record Observer(LongConsumer action) implements StreamObserver<Int64Value> {
        @Override
        public void onNext(Int64Value number) {
            action.accept(number.getValue());
        }

        @Override
        public void onError(Throwable problem) {
            // Streams end only when the benchmark does.
        }

        @Override
        public void onCompleted() {
            // Streams end only when the benchmark does.
        }
    }

    private final Server server;
    private final ManagedChannel channel;

    StreamService() throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        ServerServiceDefinition service = ServerServiceDefinition.builder("Bare")
                .addMethod(
                        METHOD,
                        ServerCalls.asyncBidiStreamingCall(
                                answers -> new Observer(question -> answers.onNext(Int64Value.of(question + 1)))))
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

    @Override
    Caller caller(int index) {
        BlockingQueue<Long> answers = new LinkedBlockingQueue<>();
        StreamObserver<Int64Value> questions = ClientCalls.asyncBidiStreamingCall(
                channel.newCall(METHOD, CallOptions.DEFAULT), new Observer(answers::add));
        return question -> {
            questions.onNext(Int64Value.of(question));
            return answers.take();
        };
    }

    @Override
    public void close() {
        channel.shutdownNow();
        server.shutdownNow();
        super.close();
    }
}
