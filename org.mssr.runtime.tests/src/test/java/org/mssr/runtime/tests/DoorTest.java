package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import door.store.Client;
import door.store.StoreSession;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.RaceOverException;
import org.mssr.runtime.SessionClosedException;
import org.mssr.runtime.grpc.GrpcHost;

/** A server whose clients come and go over gRPC. */
class DoorTest extends HostTestCase {
    private static final Duration SHORT = Duration.ofMillis(200);

    private GrpcHost server;
    private StoreSession kept;
    private Future<?> serving;

    static Future<?> serveStore(StoreSession session, ExecutorService threads) {
        Map<String, String> map = new ConcurrentHashMap<>();
        return threads.submit(() -> {
            session.server()
                    .serve(
                            threads,
                            on -> on.get(get -> map.containsKey(get.key())
                                            ? get.next().sendFound(map.get(get.key()))
                                            : get.next().sendMissing())
                                    .put(put -> {
                                        if (put.key().isEmpty()) {
                                            throw new IOException("no key");
                                        }
                                        map.put(put.key(), put.value());
                                        return put.next().sendStored();
                                    }));
            return null;
        });
    }

    private void open(GrpcHost.Builder builder) throws IOException {
        server = start(builder.listen(0));
        kept = StoreSession.open(server.join("kv", "Server"));
        serving = serveStore(kept, threads);
    }

    private StoreSession visit(GrpcHost.Builder builder) throws IOException {
        return StoreSession.open(start(builder).join("kv", "Client").peer("Server", "localhost", server.port()));
    }

    static String get(Client.Serve client, String key) throws InterruptedException {
        try (client) {
            return client.sendGet(key)
                    .receive(on -> on.found(found -> found.value()).missing(missing -> "missing"));
        }
    }

    @Test
    void theServerGivesOutTheIndicesToClientsHereAndElsewhere() throws Exception {
        open(GrpcHost.builder());
        StoreSession one = visit(GrpcHost.builder());
        StoreSession other = visit(GrpcHost.builder());
        List<Client.Serve> clients = List.of(
                one.clients().join(),
                other.clients().join(),
                kept.clients().join(),
                one.clients().join());
        assertThat(clients).extracting(Client.Serve::index).containsExactly(1, 2, 3, 4);
        clients.get(0).sendPut("k", "v").receiveStored().close();
        assertThat(get(clients.get(1), "k") + get(clients.get(2), "k") + get(clients.get(3), "x"))
                .isEqualTo("vvmissing");
    }

    @Test
    void manyClientsGetTheirOwnAnswersWhileOthersVanish() throws Exception {
        open(GrpcHost.builder());
        StoreSession session = visit(GrpcHost.builder());
        List<Future<String>> answers = new ArrayList<>();
        for (int number = 0; number < 50; number++) {
            String key = "k" + number;
            answers.add(threads.submit(() -> {
                session.clients().join().sendGet(key).close();
                return get(session.clients().join().sendPut(key, key + "!").receiveStored(), key);
            }));
        }
        for (int number = 0; number < 50; number++) {
            assertThat(answers.get(number).get()).isEqualTo("k" + number + "!");
        }
        kept.clients().close();
        serving.get();
    }

    @Test
    void theDoorStaysOpenPastTheJoinTimeout() throws Exception {
        open(GrpcHost.builder().joinTimeout(SHORT));
        Thread.sleep(3 * SHORT.toMillis());
        assertThat(get(visit(GrpcHost.builder()).clients().join(), "k")).isEqualTo("missing");
    }

    @Test
    void pastTheLimitANewcomerIsRefusedUntilAMemberLeaves() throws Exception {
        open(GrpcHost.builder().maxMembers(2));
        StoreSession session = visit(GrpcHost.builder().joinTimeout(Duration.ofHours(1)));
        var first = session.clients().join();
        var second = session.clients().join();
        assertThatThrownBy(session.clients()::join)
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContainingAll("no Client can join", "limit of 2 members");
        assertThat(get(first, "k")).isEqualTo("missing");
        // Both share a connection, so the server has heard of the first one's leaving when it answers.
        second.sendPut("k", "v").receiveStored();
        assertThat(get(session.clients().join(), "k")).isEqualTo("v");
    }

    @Test
    void closingTheDomainDrainsIt() throws Exception {
        open(GrpcHost.builder());
        StoreSession session = visit(GrpcHost.builder());
        var idle = session.clients().join();
        var running = session.clients().join().sendPut("k", "v");
        kept.clients().close();
        assertThatThrownBy(session.clients()::join)
                .isInstanceOf(SessionClosedException.class)
                .hasMessageContaining("the domain Clients is closed");
        var done = running.receiveStored();
        serving.get();
        server.close();
        for (Client.Serve client : List.of(idle, done)) {
            assertThatThrownBy(() -> client.sendGet("k"))
                    .isInstanceOf(RaceOverException.class)
                    .hasMessageContaining("the domain Clients is closed");
        }
    }

    @Test
    void aClientIsToldWhenItsHandlerThrows() throws Exception {
        open(GrpcHost.builder());
        StoreSession session = visit(GrpcHost.builder());
        assertThatThrownBy(() -> session.clients().join().sendPut("", "v").receiveStored())
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContainingAll("Server failed in its handler", "SendStored");
        assertThat(get(session.clients().join(), "k")).isEqualTo("missing");
    }

    @Test
    void aClientIsToldWhenTheServerStops() throws Exception {
        open(GrpcHost.builder());
        var client = visit(GrpcHost.builder()).clients().join();
        server.close();
        assertThatThrownBy(() -> client.sendGet("k"))
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("Server was closed in state Serve");
        assertThatThrownBy(serving::get).cause().isInstanceOf(SessionClosedException.class);
    }

    @Test
    void aMessageThatIsTooLargeLeavesTheStateUsable() throws Exception {
        open(GrpcHost.builder().maxMessageBytes(4096));
        var client = visit(GrpcHost.builder()).clients().join();
        assertThatThrownBy(() -> client.sendPut("k", "x".repeat(5000)))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("4096 bytes that Server accepts");
        assertThat(get(client.sendPut("k", "x".repeat(4000)).receiveStored(), "k"))
                .hasSize(4000);
    }

    @Test
    void joiningGivesUpAfterTheJoinTimeoutOrAnInterrupt() throws Exception {
        server = listening();
        StoreSession session = visit(GrpcHost.builder().joinTimeout(SHORT));
        assertThatThrownBy(session.clients()::join)
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("Server has not joined within 200 ms");
        Thread.currentThread().interrupt();
        assertThatThrownBy(session.clients()::join).hasMessageContaining("interrupted");
        assertThat(Thread.interrupted()).isTrue();
    }
}
