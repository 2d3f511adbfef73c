package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import failures.chat.ChatSession;
import failures.lock.LockSession;
import failures.muster.MusterSession;
import failures.muster.Private;
import failures.muster.Sergeant;
import failures.presence.Clients;
import failures.presence.PresenceSession;
import failures.presence.Server;
import failures.referral.ReferralSession;
import failures.sale.SaleSession;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.runtime.Handler;
import org.mssr.runtime.PeerFailedException;

/** Roles that may vanish. */
class UnreliableTest extends ThreadsTestCase {
    @Test
    void aSendThatWaitsReturnsWhenItsReceiverVanishes() throws Exception {
        SaleSession session = session(SaleSession.PROTOCOL);
        Future<String> shop = waiting(() ->
                session.shop().sendPrice(3).receive(on -> on.pay(pay -> "paid").gone(gone -> "gone")));
        session.buyer().close();
        assertThat(shop.get()).isEqualTo("gone");
    }

    @Test
    void aReliableRoleStillFailsAnUnreliableOne() {
        SaleSession session = session(SaleSession.PROTOCOL);
        session.shop().close();
        assertThatThrownBy(session.buyer()::receivePrice).isInstanceOf(PeerFailedException.class);
    }

    @Test
    void anEndpointThatIsSentToAVanishedRoleGoesWithIt() throws Exception {
        assumeOneProcess();
        ChatSession chat = ChatSession.open();
        ReferralSession referral = ReferralSession.open();
        referral.temp().close();
        referral.agent().sendTake(chat.caller());
        assertThatThrownBy(chat.callee()::receiveHello).isInstanceOf(PeerFailedException.class);
    }

    @Test
    void aHolderThatVanishesGivesTheLockBack() throws Exception {
        LockSession session = session(LockSession.PROTOCOL);
        List<String> log = new ArrayList<>();
        Future<?> keeper = start(() -> session.keeper()
                .serve(lock -> lock.next()
                        .receive(on -> on.unlock(unlock -> {
                                    log.add("unlock " + unlock.index());
                                    return unlock.next();
                                })
                                .gone(gone -> {
                                    log.add("gone " + gone.index());
                                    return gone.next();
                                }))));
        var holder = session.users().join().sendLock();
        Future<?> next = waiting(() -> session.users().join().sendLock().sendUnlock());
        session.users().join().close();
        holder.close();
        next.get();
        session.users().close();
        keeper.get();
        assertThat(log).containsExactly("gone 1", "unlock 2");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRaceHearsOnceOfEachMemberWhereverItVanishes(boolean isConcurrent) throws Exception {
        PresenceSession session = session(PresenceSession.PROTOCOL);
        Map<Integer, Integer> departures = new ConcurrentHashMap<>();
        Future<?> server = start(() -> {
            Server.Serve race = session.server();
            Handler<Clients.Gone, Server.Serve, RuntimeException> count = gone -> {
                departures.merge(gone.index(), 1, Integer::sum);
                return gone.next();
            };
            if (isConcurrent) {
                race.serve(threads, on -> on.ask(ask -> ask.next().sendAnswer()).gone(count));
            } else {
                race.serve(on -> on.ask(ask -> ask.next().sendAnswer()).gone(count));
            }
        });
        Random random = new Random(1);
        List<Future<?>> clients = new ArrayList<>();
        for (int member = 0; member < 300; member++) {
            int steps = random.nextInt(6);
            clients.add(start(() -> {
                try (var start = session.clients().join()) {
                    var client = start;
                    for (int round = 0; round < steps / 2; round++) {
                        client = client.sendAsk().receiveAnswer();
                    }
                    if (steps % 2 == 1) {
                        client.sendAsk();
                    }
                }
            }));
        }
        for (Future<?> client : clients) {
            client.get();
        }
        session.clients().close();
        server.get();
        assertThat(departures)
                .hasSize(300)
                .allSatisfy((index, count) -> assertThat(count).isOne());
    }

    @Test
    void theLastMembersGoingWaitsForItsHandler() throws Exception {
        PresenceSession session = session(PresenceSession.PROTOCOL);
        CountDownLatch closed = new CountDownLatch(1);
        List<Integer> departures = new ArrayList<>();
        Future<?> server = start(() -> session.server()
                .serve(
                        threads,
                        on -> on.ask(ask -> {
                                    closed.await();
                                    return ask.next().sendAnswer();
                                })
                                .gone(gone -> {
                                    departures.add(gone.index());
                                    return gone.next();
                                })));
        session.clients().join().sendAsk().close();
        Thread.sleep(BRIEFLY.toMillis());
        session.clients().close();
        closed.countDown();
        server.get();
        assertThat(departures).containsExactly(1);
    }

    @Test
    void aReceiveFromASetTellsWhoIsGoneWhereverTheyVanish() throws Exception {
        Random random = new Random(2);
        for (int run = 0; run < 200; run++) {
            int[] steps = random.ints(1 + run % 5, 0, 5).toArray();
            MusterSession session = session(MusterSession.PROTOCOL, Map.of("N", steps.length));
            session.privateIndices().forEach(index -> start(() -> serve(session.private_(index), steps[index - 1])));
            List<List<Integer>> missing = new ArrayList<>();
            Sergeant.SendAgain second = session.sergeant()
                    .receive(on -> on.here(here -> note(missing, List.of(), here.next()))
                            .gone(gone -> note(missing, List.copyOf(gone.indices()), gone.next())));
            int heard = second.sendAgainToAll()
                    .receive(on -> on.here(here ->
                                    note(missing, List.of(), here.messages().size()))
                            .gone(gone -> note(
                                    missing,
                                    List.copyOf(gone.indices()),
                                    gone.messages().size())));
            assertThat(missing).containsExactly(stoppingBefore(steps, 1), stoppingBefore(steps, 3));
            assertThat(heard).isEqualTo(steps.length - missing.get(1).size());
        }
    }

    private static <T> T note(List<List<Integer>> missing, List<Integer> indices, T result) {
        missing.add(indices);
        return result;
    }

    private static List<Integer> stoppingBefore(int[] steps, int step) {
        return IntStream.rangeClosed(1, steps.length)
                .filter(index -> steps[index - 1] < step)
                .boxed()
                .toList();
    }

    private static void serve(Private.SendHere member, int steps) throws InterruptedException {
        try (member) {
            var present = steps > 0 ? member.sendHere(1) : null;
            var called = steps > 1 ? present.receiveAgain() : null;
            if (steps > 2) {
                called.sendHere(2);
            }
        }
    }
}
