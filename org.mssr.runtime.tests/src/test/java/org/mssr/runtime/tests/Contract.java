package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import contract.detour.DetourSession;
import contract.gate.GateSession;
import contract.gate.Users;
import contract.once.OnceSession;
import contract.once.Runners;
import contract.pool.Clients;
import contract.pool.PoolSession;
import contract.pool.Server;
import contract.relay.RelaySession;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.Protocol;
import org.mssr.runtime.RaceOverException;
import org.mssr.runtime.Session;
import org.mssr.runtime.SessionClosedException;

/** What generated endpoints promise, on whichever transport. */
abstract class Contract extends ThreadsTestCase {
    static final List<String> POOL = Stream.concat(
                    Stream.of("Server"), IntStream.rangeClosed(1, 8).mapToObj(i -> "Client[" + i + "]"))
            .toList();

    final List<AutoCloseable> resources = new ArrayList<>();

    /** For each of the roles, the session in which it is played. */
    abstract <S extends Session> List<S> open(Protocol<S> protocol, List<String> roles) throws Exception;

    @AfterEach
    void closeAll() throws Exception {
        threads.shutdownNow();
        for (AutoCloseable resource : resources) {
            resource.close();
        }
    }

    private List<RelaySession> relay() throws Exception {
        return open(RelaySession.PROTOCOL, List.of("A", "B", "C"));
    }

    @Test
    void aSendReturnsOnlyWhenItIsTaken() throws Exception {
        List<RelaySession> hosts = relay();
        Future<?> send = waiting(() -> hosts.get(0).a().sendFirst(7));
        assertThat(send).isNotDone();
        assertThat(hosts.get(1).b().receiveFirst().value()).isEqualTo(7);
        assertThat(send.get()).hasToString("A in state ReceiveThird");
    }

    @Test
    void aStateIsUsedOnceAndAnEndpointHandedOutOnce() throws Exception {
        List<RelaySession> hosts = relay();
        var start = hosts.get(0).a();
        Future<?> send = waiting(() -> start.sendFirst(1));
        assertThatThrownBy(() -> start.sendFirst(2)).isInstanceOf(IllegalStateException.class);
        hosts.get(1).b().receiveFirst();
        send.get();
        assertThatThrownBy(() -> start.sendFirst(3))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContaining("SendFirst");
        assertThatThrownBy(hosts.get(0)::a).isInstanceOf(IllegalStateException.class);
    }

    @Test
    void aTimeoutOrAnInterruptWithdrawsTheOffer() throws Exception {
        List<RelaySession> hosts = relay();
        var sender = hosts.get(0).a();
        var receiver = hosts.get(1).b();
        assertThatThrownBy(() -> sender.sendFirst(1, BRIEFLY)).isInstanceOf(TimeoutException.class);
        Thread self = Thread.currentThread();
        threads.submit(() -> {
            Thread.sleep(BRIEFLY.toMillis());
            self.interrupt();
            return null;
        });
        assertThatThrownBy(() -> sender.sendFirst(2)).isInstanceOf(InterruptedException.class);
        assertThatThrownBy(() -> receiver.receiveFirst(BRIEFLY)).isInstanceOf(TimeoutException.class);
        threads.submit(() -> sender.sendFirst(3));
        assertThat(receiver.receiveFirst().value()).isEqualTo(3);
    }

    @Test
    void aFailureReachesAllWhoDependOnIt() throws Exception {
        List<RelaySession> hosts = relay();
        Future<?> far = waiting(() -> hosts.get(2).c().receiveSecond());
        Future<?> near = waiting(() -> hosts.get(1).b().receiveFirst());
        hosts.get(0).a().close();
        for (Future<?> dependant : List.of(near, far)) {
            assertThatThrownBy(dependant::get)
                    .cause()
                    .isInstanceOfSatisfying(
                            PeerFailedException.class,
                            failure -> assertThat(List.of(failure.role(), failure.state()))
                                    .containsExactly("A", "SendFirst"));
        }
    }

    @Test
    void rolesThatCouldOnlyWaitForEachOtherAreTold() throws Exception {
        List<DetourSession> hosts = open(DetourSession.PROTOCOL, List.of("Chooser", "Left", "Right"));
        Future<?> left = waiting(() -> hosts.get(1).left().receive());
        Future<?> right = waiting(() -> hosts.get(2).right().receive());
        hosts.get(0).chooser().close();
        assertThatThrownBy(left::get)
                .cause()
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("Chooser");
        assertThatThrownBy(right::get)
                .cause()
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("Chooser");
    }

    @Test
    void aRoleThatCanStillBeToldGoesOnWaiting() throws Exception {
        List<DetourSession> hosts = open(DetourSession.PROTOCOL, List.of("Chooser", "Left", "Right"));
        Future<?> right = waiting(() -> hosts.get(2).right().receive());
        threads.submit(() -> hosts.get(0).chooser().sendGoToLeft());
        var told = hosts.get(1).left().receive(go -> go.next(), other -> null);
        Thread.sleep(20 * BRIEFLY.toMillis());
        assertThat(right).isNotDone();
        told.sendTold();
        right.get();
    }

    @Test
    void closingTheSessionEndsItsWaits() throws Exception {
        List<RelaySession> hosts = relay();
        Future<?> receive = waiting(() -> hosts.get(1).b().receiveFirst());
        hosts.get(1).close();
        assertThatThrownBy(receive::get).cause().isInstanceOf(SessionClosedException.class);
    }

