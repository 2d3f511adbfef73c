package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import buffers.call.CallSession;
import buffers.dash.DashSession;
import buffers.desk.DeskSession;
import buffers.feed.FeedSession;
import buffers.feed.Source;
import buffers.line.LineSession;
import buffers.line.Parser;
import buffers.line.Writer;
import buffers.logs.LogsSession;
import buffers.poll.PollSession;
import buffers.post.PostSession;
import buffers.ticker.TickerSession;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.mssr.runtime.DomainLeftException;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.RaceOverException;
import org.mssr.runtime.SessionClosedException;

/** Protocols with {@code buffer}. */
class BufferTest extends ThreadsTestCase {
    private FeedSession feed(int sources) {
        return session(FeedSession.PROTOCOL, Map.of("N", sources));
    }

    private static Source.Drain send(Source.Drain source, long from, long count) throws InterruptedException {
        Source.Drain next = source;
        for (long value = from; value < from + count; value++) {
            next = next.sendItem(value);
        }
        return next;
    }

    private static List<Long> drain(FeedSession session) throws InterruptedException {
        List<Long> values = new ArrayList<>();
        session.sink().serve(item -> {
            values.add(item.value());
            return item.next();
        });
        return values;
    }

    @Test
    void aSendWaitsOnlyWhileItsOwnQueueIsFull() throws Exception {
        FeedSession session = feed(2);
        var sink = session.sink();
        var full = send(session.source(1), 0, 3);
        assertThatThrownBy(() -> full.sendItem(-1, BRIEFLY)).isInstanceOf(TimeoutException.class);
        letOfferArrive();
        send(session.source(2), 10, 3);
        Future<Source.Drain> fourth = waiting(() -> full.sendItem(3));
        assertThat(fourth).isNotDone();
        assertThat(sink.receiveItem().value()).isZero();
        assertThat(fourth.get().index()).isEqualTo(1);
    }

    @Test
    void closingASenderLosesNothingThatItHasQueued() throws Exception {
        FeedSession session = feed(1);
        send(session.source(1), 5, 3).close();
        assertThat(drain(session)).containsExactly(5L, 6L, 7L);
    }

    @Test
    void aClosedSenderQueuesNoMore() throws Exception {
        FeedSession session = feed(1);
        var source = send(session.source(1), 0, 1);
        source.close();
        assertThatThrownBy(() -> source.sendItem(1)).isInstanceOf(SessionClosedException.class);
        assertThat(drain(session)).containsExactly(0L);
    }

    @Test
    void eachSendersOrderIsKeptThroughTimeoutsAndInterrupts() throws Exception {
        int each = 2000;
        FeedSession session = feed(4);
        for (int index = 1; index <= 4; index++) {
            Source.Drain first = session.source(index);
            start(() -> {
                try (first) {
                    sendImpatiently(first, each);
                }
            });
        }
        long[] expected = new long[5];
        var sink = session.sink();
        for (int tries = 0; LongStream.of(expected).sum() < 4 * each; tries++) {
            try {
                interruptEvery(7, tries);
                var item = sink.receiveItem(Duration.ofNanos(tries % 3 * 100_000));
                assertThat(item.value()).isEqualTo(expected[item.index()]++);
                sink = item.next();
            } catch (TimeoutException | InterruptedException nothingHappened) {
                // The state is still usable.
            }
        }
        assertThat(sink.receiveOrEnd()).isEmpty();
    }

    private static void sendImpatiently(Source.Drain first, int count) {
        Source.Drain source = first;
        for (int value = 0, tries = 0; value < count; tries++) {
            try {
                interruptEvery(5, tries);
                source = source.sendItem(value, Duration.ofNanos(tries % 3 * 100_000));
                value++;
            } catch (TimeoutException | InterruptedException nothingHappened) {
                // The state is still usable.
            }
        }
    }

    private static void interruptEvery(int period, int tries) {
        if (tries % period == 0) {
            Thread.currentThread().interrupt();
        }
    }

