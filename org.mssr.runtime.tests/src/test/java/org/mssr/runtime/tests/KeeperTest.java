package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import door.duel.DuelSession;
import door.handover.HandoverSession;
import door.store.StoreSession;
import door.tiers.TiersSession;
import failures.sale.SaleSession;
import java.io.IOException;
import java.time.Duration;
import java.time.LocalDate;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.grpc.GrpcHost;
import org.mssr.runtime.grpc.Join;
import sizes.calls.CallsSession;
import sizes.poll.PollSession;

/** Which process keeps a session with sizes or unreliable roles, and how the others find it. */
class KeeperTest extends HostTestCase {
    private Join calling(String role, String keeper, GrpcHost at) throws IOException {
        return start(withDays()).join("s", role).peer(keeper, "localhost", at.port());
    }

    @Test
    void theKeeperCanBeTheOneWhoCalls() throws Exception {
        GrpcHost first = listening();
        GrpcHost others = listening();
        PollSession one = PollSession.open(first.join("s", "Voter[1]"), 3);
        PollSession rest = PollSession.open(others.join("s", "Voter"), 3);
        for (int index = 1; index <= 3; index++) {
            var voter = (index == 1 ? one : rest).voter(index);
            threads.submit(() -> voter.receiveMotion().next().sendBallot(voter.index()));
        }
        Join join = start(GrpcHost.builder()).join("s", "Chair").peer("Voter", "localhost", others.port());
        var chair = PollSession.open(join.peer("Voter[1]", "localhost", first.port()), 3)
                .chair();
        assertThat(chair.sendMotionToAll("tea").receiveBallotFromAll().messages())
                .extracting(ballot -> ballot.value())
                .containsExactly(1L, 2L, 3L);
    }

    @Test
    void aLayoutThatCannotWorkIsRefusedAtOnce() throws Exception {
        GrpcHost deaf = start(withDays());
        Join worker = deaf.join("s", "Worker[1]").peer("Clerk", "localhost", 1);
        assertRefused(() -> HandoverSession.open(worker, 2), "Worker[1] cannot reach Boss", "peer(\"Boss\", ...)");
        assertRefused(() -> PollSession.open(deaf.join("s", "Chair"), 2), "cannot reach Voter[1]", "listen");
        assertRefused(() -> PollSession.open(deaf.join("s", "Voter[3]"), 2), "no role Voter[3]", "Voter[1..2]");
        assertRefused(() -> StoreSession.open(deaf.join("s", "Server")), "each Client joins by calling", "listen");
        assertRefused(() -> StoreSession.open(deaf.join("s", "Client[1]")), "write `Client`");
        GrpcHost host = listening();
        assertRefused(() -> StoreSession.open(host.join("s", "Client")), "Client cannot reach Server");
    }

    private static void assertRefused(Runnable opening, String... words) {
        assertThatThrownBy(opening::run)
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContainingAll(words);
    }

    @Test
    void peersWithOtherSizesAreRefused() throws Exception {
        GrpcHost host = listening();
        PollSession.open(host.join("s", "Chair"), 3);
        var voter = PollSession.open(calling("Voter[1]", "Chair", host), 4).voter(1);
        assertThatThrownBy(voter::receiveMotion)
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("Voter[1] has N = 4, and Chair has N = 3");
    }

    @Test
    void withASizeNewcomersGetTheMembersThatAreLeft() throws Exception {
        GrpcHost host = listening();
        CallsSession kept = CallsSession.open(host.join("s", "Server", "Client[1]"), 3);
        threads.submit(() -> {
            kept.server().serve(ask -> ask.next().sendAnswer(ask.index()));
            return null;
        });
        var named = CallsSession.open(calling("Client[2]", "Server", host), 3).client(2);
        assertThat(named.sendAsk(0).receiveAnswer().value()).isEqualTo(2);
        CallsSession unsized = CallsSession.open(calling("Client", "Server", host));
        assertThat(unsized.clients().join().sendAsk(0).receiveAnswer().value()).isEqualTo(3);
        assertThatThrownBy(unsized.clients()::join).hasMessageContaining("all 3 endpoints");
        assertThat(kept.clients().join().index()).isEqualTo(1);
        var twin = CallsSession.open(calling("Client[2]", "Server", host), 3).client(2);
        assertThatThrownBy(() -> twin.sendAsk(0)).hasMessageContaining("has joined before");
    }

