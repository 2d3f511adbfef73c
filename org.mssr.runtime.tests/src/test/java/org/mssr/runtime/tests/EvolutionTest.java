package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import door.store.StoreSession;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.grpc.GrpcHost;
import org.mssr.runtime.grpc.Join;
import versions.backwards.BackwardsSession;
import versions.early.EarlySession;
import versions.grown.GrownSession;
import versions.old.OldSession;
import versions.swapped.SwappedSession;

/** Hosts that were built from different versions of a protocol. */
class EvolutionTest extends HostTestCase {
    private final Logger logger = Logger.getLogger("org.mssr.runtime.grpc");
    private final List<String> log = new CopyOnWriteArrayList<>();
    private GrpcHost server;
    private GrpcHost client;

    @BeforeEach
    void startHosts() throws IOException {
        server = listening();
        client = listening();
        Handler recorder = new Handler() {
            @Override
            public void publish(LogRecord entry) {
                log.add(entry.getMessage());
            }

            @Override
            public void flush() {
                // Nothing is buffered.
            }

            @Override
            public void close() {
                logger.removeHandler(this);
            }
        };
        logger.addHandler(recorder);
        resources.add(recorder::close);
    }

    private Join calling(String role) {
        return client.join("s", role).peer("Server", "localhost", server.port());
    }

    private void assertBothLog(String... words) throws InterruptedException {
        while (log.stream().noneMatch(line -> line.contains("without Server"))) {
            Thread.sleep(5);
        }
        for (String side : List.of("a caller was refused", "without Server")) {
            assertThat(log).anySatisfy(line -> assertThat(line).contains(side).contains(words));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"client", "server", "both"})
    void anOldClientMeetsAServerWithAnotherRequest(String caller) throws Exception {
        Join serving = server.join("s", "Server");
        GrownSession grown = GrownSession.open(
                caller.equals("client") ? serving : serving.peer("Client[1]", "localhost", client.port()));
        Future<?> served = threads.submit(() -> {
            grown.server()
                    .serve(on -> on.clear(clear -> clear.next().sendSure().receiveYes())
                            .put(put -> put.next().sendStored(put.key() + "=" + put.value())));
            return null;
        });
        try (var old =
                OldSession.open(caller.equals("server") ? client.join("s", "Client[1]") : calling("Client[1]"))) {
            var first = old.client(1).sendPut("a", "1").receiveStored();
            assertThat(first.entry()
                            + first.next().sendPut("b", "2").receiveStored().entry())
                    .isEqualTo("a=1b=2");
        }
        grown.callers().close();
        served.get();
        assertThat(log).isEmpty();
    }

    @Test
    void aClientThatMaySendMoreIsRefused() throws Exception {
        OldSession.open(server.join("s", "Server"));
        assertThatThrownBy(
                        () -> GrownSession.open(calling("Client[1]")).client(1).sendPut("a", "1"))
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("clear");
        assertBothLog("clear");
    }

    @Test
    void swappedPayloadsAreRefused() throws Exception {
        OldSession.open(server.join("s", "Server"));
        assertThatThrownBy(() ->
                        SwappedSession.open(calling("Client[1]")).client(1).sendPut("1", "a"))
                .isInstanceOf(PeerFailedException.class);
        assertBothLog("put(key: string, value: string)", "put(value: string, key: string)");
    }

    @Test
    void oldAndNewMembersShareADoor() throws Exception {
        DoorTest.serveStore(StoreSession.open(server.join("s", "Server")), threads);
        try (var early = EarlySession.open(calling("Client"))) {
            early.callers().join().sendPut("a", "0").receiveStored();
            early.callers().join().sendPut("a", "1").receiveStored();
        }
        assertThat(DoorTest.get(StoreSession.open(calling("Client")).clients().join(), "a"))
                .isEqualTo("1");
    }

    @Test
    void theDoorRefusesAMemberThatMaySendMore() throws Exception {
        EarlySession.open(server.join("s", "Server"));
        assertThatThrownBy(StoreSession.open(calling("Client")).clients()::join)
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("get(key: string)");
        assertBothLog("get(key: string)");
    }

    @Test
    void theDoorRefusesSwappedPayloads() throws Exception {
        EarlySession.open(server.join("s", "Server"));
        assertThatThrownBy(BackwardsSession.open(calling("Client")).callers()::join)
                .isInstanceOf(PeerFailedException.class);
        assertBothLog("put(key: string, value: string)", "put(value: string, key: string)");
    }

    @Test
    void aTableThatIsTooLargeForItsReceiverIsRefusedAtOnce() throws Exception {
        server = start(GrpcHost.builder().listen(0).maxMessageBytes(4096));
        OldSession.open(server.join("s", "Server"));
        Join join = calling("Client[1]");
        var padded = OldSession.PROTOCOL.open(table -> join.open(table.replaceFirst("\n", " x".repeat(3000) + "\n")));
        assertThatThrownBy(() -> padded.client(1).sendPut("a", "1", Duration.ofSeconds(10)))
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("maxMessageBytes");
    }

    @Test
    void aProtocolThatHasGotAKeeperIsToldFromOneWithout() throws Exception {
        EarlySession.open(server.join("s", "Server"));
        assertThatThrownBy(() -> OldSession.open(calling("Client[1]")).client(1).sendPut("a", "1"))
                .hasMessageContaining("only one of them has an open size");
    }
}