    @Test
    void aSenderThatNeverPausesStarvesNoOther() throws Exception {
        assumeOneProcess();
        FeedSession session = feed(2);
        var sink = session.sink();
        var busy = send(session.source(1), 0, 3);
        sink = sink.receiveItem().next();
        session.source(2).sendItem(-1);
        List<Long> taken = new ArrayList<>();
        for (long value = 3; !taken.contains(-1L) && value < 100; value++) {
            busy = busy.sendItem(value);
            var item = sink.receiveItem();
            taken.add(item.value());
            sink = item.next();
        }
        assertThat(taken).containsExactly(1L, 2L, -1L);
    }

    @Test
    void flushWaitsUntilTheLastMessageIsTaken() throws Exception {
        FeedSession session = feed(1);
        var source = send(session.source(1), 0, 3);
        var sink = session.sink().receiveItem().next();
        assertThatThrownBy(() -> source.flush(BRIEFLY)).isInstanceOf(TimeoutException.class);
        Future<Source.Drain> flushed = waiting(() -> {
            source.flush();
            return source.sendItem(3);
        });
        sink = sink.receiveItem().next();
        assertThat(flushed).isNotDone();
        sink = sink.receiveItem().next();
        flushed.get();
        assertThat(sink.receiveItem().value()).isEqualTo(3);
    }

    @Test
    void flushTellsOfAReceiverThatLeftWithoutSomeMessages() throws Exception {
        FeedSession session = feed(1);
        var source = send(session.source(1), 0, 3);
        var sink = session.sink().receiveItem().next();
        Future<?> flushed = waiting(() -> {
            source.flush();
            return null;
        });
        sink.close();
        assertThatThrownBy(flushed::get)
                .cause()
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("Source[1] has sent 2 messages that nobody will take: Sink was closed");
        assertThatThrownBy(() -> source.sendItem(3)).isInstanceOf(PeerFailedException.class);
    }

    @Test
    void aPipelineRunsToItsEndAndAFinishedRoleCanFlush() throws Exception {
        LineSession session = session(LineSession.PROTOCOL);
        Future<?> reading = start(() -> {
            var reader = session.reader();
            for (int line = 0; line < 1000; line++) {
                reader = reader.sendLine(Integer.toString(line));
            }
            reader.sendFinished().flush();
        });
        start(() -> {
            var message = session.parser().receive();
            while (message instanceof Parser.Flow.Line line) {
                message = line.next().sendRow(Long.parseLong(line.text())).receive();
            }
            ((Parser.Flow.Finished) message).next().sendFinished();
        });
        long rows = 0;
        for (var message = session.writer().receive(); message instanceof Writer.ReceiveRowOrFinished.Row row; rows++) {
            assertThat(row.value()).isEqualTo(rows);
            message = row.next().receive();
        }
        assertThat(rows).isEqualTo(1000);
        reading.get();
    }

    @Test
    void aFailureComesAfterTheMessagesBeforeIt() throws Exception {
        LineSession session = session(LineSession.PROTOCOL);
        session.reader().sendLine("1").close();
        var parser = ((Parser.Flow.Line) session.parser().receive()).next().sendRow(1);
        assertThatThrownBy(parser::receive).isInstanceOf(PeerFailedException.class);
        var writer = ((Writer.ReceiveRowOrFinished.Row) session.writer().receive()).next();
        assertThatThrownBy(writer::receive)
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("Reader");
    }

    @Test
    void goneComesAfterTheQueuedMessages() throws Exception {
        LogsSession session = session(LogsSession.PROTOCOL);
        var collector = session.collector();
        session.agents().join().sendEntry(1).sendEntry(2).sendEntry(3).close();
        session.agents().close();
        List<String> seen = new ArrayList<>();
        collector.serve(on -> on.entry(entry -> {
                    seen.add("entry " + entry.number());
                    return entry.next();
                })
                .gone(gone -> {
                    seen.add("gone " + gone.index());
                    return gone.next();
                }));
        assertThat(seen).containsExactly("entry 1", "entry 2", "entry 3", "gone 1");
    }

