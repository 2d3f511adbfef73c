package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import buffers.feed.FeedSession;
import buffers.line.LineSession;
import contract.cargo.CargoSession;
import contract.detour.DetourSession;
import contract.gate.GateSession;
import contract.handover.HandoverSession;
import contract.once.OnceSession;
import contract.relay.RelaySession;
import failures.lock.LockSession;
import failures.muster.MusterSession;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.mssr.runtime.DomainLeftException;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.RaceOverException;
import org.mssr.runtime.testing.StandIns;
import sizes.calls.CallsSession;
import sizes.match.MatchSession;
import sizes.poll.PollSession;
import sizes.rota.RotaSession;

@Timeout(60)
class StandInsTest {
    private static final StandIns<RelaySession> RELAY = StandIns.of(RelaySession.PROTOCOL);
    private static final StandIns<CallsSession> CALLS = StandIns.of(CallsSession.PROTOCOL);

    private static void negate(CallsSession session, List<String> trace) throws InterruptedException {
        session.server().serve(ask -> ask.next().sendAnswer(-ask.question()));
    }

    @Test
    void aScriptNeedsOnlyWhatTheRoleSeesAndWhatOthersChoose() {
        RELAY.expect("B", "first", 1).send("C", "third", 3).run((session, trace) -> {
            assertThat(session.a().sendFirst(1).receiveThird().value()).isEqualTo(3);
            assertThat(trace).hasSize(3).startsWith("A -> B: first(1)").endsWith("C -> A: third(3)");
        });
        StandIns.of(DetourSession.PROTOCOL)
                .send("Chooser -> Right", "go")
                .send("Right", "told")
                .run((session, trace) -> session.left().receive());
    }

    @Test
    void aDepartureFromTheScriptFailsWithTheTrace() {
        assertThatThrownBy(() -> CALLS.send("Client[2]", "ask", 5)
                        .expect("Client[2]", "answer", 5)
                        .run(StandInsTest::negate))
                .isInstanceOf(AssertionError.class)
                .hasMessage("""
                        sizes.Calls: Server sends answer(-5) to Client[2], but the script has next that Client[2] is sent answer(5)
                        The trace:
                           1  Client[1] joins
                           2  Client[2] joins
                           3  Client[2] -> Server: ask(5)
                           4  Server -> Client[2]: answer(-5)""");
    }

    @Test
    void mistakesInAScriptAreNamed() {
        StandIns.Test<RelaySession> b =
                (session, trace) -> session.b().receiveFirst().next().sendSecond(2);
        assertThatThrownBy(() -> RELAY.run(b))
                .hasMessageContainingAll(
                        "but the script has ended", "A is in state SendFirst and can send [first to B]");
        assertThatThrownBy(() -> RELAY.send("D", "first").run(b)).hasMessageContaining("the stand-ins play [A, C]");
        assertThatThrownBy(() -> RELAY.send("A", "first", "1").run(b))
                .hasMessageContaining("first(\"1\") does not fit first(int)");
        assertThatThrownBy(() -> RELAY.payload("frist", random -> List.of(1)).run(b))
                .hasMessageContaining("[frist]");
        assertThatThrownBy(() -> RELAY.leave("A").run(b)).hasMessageContaining("has next that A leaves");
        assertThatThrownBy(() -> RELAY.send("A", "first")
                        .expect("C", "second")
                        .expect("C", "second")
                        .run(b))
                .hasMessageContaining("the test has returned, but the script has next");
        assertThatThrownBy(() -> StandIns.of(DetourSession.PROTOCOL)
                        .send("Chooser", "go")
                        .run((session, trace) -> session.left().receive()))
                .hasMessageContaining("say which");
    }

    @Test
    void aRoleHasToBePlayedToWhereItMayStop() {
        assertThatThrownBy(() ->
                        RELAY.runAtRandom(1, (session, trace) -> session.b().receiveFirst()))
                .hasMessageContaining("has left B in state SendSecond, where it may not stop");
        assertThatThrownBy(() -> RELAY.run((session, trace) -> {})).hasMessageContaining("has taken no endpoint");
        assertThatThrownBy(() -> RELAY.runAtRandom(1, (session, trace) -> {
                    session.a().sendFirst(1);
                    session.c();
                }))
                .hasMessageContaining("a stand-in plays C by now");
    }

