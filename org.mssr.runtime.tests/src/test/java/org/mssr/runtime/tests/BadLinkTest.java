package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import contract.pool.PoolSession;
import door.store.StoreSession;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.grpc.GrpcHost;
import org.mssr.runtime.grpc.Join;
import transport.upload.Clients;
import transport.upload.UploadSession;

/** Networks that are slow, or lose connections. */
class BadLinkTest extends HostTestCase {
    private static final Duration PATIENCE = Duration.ofSeconds(1);
    private static final long SLOW = 250_000;

    /** It takes three times the patience to get through. */
    private static final String LARGE = "x".repeat(750_000);

    private GrpcHost impatient() throws IOException {
        return start(withDays().listen(0).failureTimeout(PATIENCE).joinTimeout(Duration.ofSeconds(8)));
    }

    private BadLink linkTo(GrpcHost host, long bytesPerSecond) throws IOException {
        BadLink link = new BadLink(host.port(), bytesPerSecond);
        resources.add(0, link);
        return link;
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aConnectionThatIsDroppedSilentlyIsReplaced(boolean isInUse) throws Exception {
        GrpcHost server = impatient();
        GrpcHost client = impatient();
        BadLink link = linkTo(server, Long.MAX_VALUE);
        serve(PoolSession.open(server.join("first", "Server")));
        serve(PoolSession.open(server.join("second", "Server")));
        PoolSession first =
                PoolSession.open(client.join("first", "Client[1]").peer("Server", "localhost", link.port()));
        var idle = first.client(1).sendAsk(1).receiveAnswer().next();
        if (!isInUse) {
            first.close();
            Thread.sleep(200);
        }
        link.dropSilently();
        assertThat(ask(client, "second", 1, link.port(), 5)).isEqualTo(-5);
        assertThat(link.connections()).isEqualTo(2);
        if (isInUse) {
            assertThatThrownBy(() -> idle.sendAsk(2)).hasMessageContaining("Server has not answered for 1000 ms");
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aLargeMessageOnASlowLinkFailsNeitherItsSessionNorItsNeighbour(boolean doesSenderCall) throws Exception {
        GrpcHost server = impatient();
        GrpcHost client = impatient();
        int port = linkTo(doesSenderCall ? server : client, SLOW).port();
        List<UploadSession> receiving = new ArrayList<>();
        List<UploadSession> sending = new ArrayList<>();
        for (String name : List.of("large", "neighbour")) {
            Join receiver = server.join(name, "Server");
            Join sender = client.join(name, "Client[1]");
            receiving.add(
                    UploadSession.open(doesSenderCall ? receiver : receiver.peer("Client[1]", "localhost", port)));
            sending.add(UploadSession.open(doesSenderCall ? sender.peer("Server", "localhost", port) : sender));
        }
        for (int at = 0; at < 2; at++) {
            String text = at == 0 ? LARGE : "small";
            var receiver = receiving.get(at).server();
            Future<Clients.Message> received = threads.submit(() -> receiver.receive());
            sending.get(at).client(1).sendText(text);
            assertThat(((Clients.Text) received.get()).text()).hasSameSizeAs(text);
        }
    }

    @Test
    void aMemberOnASlowLinkIsNotTakenForGoneInEitherDirection() throws Exception {
        GrpcHost server = impatient();
        DoorTest.serveStore(StoreSession.open(server.join("kv", "Server")), threads);
        Join join = impatient()
                .join("kv", "Client")
                .peer("Server", "localhost", linkTo(server, 2 * SLOW).port());
        var client = StoreSession.open(join).clients().join();
        assertThat(DoorTest.get(client.sendPut("k", LARGE).receiveStored(), "k"))
                .hasSameSizeAs(LARGE);
    }

    @Test
    void aWithdrawalBehindALargeMessageIsWaitedFor() throws Exception {
        GrpcHost server = impatient();
        var receiver = UploadSession.open(server.join("s", "Server")).server();
        Future<Clients.Message> first = threads.submit(() -> receiver.receive());
        Join join = impatient().join("s", "Client[1]");
        var sender = UploadSession.open(
                        join.peer("Server", "localhost", linkTo(server, SLOW).port()))
                .client(1)
                .sendText("first");
        assertThatThrownBy(() -> sender.sendText(LARGE, Duration.ofMillis(10))).isInstanceOf(TimeoutException.class);
        threads.submit(() -> sender.sendText("second"));
        assertThat(((Clients.Text) ((Clients.Text) first.get()).next().receive()).text())
                .isEqualTo("second");
    }

    @Test
    void aLinkThatDiesInALargeMessageIsStillNoticed() throws Exception {
        GrpcHost server = impatient();
        BadLink link = linkTo(server, SLOW);
        var receiver = UploadSession.open(server.join("s", "Server")).server();
        threads.submit(() -> receiver.receive());
        var sender = UploadSession.open(impatient().join("s", "Client[1]").peer("Server", "localhost", link.port()))
                .client(1)
                .sendText("first");
        Future<?> send = threads.submit(() -> sender.sendText(LARGE));
        Thread.sleep(300);
        link.dropSilently();
        assertThatThrownBy(send::get)
                .cause()
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("has not answered");
    }
}