    @Test
    void aReceiverThatVanishesFreesItsSenderAndFlushSaysSoOnce() throws Exception {
        TickerSession session = session(TickerSession.PROTOCOL);
        var screen = session.screen();
        var full = session.clock().sendTick(1).sendTick(2);
        var third = waiting(() -> full.sendTick(3));
        screen.close();
        var clock = third.get();
        assertThatThrownBy(clock::flush).isInstanceOf(RaceOverException.class).hasMessageContaining("3 messages");
        clock.flush();
    }

    @Test
    void theLoserOfARaceLearnsOfItAtItsNextCall() throws Exception {
        DashSession session = session(DashSession.PROTOCOL);
        var winner = session.runner(1).sendArrive();
        letOfferArrive();
        var loser = session.runner(2).sendArrive();
        var judge = session.judge().receiveArrive().next();
        assertThatThrownBy(loser::flush).isInstanceOf(RaceOverException.class);
        assertThatThrownBy(loser::receivePrize).isInstanceOf(DomainLeftException.class);
        judge.sendPrize();
        winner.receivePrize();
    }

    @Test
    void oneThreadCanPlayEveryRoleOfAMessageWithASet() throws Exception {
        PollSession session = session(PollSession.PROTOCOL, Map.of("N", 3));
        var chair = session.chair().sendMotionToAll("rest");
        for (int index = 3; index >= 1; index--) {
            session.member(index).receiveMotion().next().sendVote(index != 2);
        }
        assertThat(chair.receiveVoteFromAll().messages())
                .map(vote -> vote.agrees())
                .containsExactly(true, false, true);
    }

    @Test
    void concurrentHandlersKeepEachSendersOrderAndOutliveOneThatLeaves() throws Exception {
        DeskSession session = session(DeskSession.PROTOCOL);
        List<Long> notes = new CopyOnWriteArrayList<>();
        Future<?> serving = start(() -> session.clerk()
                .serve(
                        threads,
                        on -> on.note(note -> {
                                    notes.add(note.value());
                                    return note.next();
                                })
                                .ask(ask -> ask.next().sendAnswer(ask.question() + notes.size()))));
        var hasty = session.guests().join().sendAsk(0);
        hasty.flush();
        hasty.close();
        try (var guest = session.guests().join()) {
            var next = guest;
            for (long value = 0; value < 200; value++) {
                next = next.sendNote(value);
            }
            assertThat(next.sendAsk(1).receiveAnswer().value()).isEqualTo(201);
        }
        session.guests().close();
        serving.get();
        assertThat(notes).isEqualTo(LongStream.range(0, 200).boxed().toList());
    }

    @Test
    void anEndpointInAQueueGoesToItsReceiverOrIsClosed() throws Exception {
        assumeOneProcess();
        CallSession kept = CallSession.open();
        PostSession post = PostSession.open();
        try (var caller = kept.caller()) {
            post.giver().sendTake(caller);
        }
        Future<?> hearing = start(() -> kept.callee().receiveHello());
        post.taker().receiveTake().call().sendHello();
        hearing.get();

        CallSession lost = CallSession.open();
        PostSession unread = PostSession.open();
        unread.giver().sendTake(lost.caller());
        unread.taker().close();
        assertThatThrownBy(lost.callee()::receiveHello).isInstanceOf(PeerFailedException.class);
    }

    @Test
    void closingTheSessionStopsBothEndsOfAStream() throws Exception {
        assumeOneProcess();
        FeedSession session = feed(1);
        var source = send(session.source(1), 0, 3);
        var sink = session.sink().receiveItem().next();
        session.close();
        assertThatThrownBy(sink::receiveItem).isInstanceOf(SessionClosedException.class);
        assertThatThrownBy(() -> source.sendItem(3)).isInstanceOf(SessionClosedException.class);
        assertThatThrownBy(source::flush).isInstanceOf(SessionClosedException.class);
    }

    @Test
    void aStateIsUsedOnceInAStreamToo() throws Exception {
        FeedSession session = feed(1);
        var used = send(session.source(1), 0, 1);
        used.sendItem(1).close();
        assertThatThrownBy(() -> used.sendItem(2)).isInstanceOf(IllegalStateException.class);
        assertThat(drain(session)).containsExactly(0L, 1L);
    }
}
