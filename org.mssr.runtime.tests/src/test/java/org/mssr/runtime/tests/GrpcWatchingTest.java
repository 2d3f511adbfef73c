package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;

import contract.pool.PoolSession;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.junit.jupiter.api.Test;
import org.mssr.runtime.Session;
import org.mssr.runtime.SessionListener;
import org.mssr.runtime.grpc.GrpcHost;
import queues.push.PushSession;
import sizes.calls.CallsSession;

/** What listeners and descriptions tell of a session that spans hosts. */
class GrpcWatchingTest extends HostTestCase {
    private static BlockingQueue<String> listenTo(Session session) {
        BlockingQueue<String> events = new LinkedBlockingQueue<>();
        session.listen(
                new SessionListener() {
                    @Override
                    public void onMessage(Message message) {
                        events.add(message.toString());
                    }

                    @Override
                    public void onDeparture(Exit exit) {
                        events.add("departure of " + exit.role());
                    }

                    @Override
                    public void onFailure(Exit exit) {
                        events.add("failure of " + exit.role());
                    }
                }.withPayloads());
        return events;
    }

    private static void assertNext(BlockingQueue<String> events, String... expected) throws InterruptedException {
        for (String event : expected) {
            assertThat(events.take()).isEqualTo(event);
        }
    }

    private static void awaitDescription(Session session, String... parts) throws InterruptedException {
        for (int tries = 0; tries < 2000 && !List.of(parts).stream().allMatch(session.toString()::contains); tries++) {
            Thread.sleep(5);
        }
        assertThat(session.toString()).contains(parts);
    }

    @Test
    void eachPeerSeesItsMessagesAndWhoHasLeft() throws Exception {
        GrpcHost host = listening();
        PoolSession server = PoolSession.open(host.join("s", "Server"));
        PoolSession client = PoolSession.open(
                start(GrpcHost.builder()).join("s", "Client[1]").peer("Server", "localhost", host.port()));
        List<BlockingQueue<String>> both = List.of(listenTo(server), listenTo(client));
        var asked =
                threads.submit(() -> client.client(1).sendAsk(5).receiveAnswer().next());
        awaitDescription(client, "Client[1] in state Serve waits to send ask to Server, on thread");
        awaitDescription(server, "Waiting here: 1 from it, first `ask`", "Client[2] has not joined");
        serve(server);
        asked.get().close();
        for (BlockingQueue<String> events : both) {
            assertNext(
                    events, "Client[1] -> Server: ask(5)", "Server -> Client[1]: answer(-5)", "departure of Client[1]");
        }
    }

    @Test
    void aKeeperAndItsGuestSeeTheSame() throws Exception {
        GrpcHost host = listening();
        CallsSession server = CallsSession.open(host.join("s", "Server"));
        CallsSession client = CallsSession.open(
                start(GrpcHost.builder()).join("s", "Client").peer("Server", "localhost", host.port()));
        List<BlockingQueue<String>> both = List.of(listenTo(server), listenTo(client));
        var member = client.clients().join();
        threads.submit(() -> member.sendAsk(5).receiveAnswer());
        var ask = server.server().receiveAsk();
        awaitDescription(client, "Client[1] in state ReceiveAnswer waits to receive answer from Server");
        awaitDescription(
                server,
                "Server in state SendAnswer has to send",
                "Client[1] in state ReceiveAnswer is in another process, and waits to receive");
        member.close();
        for (BlockingQueue<String> events : both) {
            assertNext(events, "Client[1] -> Server: ask(5)", "failure of Client[1]");
        }
        ask.next().close();
        Thread.sleep(100);
        assertThat(server.describe()).contains("Server in state SendAnswer is out");
    }

    @Test
    void aSenderSaysWhatIsQueued() throws Exception {
        GrpcHost host = listening();
        PushSession receiver = PushSession.open(host.join("s", "Sink"));
        PushSession sender =
                PushSession.open(start(GrpcHost.builder()).join("s", "Source").peer("Sink", "localhost", host.port()));
        BlockingQueue<String> events = listenTo(sender);
        sender.source().sendText("a").sendLast();
        assertNext(events, "Source -> Sink: text(a)", "Source -> Sink: last", "departure of Source");
        awaitDescription(sender, "2 are not known to be taken");
        awaitDescription(receiver, "Waiting here: 2 from it");
    }
}
