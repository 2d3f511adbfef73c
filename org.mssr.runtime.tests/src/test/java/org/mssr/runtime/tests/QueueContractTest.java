package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.LongConsumer;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.mssr.runtime.DomainLeftException;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.RaceOverException;
import org.mssr.runtime.SessionClosedException;
import queues.dash.DashSession;
import queues.gate.GateSession;
import queues.merge.MergeSession;
import queues.merge.Sink;
import queues.merge.Source;
import queues.push.PushSession;
import queues.push.Sink.Flow;

/** The rules of buffers, for each place that a queue can be in. */
class QueueContractTest {
    @Nested
    class InOneProcess extends Cases {}

    @Nested
    class FromPeerToPeer extends Cases {
        @Override
        Spread spread() {
            return new Spread();
        }
    }

    /** The keeper is the sink of Merge, and the source of Push. */
    @Nested
    class WithAKeeper extends Cases {
        @Override
        Spread spread() {
            return new Spread("role Idle unreliable\nend End 0\n");
        }
    }

    @Nested
    class ThroughAKeeper extends Cases {
        @Override
        Spread spread() {
            StringBuilder roles = new StringBuilder("role Hub\noffer Wait 0\n");
            StringBuilder idle = new StringBuilder();
            for (int index = 1; index <= 3; index++) {
                roles.append("move Idle[" + index + "] never () 0\n");
                idle.append("role Idle[" + index + "] unreliable\nend End 0\n");
            }
            return new Spread(roles.append(idle).toString());
        }
    }

    abstract static class Cases extends ThreadsTestCase {
        private static Source.Drain send(Source.Drain first, long from, long to) throws InterruptedException {
            Source.Drain source = first;
            for (long value = from; value < to; value++) {
                source = value % 3 == 0 ? source.sendDay(LocalDate.ofEpochDay(value)) : source.sendItem(value);
            }
            return source;
        }

        private static Sink.Drain take(Sink.Drain sink, LongConsumer values) throws InterruptedException {
            return sink.receive(on -> on.item(item -> {
                        values.accept(item.value());
                        return item.next();
                    })
                    .day(day -> {
                        values.accept(day.day().toEpochDay());
                        return day.next();
                    })
                    .ask(ask -> ask.next().sendAnswer(-ask.question())));
        }

        private static List<Long> drain(Sink.Drain first) {
            List<Long> values = new ArrayList<>();
            assertThatThrownBy(() -> {
                        for (Sink.Drain sink = first; ; ) {
                            sink = take(sink, values::add);
                        }
                    })
                    .isInstanceOf(DomainLeftException.class);
            return values;
        }

        private static List<Long> range(long from, long to) {
            return LongStream.range(from, to).boxed().toList();
        }

        @Test
        void aSlowReceiverHoldsItsSenderAtTheBuffer() throws Exception {
            MergeSession session = session(MergeSession.PROTOCOL);
            var full = send(session.source(1), 0, 8);
            assertThatThrownBy(() -> full.sendItem(-1, BRIEFLY)).isInstanceOf(TimeoutException.class);
            Future<Source.Drain> ninth = waiting(() -> full.sendItem(8));
            assertThat(ninth).isNotDone();
            var sink = take(session.sink(), value -> assertThat(value).isZero());
            assertThatThrownBy(() -> ninth.get().sendItem(-1, BRIEFLY)).isInstanceOf(TimeoutException.class);
            ninth.get().close();
            session.source(2).close();
            assertThat(drain(sink)).isEqualTo(range(1, 9));
        }

        @Test
        void eachSendersOrderIsKeptAmongPayloadsThatAreDecodedElsewhere() throws Exception {
            MergeSession session = session(MergeSession.PROTOCOL);
            start(() -> send(session.source(1), 0, 500).close());
            start(() -> send(
                            send(session.source(2), 1000, 1200)
                                    .sendAsk(1)
                                    .receiveAnswer()
                                    .next(),
                            1200,
                            1500)
                    .close());
            List<Long> values = drain(session.sink());
            assertThat(values).filteredOn(value -> value < 1000).isEqualTo(range(0, 500));
            assertThat(values).filteredOn(value -> value >= 1000).isEqualTo(range(1000, 1500));
        }

