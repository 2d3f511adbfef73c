package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import contract.pool.PoolSession;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.grpc.GrpcHost;
import transport.upload.Client;
import transport.upload.Clients;
import transport.upload.UploadSession;

/** A codec that is stuck on one value holds up nothing but that message. */
class SlowCodecTest extends HostTestCase {
    private static final LocalDate STUCK = LocalDate.EPOCH;
    private static final LocalDate BROKEN = LocalDate.MIN;
    private static final Duration IN_TIME = Duration.ofSeconds(10);

    private final CountDownLatch entered = new CountDownLatch(1);
    private final CountDownLatch released = new CountDownLatch(1);
    private final AtomicInteger decodings = new AtomicInteger();
    private GrpcHost server;

    private UploadSession openServer(String... roles) throws IOException {
        resources.add(released::countDown);
        server = start(watchingDays(day -> {
                    decodings.incrementAndGet();
                    if (day.equals(BROKEN)) {
                        throw new NoClassDefFoundError("Calendar");
                    } else if (day.equals(STUCK)) {
                        entered.countDown();
                        Uninterruptibles.awaitUninterruptibly(released, IN_TIME.multipliedBy(2));
                    }
                })
                .listen(0));
        return UploadSession.open(server.join("s", roles));
    }

    private Client.Serve client(GrpcHost host, int index) {
        return UploadSession.open(host.join("s", "Client[" + index + "]").peer("Server", "localhost", server.port()))
                .client(index);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void otherSendersAndSessionsGoOn(boolean isSenderLocal) throws Exception {
        UploadSession session = isSenderLocal ? openServer("Server", "Client[1]") : openServer("Server");
        GrpcHost host = start(withDays().failureTimeout(Duration.ofSeconds(1)));
        var slow = isSenderLocal ? session.client(1) : client(host, 1);
        Future<?> stuck = threads.submit(() -> slow.sendDay(STUCK));
        entered.await();
        serve(PoolSession.open(server.join("other", "Server")));
        var other = client(start(withDays()), 2);
        Future<?> sent = threads.submit(() -> other.sendDay(LocalDate.MAX));
        Thread.sleep(1500);
        assertThat(ask(host, "other", 1, server.port(), 5)).isEqualTo(-5);
        var first = (Clients.Day) session.server().receive(IN_TIME);
        assertThat(first.day()).isEqualTo(LocalDate.MAX);
        sent.get();
        released.countDown();
        assertThat(((Clients.Day) first.next().receive(IN_TIME)).day()).isEqualTo(STUCK);
        stuck.get();
    }

    @Test
    void itsSenderCanWithdrawAndTakesNoMoreThreadsByTryingAgain() throws Exception {
        var receiver = openServer("Server").server();
        var sender = client(start(withDays().failureTimeout(Duration.ofSeconds(2))), 1);
        Future<Clients.Message> received = threads.submit(() -> receiver.receive());
        for (int tries = 0; tries < 5; tries += entered.getCount() == 0 ? 1 : 0) {
            assertThatThrownBy(() -> sender.sendDay(STUCK, Duration.ofMillis(20)))
                    .isInstanceOf(TimeoutException.class);
        }
        threads.submit(() -> sender.sendDay(LocalDate.MAX));
        Thread.sleep(100);
        assertThat(decodings).hasValue(1);
        released.countDown();
        assertThat(((Clients.Day) received.get()).day()).isEqualTo(LocalDate.MAX);
    }

    @Test
    void anErrorInTheCodecFailsTheSend() throws Exception {
        openServer("Server");
        assertThatThrownBy(() -> client(start(withDays()), 1).sendDay(BROKEN))
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContainingAll("its codec rejects", "Calendar");
    }
}
