package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import contract.cargo.CargoSession;
import contract.handover.HandoverSession;
import contract.once.OnceSession;
import contract.pool.PoolSession;
import contract.relay.RelaySession;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.grpc.GrpcHost;

class JoiningTest extends HostTestCase {
    private static GrpcHost.Builder withCodecs() {
        return withDays().codec(RelaySession.PROTOCOL);
    }

    @Test
    void theCallerMayStartFirst() throws Exception {
        GrpcHost placeholder = listening();
        int port = placeholder.port();
        placeholder.close();
        Future<Long> answer = threads.submit(() -> ask(start(GrpcHost.builder()), "s", 1, port, 5));
        Thread.sleep(300);
        GrpcHost server = start(GrpcHost.builder().listen(port));
        Thread.sleep(300);
        serve(PoolSession.open(server.join("s", "Server")));
        assertThat(answer.get()).isEqualTo(-5);
    }

    @Test
    void oneHostKeepsManySessionsApart() throws Exception {
        GrpcHost server = listening();
        GrpcHost client = start(GrpcHost.builder());
        List<Future<Long>> answers = new ArrayList<>();
        for (long number = 0; number < 50; number++) {
            long own = number;
            var waiting = PoolSession.open(server.join("s" + own, "Server")).server();
            threads.submit(() -> waiting.receiveAsk().next().sendAnswer(own));
            answers.add(threads.submit(() -> ask(client, "s" + own, 1, server.port(), 0)));
        }
        for (int number = 0; number < answers.size(); number++) {
            assertThat(answers.get(number).get()).isEqualTo(number);
        }
    }

    @Test
    void anotherProtocolIsRefusedByName() throws Exception {
        GrpcHost server = listening();
        serve(PoolSession.open(server.join("s", "Server")));
        var runner = OnceSession.open(
                        start(GrpcHost.builder()).join("s", "Runner[1]").peer("Judge", "localhost", server.port()))
                .runner(1);
        assertThatThrownBy(runner::sendArrive)
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContainingAll("contract.Once", "contract.Pool");
        assertThat(ask(start(GrpcHost.builder()), "s", 1, server.port(), 5)).isEqualTo(-5);
    }

    @Test
    void aRoleJoinsOnce() throws Exception {
        GrpcHost server = listening();
        serve(PoolSession.open(server.join("s", "Server")));
        GrpcHost client = start(GrpcHost.builder());
        ask(client, "s", 1, server.port(), 5);
        assertThatThrownBy(() -> ask(client, "s", 1, server.port(), 5)).hasMessageContaining("has joined before");
    }

    @Test
    void aPeerThatNeverComesIsNamed() throws Exception {
        var first = RelaySession.open(start(GrpcHost.builder().listen(0).joinTimeout(Duration.ofMillis(200)))
                        .join("s", "B"))
                .b();
        assertThatThrownBy(first::receiveFirst)
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("A has not joined");
    }

    @Test
    void everySortArrivesAsItWasSentAndARejectedSendLeavesTheStateUsable() throws Exception {
        GrpcHost server = start(withCodecs().listen(0).maxMessageBytes(5000));
        Future<List<Object>> received = threads.submit(() -> {
            var all = CargoSession.open(server.join("s", "Receiver")).receiver().receiveAll();
            return List.of(all.number(), all.truth(), all.ratio(), all.text(), all.day(), all.kind());
        });
        var sender = CargoSession.open(
                        start(withCodecs()).join("s", "Sender").peer("Receiver", "localhost", server.port()))
                .sender();
        for (String unfit : List.of("x".repeat(5000), "\uD83D")) {
            assertThatThrownBy(() -> sender.sendAll(0, false, 0, unfit, LocalDate.EPOCH, RelaySession.PROTOCOL))
                    .isInstanceOf(IllegalArgumentException.class);
        }
        sender.sendAll(Long.MIN_VALUE, true, -0.0, "\0\u00e9\uD83D\uDE00", LocalDate.EPOCH, RelaySession.PROTOCOL);
        assertThat(received.get())
                .containsExactly(
                        Long.MIN_VALUE, true, -0.0, "\0\u00e9\uD83D\uDE00", LocalDate.EPOCH, RelaySession.PROTOCOL);
    }

    @Test
    void whatCouldNotWorkIsRefusedAtOpening() throws Exception {
        GrpcHost host = listening();
        assertThatThrownBy(() -> CargoSession.open(host.join("s", "Sender")))
                .hasMessageContaining("needs a codec for protocol contract.Relay");
        assertThatThrownBy(() -> HandoverSession.open(host.join("s", "Giver")))
                .hasMessageContaining("delegates an endpoint");
        assertThatThrownBy(() -> PoolSession.open(host.join("s", "Sever"))).hasMessageContaining("no role Sever");
        assertThatThrownBy(() -> PoolSession.open(start(GrpcHost.builder()).join("s", "Client[1]")))
                .hasMessageContaining("cannot reach Server");
        assertThatThrownBy(() -> PoolSession.open(host.join("s", "Server")).client(1))
                .hasMessageContaining("has not joined `s` as Client[1]");
    }

    @ParameterizedTest
    @ValueSource(strings = {"local_host", "", "local host", "localhost:7000", "user@localhost", "localhost/path"})
    void aBadHostNameIsRefusedAndTheSessionCanBeOpenedAgain(String name) throws Exception {
        GrpcHost server = listening();
        serve(PoolSession.open(server.join("s", "Server")));
        GrpcHost client = start(GrpcHost.builder().allowPlaintext());
        assertThatThrownBy(() -> PoolSession.open(client.join("s", "Client[1]").peer("Server", name, server.port())))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("`" + name + "` is no valid host name");
        assertThat(ask(client, "s", 1, server.port(), 5)).isEqualTo(-5);
    }

    @ParameterizedTest
    @ValueSource(strings = {"127.0.0.1", "::1", "[::1]", "LocalHost"})
    void addressesAreHostNamesToo(String name) throws Exception {
        GrpcHost host = listening();
        assertThat(PoolSession.open(host.join("s", "Client[1]").peer("Server", name, host.port()))
                        .client(1))
                .hasToString("Client[1] in state Serve");
    }

    @Test
    void plaintextStaysOnLoopback() throws Exception {
        assertThatThrownBy(() ->
                        GrpcHost.builder().listen(new InetSocketAddress(0)).start())
                .hasMessageContaining("allowPlaintext");
        GrpcHost host = listening();
        assertThatThrownBy(() -> PoolSession.open(host.join("s", "Client[1]").peer("Server", "0.0.0.0", host.port())))
                .hasMessageContaining("allowPlaintext");
        assertThat(start(GrpcHost.builder().allowPlaintext().listen(new InetSocketAddress(0)))
                        .port())
                .isPositive();
    }
}