    @Test
    void aFailureNamesASeedThatRepeatsIt() {
        StandIns.Test<CallsSession> divides =
                (session, trace) -> session.server().serve(ask -> ask.next().sendAnswer(6 / (ask.question() - 9)));
        Throwable failure = catchThrowable(() -> CALLS.runAtRandom(100, divides));
        assertThat(failure).hasCauseInstanceOf(ArithmeticException.class).hasMessageContaining("ask(9)");
        long seed = Long.parseLong(failure.getMessage().replaceAll("(?s).*runWithSeed\\((\\d+).*", "$1"));
        assertThatThrownBy(() -> CALLS.runWithSeed(seed, divides)).hasMessage(failure.getMessage());
    }

    @Test
    void theSameSeedGivesTheSameRunAndOthersGiveOthers() {
        List<List<String>> traces = new ArrayList<>();
        for (int pass = 0; pass < 2; pass++) {
            StandIns.of(LockSession.PROTOCOL).runAtRandom(40, (session, trace) -> {
                session.keeper()
                        .serve(lock -> lock.next()
                                .receive(
                                        on -> on.unlock(unlock -> unlock.next()).gone(gone -> gone.next())));
                traces.add(List.copyOf(trace));
            });
        }
        assertThat(traces.subList(0, 40)).isEqualTo(traces.subList(40, 80));
        assertThat(new HashSet<>(traces)).hasSizeGreaterThan(30);
        assertThat(traces.stream().flatMap(List::stream))
                .contains("User[3] joins", "User[2] -> Keeper: lock", "User[1] -> Keeper: gone", "User[1] leaves");
    }

    @Test
    void aRaceIsWonAndLost() {
        Set<Boolean> wins = new HashSet<>();
        StandIns.of(OnceSession.PROTOCOL).runAtRandom(30, (session, trace) -> {
            try (var runner = session.runner(1)) {
                runner.sendArrive().receivePrize();
                wins.add(true);
            } catch (RaceOverException lost) {
                wins.add(false);
            }
        });
        assertThat(wins).hasSize(2);
    }

    @Test
    void noStandInWalksOffWithALock() {
        StandIns.of(GateSession.PROTOCOL)
                .runAtRandom(50, (session, trace) -> session.user(1).sendLock().sendUnlock());
    }

    @Test
    void setsAndSizesArePlayedFromEitherSide() {
        StandIns.of(PollSession.PROTOCOL).size("N", 5).runAtRandom(10, (session, trace) -> {
            var ballots = session.chair().sendMotionToAll("tea").receiveBallotFromAll();
            assertThat(ballots.messages()).hasSize(5);
            ballots.next().sendLostToAll();
        });
        StandIns.of(PollSession.PROTOCOL)
                .size("N", 5)
                .runAtRandom(
                        10,
                        (session, trace) -> session.voter(3)
                                .receiveMotion()
                                .next()
                                .sendBallot(1)
                                .receive());
        StandIns.of(RotaSession.PROTOCOL)
                .size("N", 3)
                .runAtRandom(
                        10,
                        (session, trace) ->
                                session.worker(3).receiveJob().next().sendDone(1));
        StandIns.of(MatchSession.PROTOCOL)
                .size("Players", 4)
                .runAtRandom(
                        30, (session, trace) -> session.player(2).sendEnter().receive());
        CALLS.runAtRandom(
                30, (session, trace) -> session.clients().join().sendAsk(1).receiveAnswer());
    }

    @Test
    void aScriptLetsAMemberOfASetVanish() {
        StandIns.of(MusterSession.PROTOCOL)
                .size("N", 2)
                .send("Private[1]", "here", 7)
                .leave("Private[2]")
                .expect("Private[1]", "again")
                .leave("Private[1]")
                .run((session, trace) -> {
                    session.sergeant()
                            .receive(on -> on.here(here -> null)
                                    .gone(gone -> gone.next().sendAgainToAll().receive()));
                    assertThat(trace).contains("Private[2] vanishes", "Sergeant -> Private[2]: again, which is lost");
                });
    }

