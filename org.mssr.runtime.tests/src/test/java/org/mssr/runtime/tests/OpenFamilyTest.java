package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.mssr.runtime.RaceOverException;
import org.mssr.runtime.SessionClosedException;
import sizes.calls.CallsSession;
import sizes.calls.Clients;

/** Sessions without a size, whose members join as they come. */
class OpenFamilyTest extends ThreadsTestCase {
    @Test
    void theServerWaitsForNewcomersUntilTheDomainIsClosed() throws Exception {
        CallsSession session = session(CallsSession.PROTOCOL);
        var server = session.server();
        session.clients().join().close();
        assertThatThrownBy(() -> server.receiveOrEnd(BRIEFLY)).isInstanceOf(TimeoutException.class);
        Future<?> serving = start(() -> server.serve(ask -> ask.next().sendAnswer(ask.index())));
        for (long index = 2; index < 5; index++) {
            try (var client = session.clients().join()) {
                assertThat(client.sendAsk(0).receiveAnswer().value()).isEqualTo(index);
            }
        }
        session.clients().close();
        serving.get();
    }

    @Test
    void closingTheDomainLetsRunningExchangesFinishAndStartsNoMore() throws Exception {
        CallsSession session = session(CallsSession.PROTOCOL);
        Clients clients = session.clients();
        var idle = clients.join();
        Future<?> serving = start(() -> session.server().serve(ask -> ask.next().sendAnswer(ask.question())));
        var running = clients.join().sendAsk(1);
        Future<Long> queued =
                waiting(() -> clients.join().sendAsk(2).receiveAnswer().value());
        clients.close();
        assertThatThrownBy(clients::join).isInstanceOf(SessionClosedException.class);
        assertThatThrownBy(() -> idle.sendAsk(3))
                .isInstanceOf(RaceOverException.class)
                .hasMessageContaining("the domain Clients is closed");
        var answer = running.receiveAnswer();
        assertThat(answer.value() + " " + queued.get()).isEqualTo("1 2");
        assertThatThrownBy(() -> answer.next().sendAsk(4)).isInstanceOf(RaceOverException.class);
        serving.get();
    }

    @Test
    void withASizeJoiningHandsOutTheMembersThatAreLeft() {
        assumeOneProcess();
        CallsSession session = CallsSession.open(2);
        session.client(1);
        assertThat(session.clients().join().index()).isEqualTo(2);
        assertThatThrownBy(session.clients()::join).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(() -> CallsSession.open().client(1)).hasMessageContaining("join");
    }

    /** Any object for each of them would need more than the whole heap. */
    @Test
    void membersThatHaveLeftCostNoMemory() throws Exception {
        assumeOneProcess();
        assertThat(Crowds.runIn(Path.of(System.getProperty("java.home")), "-Xmx12m", "joins"))
                .isEqualTo("1000000 right");
    }

    @Test
    void tenThousandMembersRunOnVirtualThreads() throws Exception {
        assumeOneProcess();
        Optional<Path> jdk = Crowds.jdkWithVirtualThreads();
        assumeTrue(jdk.isPresent(), "no JDK 21 or later is installed");
        assertThat(Crowds.runIn(jdk.get(), "-Djdk.virtualThreadScheduler.maxPoolSize=2", "virtual"))
                .isEqualTo("110000 right");
    }
}
