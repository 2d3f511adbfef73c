package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import contract.pool.PoolSession;
import io.grpc.Attributes;
import io.grpc.ClientTransportFilter;
import io.grpc.Grpc;
import io.grpc.InsecureChannelCredentials;
import io.grpc.ManagedChannel;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.grpc.GrpcHost;
import sizes.poll.PollSession;

/** Kills and freezes real processes. */
@DisabledOnOs(OS.WINDOWS)
class ChildProcessTest extends HostTestCase {
    private final BlockingQueue<String> log = new LinkedBlockingQueue<>();
    private PoolSession session;
    private int port;

    /** A client that stops in the middle of its turn, or after it, and then says so. */
    static final class Client {
        public static void main(String[] arguments) throws Exception {
            GrpcHost host = GrpcHost.builder().start();
            var asked = PoolSession.open(
                            host.join("s", "Client[1]").peer("Server", "localhost", Integer.parseInt(arguments[0])))
                    .client(1)
                    .sendAsk(1);
            if (Boolean.parseBoolean(arguments[1])) {
                asked.receiveAnswer();
            }
            System.out.println("ready");
            // Ends with the test's process, which holds the other end.
            System.in.read();
        }
    }

    /** A client that dies right after its answer, while its one network thread is busy with something else. */
    static final class HastyClient {
        public static void main(String[] arguments) throws Exception {
            System.setProperty("io.grpc.netty.shaded.io.netty.eventLoopThreads", "1");
            int port = Integer.parseInt(arguments[0]);
            var join = GrpcHost.builder().start().join("s", "Client[1]").peer("Server", "localhost", port);
            var asked = PoolSession.open(join).client(1).sendAsk(1);
            // The answer has time to arrive.
            Thread.sleep(300);
            occupyNetwork(port);
            asked.receiveAnswer();
            Runtime.getRuntime().halt(0);
        }

        static void occupyNetwork(int port) throws InterruptedException {
            CountDownLatch isBusy = new CountDownLatch(1);
            ManagedChannel other = Grpc.newChannelBuilderForAddress(
                            "localhost", port, InsecureChannelCredentials.create())
                    .addTransportFilter(new ClientTransportFilter() {
                        @Override
                        public Attributes transportReady(Attributes connection) {
                            isBusy.countDown();
                            Uninterruptibles.sleepUninterruptibly(500, TimeUnit.MILLISECONDS);
                            return connection;
                        }
                    })
                    .build();
            other.getState(true);
            isBusy.await();
        }
    }

    /** The same for the keeper of a session, right after its last message to a set. */
    static final class HastyChair {
        public static void main(String[] arguments) throws Exception {
            System.setProperty("io.grpc.netty.shaded.io.netty.eventLoopThreads", "1");
            int port = Integer.parseInt(arguments[0]);
            var join = GrpcHost.builder().start().join("poll", "Chair").peer("Voter", "localhost", port);
            var counted =
                    PollSession.open(join, 2).chair().sendMotionToAll("tea").receiveBallotFromAll();
            // The voters have time to ask for the result.
            Thread.sleep(300);
            HastyClient.occupyNetwork(port);
            counted.next().sendCarriedToAll();
            Runtime.getRuntime().halt(0);
        }
    }

    @BeforeEach
    void open() throws IOException {
        GrpcHost host = start(GrpcHost.builder().listen(0).failureTimeout(Duration.ofSeconds(2)));
        session = PoolSession.open(host.join("s", "Server"));
        port = host.port();
        Logger logger = Logger.getLogger("org.mssr.runtime.grpc");
        logger.setFilter(entry -> log.add(new SimpleFormatter().formatMessage(entry)));
        resources.add(() -> logger.setFilter(null));
    }

    private Process startClient(boolean finishesTurn) throws IOException {
        Process child = startJava(
                "-cp", System.getProperty("java.class.path"), Client.class.getName(), "" + port, "" + finishesTurn);
        assertThat(child.inputReader().readLine()).isEqualTo("ready");
        return child;
    }

    private static void signal(String name, Process child) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + child.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    @ParameterizedTest
    @CsvSource({"KILL, lost its connection", "STOP, has not answered for 2000 ms"})
    void aPeerThatDiesInItsTurnIsNamed(String signal, String complaint) throws Exception {
        Future<?> server = serve(session);
        signal(signal, startClient(false));
        assertThatThrownBy(server::get)
                .cause()
                .hasMessageContaining(complaint)
                .isInstanceOfSatisfying(
                        PeerFailedException.class,
                        failure -> assertThat(failure.role()).isEqualTo("Client[1]"));
        assertThat(log.take()).startsWith("Server fails without Client[1]").endsWith("where it may not stop");
    }

    @Test
    void aClientThatExitsRightAfterItsAnswerLeavesTheServerServing() throws Exception {
        Future<?> server = serve(session);
        Process child = startJava("-cp", System.getProperty("java.class.path"), HastyClient.class.getName(), "" + port);
        assertThat(child.waitFor()).isZero();
        assertThat(log.take()).startsWith("Server goes on without Client[1]");
        assertThat(server).isNotDone();
        assertThat(ask(start(GrpcHost.builder()), "s", 2, port, 5)).isEqualTo(-5);
        session.clients().close();
        server.get();
    }

    @Test
    void aKeeperThatExitsRightAfterItsLastMessageHasDeliveredIt() throws Exception {
        GrpcHost host = listening();
        PollSession poll = PollSession.open(host.join("poll", "Voter"), 2);
        startJava("-cp", System.getProperty("java.class.path"), HastyChair.class.getName(), "" + host.port());
        List<Future<Boolean>> results = poll.voterIndices().stream()
                .map(index -> threads.submit(() -> poll.voter(index)
                        .receiveMotion()
                        .next()
                        .sendBallot(1)
                        .<Boolean, RuntimeException, RuntimeException>receive(
                                on -> on.carried(carried -> true).lost(lost -> false))))
                .toList();
        assertThat(results).extracting(Future::get).containsExactly(true, true);
    }

    @Test
    void aTimeoutDoesNotClaimAWithdrawalThatAFrozenPeerNeverConfirmed() throws Exception {
        var ask = threads.submit(() -> session.server().receiveAsk());
        signal("STOP", startClient(false));
        assertThatThrownBy(() -> ask.get().next().sendAnswer(1, Duration.ofMillis(10)))
                .isInstanceOf(PeerFailedException.class);
    }

    @ParameterizedTest
    @ValueSource(strings = {"KILL", "STOP"})
    void aMemberThatDiesBetweenItsTurnsLeavesTheServerServing(String signal) throws Exception {
        Future<?> server = serve(session);
        Process child = startClient(true);
        assertThat(ask(start(GrpcHost.builder()), "s", 2, port, 5)).isEqualTo(-5);
        signal(signal, child);
        assertThat(ask(start(GrpcHost.builder()), "s", 3, port, 6)).isEqualTo(-6);
        session.clients().close();
        server.get();
    }

    @Test
    void aPeerThatOnlyTakesItsTimeHasNotFailed() throws Exception {
        Future<?> server = serve(session);
        startClient(false);
        assertThatThrownBy(() -> server.get(3, TimeUnit.SECONDS)).isInstanceOf(TimeoutException.class);
    }
}
