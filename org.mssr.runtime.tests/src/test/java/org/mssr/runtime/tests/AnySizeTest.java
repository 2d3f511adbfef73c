package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.RaceOverException;
import sizes.match.MatchSession;
import sizes.party.Callers;
import sizes.party.Host;
import sizes.party.PartySession;
import sizes.poll.Chair.ReceiveBallot.Ballot;
import sizes.poll.PollSession;
import sizes.rota.RotaSession;

/** Sessions whose size is given when they are opened. */
class AnySizeTest extends ThreadsTestCase {
    private Future<String> vote(PollSession session, int index) {
        return threads.submit(() -> {
            var motion = session.voter(index).receiveMotion();
            return motion.next()
                    .sendBallot(10 * index)
                    .receive(on -> on.carried(carried -> motion.text()).lost(lost -> "lost"));
        });
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4, 5, 60})
    void aSetGetsAndGivesOneMessageEach(int size) throws Exception {
        PollSession session = session(PollSession.PROTOCOL, Map.of("N", size));
        List<Future<String>> voters =
                session.voterIndices().stream().map(i -> vote(session, i)).toList();
        var ballots = session.chair().sendMotionToAll("tea").receiveBallotFromAll();
        assertThat(ballots.messages())
                .isEqualTo(IntStream.rangeClosed(1, size)
                        .mapToObj(index -> new Ballot(index, 10 * index))
                        .toList());
        ballots.next().sendCarriedToAll();
        for (Future<String> voter : voters) {
            assertThat(voter.get()).isEqualTo("tea");
        }
    }

    @Test
    void sizesAndIndicesAreChecked() {
        assumeOneProcess();
        assertThatThrownBy(() -> MatchSession.open(1))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("Players to be at least 2, not 1");
        assertThatThrownBy(PollSession.PROTOCOL::open).isInstanceOf(IllegalArgumentException.class);
        for (int index : List.of(0, 4, Integer.MIN_VALUE)) {
            assertThatThrownBy(() -> PollSession.open(3).voter(index)).isInstanceOf(IllegalArgumentException.class);
        }
    }

    @Test
    void afterATimeoutASetMessageGoesOnWithThoseWhoAreLeft() throws Exception {
        PollSession session = session(PollSession.PROTOCOL, Map.of("N", 3));
        var chair = session.chair();
        var first = waiting(() -> session.voter(1).receiveMotion().next());
        assertThatThrownBy(() -> chair.sendMotionToAll("tea", BRIEFLY)).isInstanceOf(TimeoutException.class);
        assertThat(chair.recipients()).containsExactly(2, 3);
        Future<String> third = vote(session, 3);
        var second = waiting(() -> session.voter(2).receiveMotion().next());
        var counting = chair.sendMotionToAll("tea");
        var voted = waiting(() -> first.get().sendBallot(1));
        assertThatThrownBy(() -> counting.receiveBallotFromAll(BRIEFLY)).isInstanceOf(TimeoutException.class);
        var told = waiting(() -> voted.get().receive());
        var late = threads.submit(() -> second.get().sendBallot(2));
        var ballots = counting.receiveBallotFromAll();
        assertThat(ballots.messages()).extracting(Ballot::value).containsExactly(1L, 2L, 30L);

        assertThatThrownBy(() -> ballots.next().sendLostToAll(BRIEFLY)).isInstanceOf(TimeoutException.class);
        told.get();
        assertThatThrownBy(ballots.next()::sendCarriedToAll)
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("`lost` to some members");
        threads.submit(() -> late.get().receive());
        ballots.next().sendLostToAll();
        assertThat(third.get()).isEqualTo("lost");
    }

    @Test
    void aMemberThatFailsIsNamed() throws Exception {
        PollSession session = session(PollSession.PROTOCOL, Map.of("N", 3));
        Future<String> first = vote(session, 1);
        vote(session, 3);
        start(() -> session.voter(2).receiveMotion().next().close());
        var counting = session.chair().sendMotionToAll("tea");
        assertThatThrownBy(counting::receiveBallotFromAll)
                .isInstanceOfSatisfying(
                        PeerFailedException.class,
                        failure -> assertThat(failure.role()).isEqualTo("Voter[2]"));
        assertThatThrownBy(first::get).cause().isInstanceOf(PeerFailedException.class);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4})
    void aStatesSetCanBeReadAndMayBeEmpty(int guests) throws Exception {
        PartySession session = session(PartySession.PROTOCOL, Map.of("N", 4));
        Host.Door door = session.host();
        List<Integer> inside = new ArrayList<>();
        for (int index = 4; inside.size() < guests; index--) {
            var guest = session.guest(index);
            threads.submit(() -> guest.sendEnter().receiveBell().sendBye(guest.index()));
            door = ((Callers.Enter) door.receive()).next();
            inside.add(0, index);
            assertThat(door.inside()).containsExactlyElementsOf(inside);
        }
        waiting(() -> session.clock().sendMidnight());
        Future<?> late = guests == 4 ? null : waiting(() -> session.guest(1).sendEnter());
        var ringing = ((Callers.Midnight) door.receive()).next();
        assertThatThrownBy(door::inside).isInstanceOf(IllegalStateException.class);
        assertThat(ringing.sendBellToAll().receiveByeFromAll().messages())
                .extracting(bye -> (int) bye.gift())
                .isEqualTo(inside);
        if (late != null) {
            assertThatThrownBy(late::get).cause().isInstanceOf(RaceOverException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 5})
    void aLoopOverTheMembersIsWrittenForTheUser(int size) throws Exception {
        RotaSession session = session(RotaSession.PROTOCOL, Map.of("N", size));
        session.workerIndices()
                .forEach(index -> threads.submit(() -> {
                    var job = session.worker(index).receiveJob();
                    return job.next().sendDone(job.input() * index);
                }));
        List<Long> results = new ArrayList<>();
        session.boss().whileSendJob(boss -> {
            var done = boss.sendJob(boss.recipient()).receiveDone();
            results.add(done.result());
            return done.next();
        });
        assertThat(results).isEqualTo(List.of(1L, 4L, 9L, 16L, 25L).subList(0, size));
    }

    @Test
    void aRoleKeepsTwoMembersApart() throws Exception {
        MatchSession session = session(MatchSession.PROTOCOL, Map.of("Players", 5));
        List<Future<String>> colours = new ArrayList<>();
        for (int index : List.of(4, 2, 1, 5)) {
            colours.add(waiting(() -> {
                try (var player = session.player(index)) {
                    return player.sendEnter()
                            .receive(on -> on.white(white -> "white").black(black -> "black"));
                }
            }));
        }
        session.entrants().close();
        session.lobby()
                .serve(enter -> enter.next().receiveEnter().next().sendWhite().sendBlack());
        assertThat(colours).extracting(Future::get).containsExactly("white", "black", "white", "black");
    }
}
