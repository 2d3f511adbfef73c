package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import contract.ledger.Clerk;
import contract.ledger.Guest;
import contract.ledger.Guests;
import contract.ledger.LedgerSession;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.runtime.Handler;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.SessionClosedException;

class ConcurrentHandlersTest extends ThreadsTestCase {
    private final LedgerSession session = session(LedgerSession.PROTOCOL);
    private final Clerk.Open clerk = session.clerk();
    private final List<Long> added = new CopyOnWriteArrayList<>();

    @AfterEach
    void closeSession() {
        session.close();
    }

    private Future<?> serve(Executor executor, Handler<Guests.Ask, Clerk.Open, ?> onAsk) {
        return start(() -> clerk.serve(
                executor,
                on -> on.ask(onAsk).add(add -> {
                    Thread.yield();
                    added.add(add.amount());
                    return add.next();
                })));
    }

    private Clerk.Open answer(Guests.Ask ask) throws InterruptedException {
        return ask.next().sendSum(added.size()).receiveThanks();
    }

    private static long ask(Guest.Open guest) throws InterruptedException {
        try (guest) {
            var sum = guest.sendAsk().receiveSum();
            sum.next().sendThanks();
            return sum.value();
        }
    }

    @Test
    void aSlowHandlerAndASilentGuestHoldUpNobodyElse() throws Exception {
        CountDownLatch slow = new CountDownLatch(1);
        Future<?> server = serve(threads, ask -> {
            if (ask.index() == 1) {
                slow.await();
            }
            return answer(ask);
        });
        var waitsForHandler = session.guest(1).sendAsk();
        var silent = session.guest(2).sendAsk();
        assertThat(ask(session.guest(3).sendAdd(5))).isEqualTo(1);
        slow.countDown();
        waitsForHandler.receiveSum().next().sendThanks().close();
        silent.receiveSum().next().sendThanks().close();
        server.get();
    }

    @Test
    void oneGuestsExchangesKeepTheirOrder() throws Exception {
        serve(threads, this::answer);
        var guest = session.guest(1);
        for (int amount = 0; amount < 500; amount++) {
            guest = guest.sendAdd(amount);
        }
        assertThat(ask(guest)).isEqualTo(500);
        assertThat(added).isEqualTo(LongStream.range(0, 500).boxed().toList());
    }

    @ParameterizedTest
    @ValueSource(strings = {"throws", "null", "stale", "closes"})
    void aFaultyHandlerEndsOnlyItsOwnExchange(String fault) throws Exception {
        Future<?> server = serve(threads, ask -> {
            if (ask.index() != 1) {
                return answer(ask);
            } else if (fault.equals("throws")) {
                throw new IOException("disk");
            } else if (fault.equals("closes")) {
                ask.next().close();
            }
            return fault.equals("stale") ? clerk : null;
        });
        assertThatThrownBy(() -> ask(session.guest(1)))
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContainingAll("Clerk", "SendSum");
        assertThat(ask(session.guest(2))).isZero();
        session.guests().close();
        server.get();
    }

    @Test
    void aGuestThatFailsInAnExchangeEndsOnlyThat() throws Exception {
        Future<?> server = serve(threads, this::answer);
        session.guest(1).sendAsk().close();
        assertThat(ask(session.guest(2))).isZero();
        session.guests().close();
        server.get();
    }

    @Test
    void aGuestIsToldIfTheExecutorHasNoRoom() throws Exception {
        AtomicBoolean isFull = new AtomicBoolean(true);
        serve(
                task -> {
                    if (isFull.getAndSet(false)) {
                        throw new RejectedExecutionException();
                    }
                    threads.execute(task);
                },
                this::answer);
        assertThatThrownBy(() -> ask(session.guest(1))).hasMessageContaining("no thread");
        assertThat(ask(session.guest(2))).isZero();
    }

    @Test
    void serveReturnsOnlyWhenItsHandlersHave() throws Exception {
        CountDownLatch tidying = new CountDownLatch(1);
        Future<?> server = serve(threads, ask -> {
            Clerk.Open next = answer(ask);
            tidying.await();
            return next;
        });
        ask(session.guest(1));
        session.guests().close();
        assertThatThrownBy(() -> server.get(BRIEFLY.toMillis(), TimeUnit.MILLISECONDS))
                .isInstanceOf(TimeoutException.class);
        tidying.countDown();
        server.get();
    }

    @Test
    void closingTheSessionEndsEveryExchange() throws Exception {
        CountDownLatch ended = new CountDownLatch(1);
        Future<?> server = serve(threads, ask -> {
            try {
                return answer(ask);
            } finally {
                ended.countDown();
            }
        });
        session.guest(1).sendAsk();
        session.close();
        ended.await();
        assertThatThrownBy(server::get).cause().isInstanceOf(SessionClosedException.class);
    }

    @Test
    void anInterruptLeavesTheRaceUsable() throws Exception {
        Thread self = Thread.currentThread();
        start(() -> {
            session.guest(1).sendAdd(1);
            self.interrupt();
        });
        assertThatThrownBy(() -> clerk.serve(on -> on.ask(this::answer).add(Guests.Add::next)))
                .isInstanceOf(InterruptedException.class);
        self.interrupt();
        assertThatThrownBy(() -> clerk.serve(threads, on -> on.ask(this::answer).add(Guests.Add::next)))
                .isInstanceOf(InterruptedException.class);
        serve(threads, this::answer);
        assertThat(ask(session.guest(2))).isZero();
    }
}
