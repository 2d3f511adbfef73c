package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import buffers.feed.FeedSession;
import contract.relay.RelaySession;
import hangs.lagging.LaggingSession;
import hangs.late.LateSession;
import hangs.secret.SecretSession;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.mssr.runtime.DeadlockException;
import org.mssr.runtime.DomainLeftException;
import org.mssr.runtime.RaceOverException;
import sizes.calls.CallsSession;

/** What a session in one process says when it does not move. */
class HangTest extends ThreadsTestCase {
    @Test
    void whenEveryRoleWaitsEachIsToldWhoWaitsForWhat() throws Exception {
        LateSession session = LateSession.open();
        var s = session.s();
        List<Future<?>> senders = List.of(waiting(session.a()::sendSecond), waiting(session.b()::sendSecond));
        assertThatThrownBy(s::receive)
                .isInstanceOf(DeadlockException.class)
                .hasMessageContaining("Session hangs.Late is deadlocked")
                .hasMessageContaining("waits to receive first from A or first from B, on thread \""
                        + Thread.currentThread().getName() + "\"")
                .hasMessageFindingMatch("A in state \\w+ waits to send second to S, on thread")
                .hasMessageFindingMatch("B in state \\w+ waits to send second to S, on thread");
        senders.forEach(sender -> assertThatThrownBy(sender::get).hasCauseInstanceOf(DeadlockException.class));
        s.close();
        assertThatThrownBy(s::receive).isInstanceOf(DeadlockException.class);
    }

    @Test
    void aRoleThatCouldStillActIsNoDeadlock() throws Exception {
        LateSession session = LateSession.open();
        Future<?> late = waiting(session.a()::sendSecond);
        Future<?> receiving = waiting(() -> session.s()
                .receive(on -> on.firstFromA(first -> null)
                        .firstFromB(first -> first.next().receiveSecond())));
        assertThat(session.describe()).containsPattern("B in state \\w+ has not been handed out");
        var b = session.b();
        assertThatThrownBy(() -> b.sendSecond(BRIEFLY)).isInstanceOf(TimeoutException.class);
        b.sendFirst();
        late.get();
        receiving.get();
    }

    @Test
    void aRoleThatHasBeenInterruptedIsNoDeadlock() throws Exception {
        for (int round = 0; round < 50; round++) {
            LateSession session = LateSession.open();
            var b = session.b();
            var s = session.s();
            Thread late = new Thread(new FutureTask<>(() -> {
                try {
                    return b.sendSecond();
                } catch (InterruptedException relented) {
                    return b.sendFirst();
                }
            }));
            late.start();
            waiting(session.a()::sendSecond);
            while (late.getState() != Thread.State.WAITING) {
                Thread.sleep(1);
            }
            late.interrupt();
            assertThat(s.receive().getClass().getSimpleName()).isEqualTo("FirstFromB");
            session.close();
        }
    }

    @Test
    void aServerThatWaitsForNewcomersIsNoDeadlock() throws Exception {
        CallsSession session = CallsSession.open();
        Future<?> asked = waiting(session.server()::receiveAsk);
        assertThat(session.describe()).contains("waits to receive ask from some Client", "more of Client may join");
        session.clients().join().sendAsk(1);
        asked.get();
    }

    @Test
    void queuedMessagesThatCanNeverBeFirstHangNobody() throws Exception {
        LaggingSession session = LaggingSession.open();
        var a = session.a().sendSecond();
        session.b().sendSecond();
        Future<?> flushing = waiting(() -> {
            a.flush();
            return null;
        });
        var s = session.s();
        assertThatThrownBy(s::receive).isInstanceOf(DomainLeftException.class);
        assertThatThrownBy(flushing::get).hasCauseInstanceOf(RaceOverException.class);
    }

    @Test
    void oneThreadWithTwoEndpointsIsShownAsSuch() throws Exception {
        RelaySession session = RelaySession.open();
        var c = session.c();
        FutureTask<Object> task = new FutureTask<>(() -> {
            try (var b = session.b()) {
                return session.a().sendFirst(1).toString() + b;
            }
        });
        Thread both = new Thread(task, "both");
        both.start();
        while (both.getState() != Thread.State.WAITING) {
            Thread.sleep(1);
        }
        assertThat(session.describe().lines())
                .containsExactly(
                        "Session contract.Relay:",
                        "  A in state SendFirst waits to send first to B, on thread \"both\"",
                        "  B in state ReceiveFirst has to receive first from A, and is in no call. It was last on thread"
                                + " \"both\", which now waits as A",
                        "  C in state ReceiveSecond has to receive second from B, and is in no call. It was last on thread \""
                                + Thread.currentThread().getName() + "\"");
        assertThat(session).hasToString(session.describe());
        assertThat(LockSupport.getBlocker(both))
                .hasToString("A in state SendFirst waits to send first to B, on thread \"both\"");
        assertThat(c).hasToString("C in state ReceiveSecond");
        waiting(c::receiveSecond);
        assertThat(c.toString()).startsWith("C in state ReceiveSecond waits to receive second from B, on thread");
        session.close();
        both.join();
    }

    @Test
    void aDroppedStateAndAFullQueueAreShown() throws Exception {
        FeedSession session = FeedSession.open(1);
        Thread forgetful = new Thread(session::sink, "forgetful");
        forgetful.start();
        forgetful.join();
        var full = session.source(1).sendItem(1).sendItem(2).sendItem(3);
        waiting(() -> full.sendItem(4));
        assertThat(session.describe())
                .contains("last on thread \"forgetful\", which has ended. Queued for it: 3 from Source[1]")
                .contains("Source[1] in state Drain waits for room to send item to Sink");
        session.close();
    }

    @Test
    void aCrowdIsCountedAndThoseWhoOweAStepAreNamed() throws Exception {
        CallsSession session = CallsSession.open(1000);
        var server = waiting(session.server()::receiveAsk);
        session.client(900).sendAsk(1, Duration.ofMinutes(1));
        server.get();
        assertThat(session.describe())
                .hasLineCount(52)
                .contains("has to send answer to Client[900]", "Client[900] in state ReceiveAnswer")
                .endsWith("and 951 more, of which 0 wait");
    }

    @Test
    void aRoleNamedDescribeKeepsItsMethod() {
        SecretSession session = SecretSession.open();
        assertThat(session.describe()).hasToString("Describe in state SendTell");
        assertThat(session.describeSession()).contains("Listen in state ReceiveTell has not been handed out");
    }
}
