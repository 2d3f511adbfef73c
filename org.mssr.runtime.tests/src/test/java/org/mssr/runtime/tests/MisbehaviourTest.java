package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.hash.Hashing;
import com.google.protobuf.ByteString;
import contract.pool.PoolSession;
import contract.relay.RelaySession;
import io.grpc.CallOptions;
import io.grpc.ClientCall;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.Status;
import io.grpc.protobuf.ProtoUtils;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.Protocol;
import org.mssr.runtime.grpc.GrpcHost;
import org.mssr.runtime.grpc.internal.Wire;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.Switchboard;

/** Talks to a host in raw frames, as a faulty peer would. */
class MisbehaviourTest extends HostTestCase {
    private static final Wire.Value NUMBER =
            Wire.Value.newBuilder().setInteger(1).build();

    private Consumer<Wire.Frame> connect(Protocol<?> protocol, int port, String from, String to) {
        ManagedChannel channel = Grpc.newChannelBuilderForAddress(
                        "localhost", port, InsecureChannelCredentials.create())
                .build();
        resources.add(channel::shutdownNow);
        var frames = ProtoUtils.marshaller(Wire.Frame.getDefaultInstance());
        var method = MethodDescriptor.newBuilder(frames, frames)
                .setType(MethodDescriptor.MethodType.BIDI_STREAMING)
                .setFullMethodName("mssr.v1.Rendezvous/Link")
                .build();
        ClientCall<Wire.Frame, Wire.Frame> call = channel.newCall(method, CallOptions.DEFAULT);
        call.start(new ClientCall.Listener<>() {}, new Metadata());
        call.request(Integer.MAX_VALUE);
        AtomicReference<String> table = new AtomicReference<>();
        protocol.open(text -> {
            table.set(ProtocolTable.parse(text).inVersion1());
            return new Switchboard(ProtocolTable.parse(text), Map.of());
        });
        ByteString fingerprint = ByteString.copyFrom(
                Hashing.sha256().hashString(table.get(), StandardCharsets.UTF_8).asBytes());
        call.sendMessage(Wire.Frame.newBuilder()
                .setHello(Wire.Hello.newBuilder()
                        .setSession("s")
                        .setFingerprint(fingerprint)
                        .setFrom(from)
                        .setTo(to))
                .build());
        return call::sendMessage;
    }

    private static Wire.Frame offer(int state, String label, Wire.Value... payload) {
        return Wire.Frame.newBuilder()
                .setOffer(
                        Wire.Offer.newBuilder().setState(state).setLabel(label).addAllPayload(List.of(payload)))
                .build();
    }

    static Stream<Arguments> offences() {
        return Stream.of(
                Arguments.of(offer(0, "third", NUMBER), "which the protocol does not allow"),
                Arguments.of(offer(0, "first"), "another payload"),
                Arguments.of(
                        offer(0, "first", Wire.Value.newBuilder().setText("1").build()), "another payload"),
                Arguments.of(offer(1, "first", NUMBER), "a state that it cannot be in"),
                Arguments.of(offer(-1, "first", NUMBER), "a state that it cannot be in"),
                Arguments.of(
                        offer(
                                0,
                                "first",
                                Wire.Value.newBuilder()
                                        .setText("x".repeat(5000))
                                        .build()),
                        "lost its connection"),
                Arguments.of(Wire.Frame.newBuilder().setTaken(0).build(), "not asked"),
                Arguments.of(
                        Wire.Frame.newBuilder()
                                .setLeft(Wire.Left.newBuilder().setState(2))
                                .build(),
                        "a state that it cannot be in"),
                Arguments.of(
                        Wire.Frame.newBuilder()
                                .setQuery(Wire.Probe.newBuilder().setOrigin(99))
                                .build(),
                        "does not exist"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("offences")
    void anOffenceFailsTheOffender(Wire.Frame frame, String complaint) throws Exception {
        GrpcHost host = start(GrpcHost.builder().listen(0).maxMessageBytes(4096));
        var receiver = RelaySession.open(host.join("s", "B")).b();
        connect(RelaySession.PROTOCOL, host.port(), "A", "B").accept(frame);
        assertThatThrownBy(receiver::receiveFirst)
                .hasMessageContaining(complaint)
                .isInstanceOfSatisfying(
                        PeerFailedException.class,
                        failure -> assertThat(failure.role()).isEqualTo("A"));
    }

    @Test
    void theSameFramesWorkWhenTheyAreRight() throws Exception {
        GrpcHost host = listening();
        var receiver = RelaySession.open(host.join("s", "B")).b();
        connect(RelaySession.PROTOCOL, host.port(), "A", "B").accept(offer(0, "first", NUMBER));
        assertThat(receiver.receiveFirst().value()).isEqualTo(1);
    }

    @Test
    void pastTheLimitOnHandshakesANewcomerIsRefusedAndMembersGoOn() throws Exception {
        GrpcHost host = start(GrpcHost.builder().listen(0).maxHandshakes(1));
        serve(PoolSession.open(host.join("s", "Server")));
        var member = PoolSession.open(
                        start(GrpcHost.builder()).join("s", "Client[1]").peer("Server", "localhost", host.port()))
                .client(1)
                .sendAsk(1)
                .receiveAnswer()
                .next();
        List<BarePeer> mutes = List.of(new BarePeer(), new BarePeer());
        resources.addAll(0, mutes);
        mutes.forEach(mute -> mute.call(host.port()));
        Status second = mutes.get(0)
                .end
                .applyToEither(mutes.get(1).end, status -> status)
                .get();
        assertThat(second.getCode()).isEqualTo(Status.Code.RESOURCE_EXHAUSTED);
        GrpcHost newcomer = start(GrpcHost.builder());
        assertThatThrownBy(() -> ask(newcomer, "s", 2, host.port(), 5))
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("limit of 1 unfinished handshakes");
        assertThat(member.sendAsk(2).receiveAnswer().value()).isEqualTo(-2);
        for (BarePeer mute : mutes) {
            mute.finish();
            mute.end.get();
        }
        assertThat(ask(newcomer, "s", 2, host.port(), 5)).isEqualTo(-5);
    }

    @Test
    void aPeerThatPingsButNeverAnswersAWithdrawalHasFailed() throws Exception {
        GrpcHost host = start(GrpcHost.builder().listen(0).failureTimeout(Duration.ofSeconds(1)));
        var receiver = PoolSession.open(host.join("s", "Server")).server();
        Consumer<Wire.Frame> peer = connect(PoolSession.PROTOCOL, host.port(), "Client[1]", "Server");
        peer.accept(offer(0, "ask", NUMBER));
        var asked = receiver.receiveAsk().next();
        Future<?> send = threads.submit(() -> asked.sendAnswer(1, Duration.ofMillis(10)));
        while (!send.isDone()) {
            peer.accept(Wire.Frame.newBuilder()
                    .setPing(Wire.Nothing.getDefaultInstance())
                    .build());
            Thread.sleep(50);
        }
        assertThatThrownBy(send::get).cause().hasMessageContaining("Client[1] has not answered");
    }

    @Test
    void anOffenceBetweenTurnsLeavesTheServerServing() throws Exception {
        GrpcHost host = listening();
        PoolSession session = PoolSession.open(host.join("s", "Server"));
        Future<?> server = serve(session);
        connect(PoolSession.PROTOCOL, host.port(), "Client[1]", "Server").accept(offer(0, "answer", NUMBER));
        Thread.sleep(300);
        assertThat(ask(start(GrpcHost.builder()), "s", 2, host.port(), 5)).isEqualTo(-5);
        session.clients().close();
        server.get();
    }
}