        @Test
        void timeoutsAndInterruptsLoseAndDoubleNothing() throws Exception {
            PushSession session = session(PushSession.PROTOCOL);
            start(() -> {
                var source = session.source();
                for (int sent = 0, tries = 0; sent < 500; tries++) {
                    try {
                        source = source.sendText("" + sent, patience(tries));
                        sent++;
                    } catch (TimeoutException | InterruptedException nothingHappened) {
                        // The state is still usable.
                    }
                }
                Thread.interrupted();
                source.sendLast();
            });
            var sink = session.sink();
            for (int taken = 0, tries = 0; taken < 500; tries++) {
                try {
                    var text = (Flow.Text) sink.receive(patience(tries));
                    assertThat(text.text()).isEqualTo("" + taken++);
                    sink = text.next();
                } catch (TimeoutException | InterruptedException nothingHappened) {
                    // The state is still usable.
                }
            }
            Thread.interrupted();
            assertThat(sink.receive()).isInstanceOf(Flow.Last.class);
        }

        private static Duration patience(int tries) {
            if (tries % 5 == 0) {
                Thread.currentThread().interrupt();
            }
            return Duration.ofNanos(tries % 3 * 200_000);
        }

        @Test
        void aFinishedRoleFlushesAndLearnsWhatWasLeft() throws Exception {
            PushSession session = session(PushSession.PROTOCOL);
            var end = session.source().sendText("a").sendText("b").sendLast();
            var sink = ((Flow.Text) session.sink().receive()).next();
            assertThatThrownBy(() -> end.flush(BRIEFLY)).isInstanceOf(TimeoutException.class);
            sink.close();
            for (int again = 0; again < 2; again++) {
                assertThatThrownBy(end::flush)
                        .isInstanceOf(PeerFailedException.class)
                        .hasMessageContaining("Source has sent 2 messages that nobody will take: Sink was closed");
            }
        }

        @Test
        void aClosedRoleFlushesAndItsFailureComesAfterItsMessages() throws Exception {
            PushSession session = session(PushSession.PROTOCOL);
            var source = session.source().sendText("a");
            source.close();
            assertThatThrownBy(() -> source.sendText("b")).isInstanceOf(SessionClosedException.class);
            Future<?> flushed = start(source::flush);
            var text = (Flow.Text) session.sink().receive();
            flushed.get();
            assertThatThrownBy(text.next()::receive)
                    .isInstanceOf(PeerFailedException.class)
                    .hasMessageContaining("Source was closed");
        }

        @Test
        void aSenderThatWaitsForRoomIsToldOfItsReceiversFailure() throws Exception {
            MergeSession session = session(MergeSession.PROTOCOL);
            var full = send(session.source(1), 0, 8);
            Future<?> ninth = waiting(() -> full.sendItem(8));
            session.sink().close();
            assertThatThrownBy(ninth::get).hasCauseInstanceOf(PeerFailedException.class);
            assertThatThrownBy(full::flush).hasMessageContaining("has sent 8 messages");
        }

        @Test
        void aWaitForRoomThatCannotComeEnds() throws Exception {
            GateSession session = session(GateSession.PROTOCOL);
            var holder = session.user(1).sendLock();
            var held = session.server().receiveLock().next();
            Future<?> blocked = waiting(() -> session.user(2).sendLock().sendUnlock());
            holder.close();
            assertThatThrownBy(held::receiveUnlock).isInstanceOf(DomainLeftException.class);
            assertThatThrownBy(blocked::get).hasCauseInstanceOf(RaceOverException.class);
        }