    @Test
    void theLoserOfARaceIsToldAtOnce() throws Exception {
        List<OnceSession> hosts = open(OnceSession.PROTOCOL, List.of("Judge", "Runner[1]", "Runner[2]"));
        Future<?> winner = waiting(() -> hosts.get(2).runner(2).sendArrive().receivePrize());
        Future<?> loser = waiting(() -> hosts.get(1).runner(1).sendArrive());
        Runners.Arrive first = hosts.get(0).judge().receiveArrive();
        assertThat(first.index()).isEqualTo(2);
        assertThatThrownBy(loser::get).cause().isInstanceOf(RaceOverException.class);
        first.next().sendPrize();
        winner.get();
    }

    @Test
    void sendersAreServedInOrderAndTheLoopEndsWhenAllHaveLeft() throws Exception {
        List<PoolSession> hosts = open(PoolSession.PROTOCOL, POOL);
        for (int index : List.of(5, 2, 7, 1)) {
            waiting(() -> {
                try (var client = hosts.get(index).client(index)) {
                    return client.sendAsk(index).receiveAnswer();
                }
            });
        }
        hosts.forEach(host -> host.clients().close());
        List<Integer> served = new ArrayList<>();
        hosts.get(0).server().serve(ask -> {
            served.add(ask.index());
            return ask.next().sendAnswer(0);
        });
        assertThat(served).containsExactly(5, 2, 7, 1);
    }

    @Test
    void aHandlerThatThrowsFailsItsRole() throws Exception {
        List<PoolSession> hosts = open(PoolSession.PROTOCOL, POOL);
        Future<?> client =
                threads.submit(() -> hosts.get(1).client(1).sendAsk(1).receiveAnswer());
        assertThatThrownBy(() -> hosts.get(0).server().serve(ask -> {
                    throw new IOException("disk");
                }))
                .isInstanceOf(IOException.class);
        assertThatThrownBy(client::get)
                .cause()
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContainingAll("Server", "SendAnswer");
    }

    @Test
    void aHandlerThatReturnsNoUsableStateFailsItsRole() throws Exception {
        List<PoolSession> hosts = open(PoolSession.PROTOCOL, POOL);
        Future<?> client =
                threads.submit(() -> hosts.get(1).client(1).sendAsk(1).receiveAnswer());
        Server.Serve start = hosts.get(0).server();
        assertThatThrownBy(() -> start.serve(on -> on.ask(ask -> start)))
                .isInstanceOf(IllegalStateException.class)
                .hasMessageContainingAll("handler of Server", "used up");
        assertThatThrownBy(client::get).cause().isInstanceOf(PeerFailedException.class);
    }

    @Test
    void aLabelThatIsNotOnOfferWaitsUntilNobodyCouldChangeThat() throws Exception {
        List<GateSession> hosts = open(GateSession.PROTOCOL, List.of("Server", "User[1]", "User[2]"));
        Future<?> server = threads.submit(() -> {
            Users.Free.Lock lock = hosts.get(0).server().receiveLock();
            return lock.next().receiveOrEnd();
        });
        var holder = hosts.get(1).user(1).sendLock();
        Future<?> second = waiting(() -> hosts.get(2).user(2).sendLock());
        assertThat(second).isNotDone();
        holder.close();
        assertThat(server.get()).isEqualTo(Optional.empty());
        assertThatThrownBy(second::get).cause().isInstanceOf(RaceOverException.class);
    }

    @Test
    void timeoutsInterruptsAndExitsLoseDoubleAndStrandNothing() throws Exception {
        List<PoolSession> hosts = open(PoolSession.PROTOCOL, POOL);
        List<Thread> victims = new CopyOnWriteArrayList<>();
        AtomicInteger givenUp = new AtomicInteger();
        List<Future<List<Long>>> clients = IntStream.rangeClosed(1, 8)
                .mapToObj(index ->
                        threads.submit(() -> askMany(hosts.get(index), index, new Persistence(victims, givenUp))))
                .toList();
        Future<List<Long>> server =
                threads.submit(() -> answerAll(hosts.get(0).server(), new Persistence(victims, givenUp)));
        Random random = new Random(1);
        while (!server.isDone()) {
            LockSupport.parkNanos(100_000);
            victims.stream().skip(random.nextInt(9)).findFirst().ifPresent(Thread::interrupt);
        }
        List<Long> sent = new ArrayList<>();
        for (Future<List<Long>> client : clients) {
            sent.addAll(client.get());
        }
        assertThat(server.get().stream().sorted().toList()).isEqualTo(sent).hasSize(36 * 100);
        assertThat(givenUp).as("waits that were given up").hasPositiveValue();
    }

    private static List<Long> askMany(PoolSession host, int index, Persistence persistence) throws Exception {
        List<Long> sent = new ArrayList<>();
        try (var start = host.client(index)) {
            var client = start;
            for (int round = 0; round < 100 * index; round++) {
                long question = index * 1_000_000L + round;
                var idle = client;
                var asked = persistence.until(timeout -> idle.sendAsk(question, timeout));
                var answer = persistence.until(asked::receiveAnswer);
                assertThat(answer.value()).isEqualTo(-question);
                sent.add(question);
                client = answer.next();
            }
        }
        return sent;
    }

    private static List<Long> answerAll(Server.Serve start, Persistence persistence) throws Exception {
        List<Long> received = new ArrayList<>();
        Optional<Clients.Message> message = persistence.until(start::receiveOrEnd);
        while (message.orElse(null) instanceof Clients.Ask ask) {
            received.add(ask.question());
            Server.Serve idle = persistence.until(timeout -> ask.next().sendAnswer(-ask.question(), timeout));
            message = persistence.until(idle::receiveOrEnd);
        }
        return received;
    }
}