    @Test
    void buffersFillUpAndAreFlushed() {
        Set<Integer> leads = new HashSet<>();
        StandIns.of(FeedSession.PROTOCOL)
                .size("N", 1)
                .runAtRandom(
                        60,
                        (session, trace) -> session.sink().serve(item -> {
                            long sent = trace.stream()
                                    .filter(line -> line.contains("-> Sink"))
                                    .count();
                            long taken = trace.stream()
                                    .filter(line -> line.startsWith("Sink takes item"))
                                    .count();
                            leads.add((int) (sent - taken));
                            return item.next();
                        }));
        assertThat(leads).containsExactlyInAnyOrder(0, 1, 2);
        StandIns.Test<LineSession> reader = (session, trace) -> {
            var next = session.reader();
            for (int line = 0; line < 20; line++) {
                next = next.sendLine("x");
            }
            next.sendFinished().flush();
        };
        StandIns<LineSession> line = StandIns.of(LineSession.PROTOCOL);
        line.runAtRandom(10, reader);
        for (int row = 0; row < 20; row++) {
            line = line.expect("Parser", "line");
        }
        line.expect("Parser", "finished").run(reader);
    }

    @Test
    void timeoutsTakeNoTime() {
        Set<Integer> counts = new HashSet<>();
        StandIns.Test<RelaySession> patient = (session, trace) -> {
            var b = session.b();
            for (int timeouts = 0; ; timeouts++) {
                try {
                    b.receiveFirst(Duration.ofDays(1)).next().sendSecond(2);
                    counts.add(timeouts);
                    return;
                } catch (TimeoutException late) {
                    assertThat(trace).last().isEqualTo("B times out");
                }
            }
        };
        RELAY.runAtRandom(30, patient);
        assertThat(counts).containsExactly(0);
        RELAY.timeOut().timeOut().send("A", "first").expect("C", "second").run(patient);
        assertThat(counts).containsExactlyInAnyOrder(0, 2);
        RELAY.withTimeouts().runAtRandom(60, patient);
        assertThat(counts).contains(1);
    }

    @Test
    void standInsThatWaitForEachOtherEndTheRunAsRealRolesWould() {
        assertThatThrownBy(() -> RELAY.runAtRandom(1, (session, trace) -> {
                    var c = session.c();
                    session.a().close();
                    c.receiveSecond();
                }))
                .hasCauseInstanceOf(PeerFailedException.class);
        assertThatThrownBy(() -> StandIns.of(OnceSession.PROTOCOL)
                        .run((session, trace) -> session.judge().receiveArrive()))
                .hasCauseInstanceOf(DomainLeftException.class);
    }

    @Test
    void javaValuesAndEndpointsComeFromTheTest() {
        StandIns<CargoSession> cargo = StandIns.of(CargoSession.PROTOCOL);
        assertThatThrownBy(() -> cargo.runAtRandom(
                        1, (session, trace) -> session.receiver().receiveAll()))
                .hasMessageContaining("cannot make up the java.time.LocalDate of `all`; add payload(");
        cargo.payload("all", random -> List.of(1, true, 2, "", LocalDate.EPOCH, RelaySession.PROTOCOL))
                .runAtRandom(
                        1,
                        (session, trace) -> assertThat(
                                        session.receiver().receiveAll().ratio())
                                .isEqualTo(2.0));
        RelaySession relay = RelaySession.open();
        StandIns.of(HandoverSession.PROTOCOL)
                .send("Giver", "take", relay.a())
                .run((session, trace) -> session.taker().receiveTake().value().close());
        assertThatThrownBy(() -> relay.b().receiveFirst()).isInstanceOf(PeerFailedException.class);
    }

    @Test
    void aRunWithoutAnEndHasToSayWhereToStop() {
        StandIns.Test<CallsSession> restless = (session, trace) -> {
            var client = session.clients().join();
            while (true) {
                client = client.sendAsk(1).receiveAnswer().next();
            }
        };
        CALLS.stopAfter(50).runAtRandom(3, restless);
        assertThatThrownBy(() -> CALLS.runAtRandom(1, restless)).hasMessageContaining("add stopAfter");
    }

    @Test
    void concurrentHandlersAreServedAndTheirFailuresSeen() {
        ExecutorService threads = Executors.newFixedThreadPool(3);
        try {
            CALLS.runAtRandom(
                    20,
                    (session, trace) ->
                            session.server().serve(threads, ask -> ask.next().sendAnswer(1)));
        } finally {
            threads.shutdownNow();
        }
        assertThatThrownBy(() -> CALLS.runAtRandom(
                        1, (session, trace) -> session.server().serve(Runnable::run, ask -> null)))
                .hasMessageContaining("Server failed in its handler for Client[");
    }
}