        /** The sink leaves in mid-stream. */
        @Test
        void eachMessageIsEitherTakenOrReportedLost() throws Exception {
            Random random = new Random(1);
            for (int round = 0; round < 10; round++) {
                try (MergeSession session = session(MergeSession.PROTOCOL)) {
                    int count = random.nextInt(60);
                    Future<Long> one = threads.submit(() -> sendAndCountTaken(session.source(1), 0, count));
                    Future<Long> two = threads.submit(() -> sendAndCountTaken(session.source(2), 100, 130));
                    List<Long> values = new ArrayList<>();
                    try (Sink.Drain first = session.sink()) {
                        Sink.Drain sink = first;
                        for (int left = random.nextInt(count + 31); left > 0; left--) {
                            sink = take(sink, values::add);
                        }
                    }
                    assertThat(values).filteredOn(value -> value < 100).isEqualTo(range(0, one.get()));
                    assertThat(values).filteredOn(value -> value >= 100).isEqualTo(range(100, 100 + two.get()));
                }
            }
        }

        private static long sendAndCountTaken(Source.Drain first, long from, long to) throws InterruptedException {
            Source.Drain source = first;
            long sent = 0;
            try {
                for (; from + sent < to; sent++) {
                    source = send(source, from + sent, from + sent + 1);
                }
            } catch (PeerFailedException sinkHasLeft) {
                // The flush says what that has cost.
            }
            Throwable loss = catchThrowable(source::flush);
            first.close();
            return loss == null
                    ? sent
                    : sent - Long.parseLong(loss.getMessage().replaceAll(".*has sent (\\d+) .*", "$1"));
        }

        @Test
        void theLoserOfARaceIsOut() throws Exception {
            DashSession session = session(DashSession.PROTOCOL);
            var judge = session.judge();
            var winner = session.runner(1).sendArrive();
            letOfferArrive();
            var loser = session.runner(2).sendArrive();
            judge.receiveArrive().next().sendPrize();
            assertThatThrownBy(loser::flush).isInstanceOf(RaceOverException.class);
            assertThatThrownBy(loser::receivePrize).isInstanceOf(DomainLeftException.class);
            winner.receivePrize().flush();
        }

        @Test
        void concurrentHandlersGetWhatASenderQueuedBeforeItLeft() throws Exception {
            MergeSession session = session(MergeSession.PROTOCOL);
            List<Long> values = new CopyOnWriteArrayList<>();
            send(session.source(1), 0, 8).close();
            Future<Long> answer = threads.submit(() -> {
                try (var source = session.source(2)) {
                    return source.sendAsk(5).receiveAnswer().value();
                }
            });
            session.sink()
                    .serve(
                            threads,
                            on -> on.item(item -> {
                                        values.add(item.value());
                                        return item.next();
                                    })
                                    .day(day -> {
                                        values.add(day.day().toEpochDay());
                                        return day.next();
                                    })
                                    .ask(ask -> ask.next().sendAnswer(-ask.question())));
            assertThat(answer.get()).isEqualTo(-5);
            assertThat(values).isEqualTo(range(0, 8));
        }

        @Test
        void aFailedHandlerPutsOnlyItsSenderOut() throws Exception {
            MergeSession session = session(MergeSession.PROTOCOL);
            var unlucky = session.source(1).sendItem(1).sendItem(2).sendItem(3);
            letOfferArrive();
            Future<?> serving = start(() -> session.sink()
                    .serve(
                            threads,
                            on -> on.item(item -> null)
                                    .day(day -> day.next())
                                    .ask(ask -> ask.next().sendAnswer(0))));
            assertThatThrownBy(unlucky::flush)
                    .isInstanceOf(PeerFailedException.class)
                    .hasMessageContainingAll("2 messages", "failed in its handler");
            session.source(2).sendAsk(1).receiveAnswer().next().close();
            serving.get();
        }
    }
}