    @Test
    void aRoleThatNeverJoinsIsGoneOrHasFailed() throws Exception {
        GrpcHost host = start(GrpcHost.builder().listen(0).joinTimeout(Duration.ofMillis(200)));
        String outcome = SaleSession.open(host.join("sale", "Shop"))
                .shop()
                .sendPrice(1)
                .receive(on -> on.pay(pay -> "paid").gone(gone -> "gone"));
        assertThat(outcome).isEqualTo("gone");
        assertThatThrownBy(() ->
                        PollSession.open(host.join("poll", "Chair"), 1).chair().sendMotionToAll("tea"))
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("Voter[1] has not joined within 200 ms");
    }

    /** The keeper lacks the codec that the others use for what it passes on. */
    @Test
    void aKeeperThatHasFinishedStaysForTheOthers() throws Exception {
        GrpcHost host = listening();
        Future<?> boss = threads.submit(() -> {
            try (host;
                    var session = HandoverSession.open(host.join("s", "Boss"), 1)) {
                return session.boss().sendStart().sendStartToAll();
            }
        });
        var clerk =
                HandoverSession.open(calling("Clerk", "Boss", host), 1).clerk().receiveStart();
        var worker = HandoverSession.open(calling("Worker", "Boss", host), 1)
                .worker(1)
                .receiveStart();
        Thread.sleep(300);
        threads.submit(() -> worker.sendDue(LocalDate.EPOCH));
        assertThat(clerk.receiveDueFromAll().messages().get(0).day()).isEqualTo(LocalDate.EPOCH);
        boss.get(5, TimeUnit.SECONDS);
    }

    @Test
    void aRoleThatDoesNotKeepTheSessionServesConcurrently() throws Exception {
        GrpcHost host = listening();
        var registrar = TiersSession.open(host.join("s", "Registrar"), 3).registrar();
        threads.submit(() -> registrar.sendReady().sendReadyToAll());
        var server = TiersSession.open(calling("Server", "Registrar", host), 3)
                .server()
                .receiveReady();
        Future<?> serving = threads.submit(() -> {
            server.serve(threads, ask -> ask.next().sendAnswer(6 / ask.question()));
            return null;
        });
        TiersSession clients = TiersSession.open(calling("Client", "Registrar", host), 3);
        var silent = clients.client(1).receiveReady().sendAsk(1);
        var faulty = clients.client(2).receiveReady().sendAsk(0);
        assertThatThrownBy(faulty::receiveAnswer).hasMessageContaining("Server failed in its handler");
        var answer = clients.client(3).receiveReady().sendAsk(2).receiveAnswer();
        assertThat(answer.value() + answer.next().sendAsk(3).receiveAnswer().value())
                .isEqualTo(5);
        assertThat(silent.receiveAnswer().value()).isEqualTo(6);
        clients.close();
        serving.get();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anUnreliableKeeperIsGoneLikeAnyOther(boolean isCutOff) throws Exception {
        GrpcHost host = listening();
        var left = DuelSession.open(host.join("s", "Left")).left();
        BadLink link = new BadLink(host.port(), Long.MAX_VALUE);
        resources.add(link);
        var right = DuelSession.open(
                        start(GrpcHost.builder()).join("s", "Right").peer("Left", "localhost", link.port()))
                .right();
        threads.submit(() -> left.receive());
        var waiting = right.sendChallenge();
        (isCutOff ? link : host).close();
        String outcome = waiting.receive(on -> on.shot(shot -> "shot").gone(gone -> "gone"));
        assertThat(outcome).isEqualTo("gone");
    }
}
