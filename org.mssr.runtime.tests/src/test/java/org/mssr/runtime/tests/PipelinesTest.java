package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import buffers.feed.FeedSession;
import buffers.ticker.TickerSession;
import java.time.Duration;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.Protocol;
import org.mssr.runtime.Session;
import org.mssr.runtime.Transport;
import org.mssr.runtime.grpc.GrpcHost;
import org.mssr.runtime.grpc.Join;
import org.mssr.runtime.grpc.internal.Wire;
import queues.merge.MergeSession;
import queues.push.PushSession;
import queues.push.Sink;
import queues.spool.SpoolSession;
import queues.wider.WiderSession;

/** What only a network does to a buffered session. */
class PipelinesTest extends HostTestCase {
    private static final String PLAIN = "";

    /** With this role, Push is kept by its source, and Merge by its sink. */
    private static final String KEPT = "role Idle unreliable\nend End 0\n";

    private static final Wire.Value ONE = Wire.Value.newBuilder().setInteger(1).build();

    private static Transport with(String moreRoles, GrpcHost host, String role, String peer, int port) {
        Join join = moreRoles.isEmpty() || port != 0 ? host.join("s", role) : host.join("s", role, "Idle");
        return table -> (port == 0 ? join : join.peer(peer, "localhost", port)).open(table + moreRoles);
    }

    private static List<String> texts(Sink.Flow first) throws InterruptedException {
        List<String> texts = new ArrayList<>();
        for (var message = first.receive();
                message instanceof Sink.Flow.Text text;
                message = text.next().receive()) {
            texts.add(text.text());
        }
        return texts;
    }

    private Future<?> closing(GrpcHost host) {
        return threads.submit(host::close);
    }

    @ParameterizedTest
    @ValueSource(strings = {PLAIN, KEPT})
    void aHostThatListensStaysUntilALateReceiverHasItsMessages(String moreRoles) throws Exception {
        GrpcHost host = listening();
        PushSession.open(with(moreRoles, host, "Source", null, 0))
                .source()
                .sendText("a")
                .sendText("b")
                .sendLast();
        Future<?> closed = closing(host);
        Thread.sleep(100);
        assertThat(closed).isNotDone();
        var sink = PushSession.open(with(moreRoles, start(GrpcHost.builder()), "Sink", "Source", host.port()))
                .sink();
        closed.get();
        assertThat(texts(sink)).containsExactly("a", "b");
    }

    @ParameterizedTest
    @ValueSource(strings = {PLAIN, KEPT})
    void aHostThatCallsStaysUntilALateReceiverHasItsMessages(String moreRoles) throws Exception {
        GrpcHost server = listening();
        GrpcHost client = start(GrpcHost.builder());
        MergeSession.open(with(moreRoles, client, "Source[1]", "Sink", server.port()))
                .source(1)
                .sendItem(7)
                .close();
        Future<?> closed = closing(client);
        Thread.sleep(100);
        assertThat(closed).isNotDone();
        var sink = MergeSession.open(with(moreRoles, server, "Sink", null, 0)).sink();
        closed.get();
        assertThat(sink.receive()).hasFieldOrPropertyWithValue("value", 7L);
    }

    @ParameterizedTest
    @ValueSource(strings = {PLAIN, KEPT})
    void aReceiverThatNeverJoinsFailsTheFlush(String moreRoles) throws Exception {
        GrpcHost host = start(GrpcHost.builder().listen(0).joinTimeout(Duration.ofMillis(100)));
        var source = PushSession.open(with(moreRoles, host, "Source", null, 0))
                .source()
                .sendText("a");
        assertThatThrownBy(source::flush)
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("1 message that nobody will take: Sink has not joined within 100 ms");
    }

    @ParameterizedTest
    @ValueSource(strings = {PLAIN, KEPT})
    void closingWaitsForASlowLinkAndBatchesFitTheReceiver(String moreRoles) throws Exception {
        GrpcHost host = listening();
        PushSession session = PushSession.open(with(moreRoles, host, "Source", null, 0));
        BadLink link = new BadLink(host.port(), 50_000);
        resources.add(link);
        GrpcHost small = start(GrpcHost.builder().maxMessageBytes(4096));
        var sink = PushSession.open(with(moreRoles, small, "Sink", "Source", link.port()))
                .sink();
        var source = session.source().sendText("hello");
        sink = ((Sink.Flow.Text) sink.receive()).next();
        source.flush();
        var ready = source;
        assertThatThrownBy(() -> ready.sendText("x".repeat(5000))).hasMessageContaining("4096 bytes");
        for (int text = 0; text < 7; text++) {
            source = source.sendText("x".repeat(1500));
        }
        source.sendLast();
        session.close();
        link.close();
        assertThat(texts(sink)).hasSize(7);
    }

    @Test
    void aKeeperThatIsCutOffIsGoneOnlyAfterWhatHasCome() throws Exception {
        GrpcHost host = listening();
        var clock = TickerSession.open(host.join("s", "Clock")).clock();
        BadLink link = new BadLink(host.port(), Long.MAX_VALUE);
        var screen = TickerSession.open(
                        start(GrpcHost.builder()).join("s", "Screen").peer("Clock", "localhost", link.port()))
                .screen();
        clock = clock.sendTick(1).sendTick(2);
        var rest = screen.receiveTick().next();
        Thread.sleep(200);
        link.close();
        Thread.sleep(100);
        var second = rest.receiveTick();
        assertThat(second.time()).isEqualTo(2);
        assertThatThrownBy(second.next()::receiveTick).isInstanceOf(PeerFailedException.class);
        assertThatThrownBy(clock::flush).hasMessageContaining("1 message that nobody will take");
    }

    @ParameterizedTest
    @ValueSource(strings = {PLAIN, KEPT})
    void aStuckCodecHoldsUpOnlyItsSenderAndLosesNothingWhenThatIsCutOff(String moreRoles) throws Exception {
        Semaphore go = new Semaphore(0);
        CountDownLatch stuck = new CountDownLatch(1);
        GrpcHost server = start(watchingDays(day -> {
                    stuck.countDown();
                    go.acquireUninterruptibly();
                })
                .listen(0));
        var sink = MergeSession.open(with(moreRoles, server, "Sink", null, 0)).sink();
        BadLink link = new BadLink(server.port(), Long.MAX_VALUE);
        MergeSession.open(with(moreRoles, start(withDays()), "Source[1]", "Sink", link.port()))
                .source(1)
                .sendDay(LocalDate.EPOCH)
                .sendItem(1);
        stuck.await();
        MergeSession.open(with(moreRoles, start(withDays()), "Source[2]", "Sink", server.port()))
                .source(2)
                .sendItem(2)
                .close();
        List<Object> values = new ArrayList<>();
        sink.serve(on -> on.item(item -> {
                    if (values.add(item.value()) && values.size() == 1) {
                        link.close();
                        Thread.sleep(100);
                        go.release();
                    }
                    return item.next();
                })
                .day(day -> values.add(day.day()) ? day.next() : null)
                .ask(ask -> null));
        assertThat(values).containsExactly(2L, LocalDate.EPOCH, 1L);
    }

    @Test
    void concurrentHandlersGetInOrderWhatAKeeperLeftBehind() throws Exception {
        GrpcHost host = listening();
        SpoolSession own = SpoolSession.open(host.join("s", "Writer"));
        var printer = SpoolSession.open(
                        start(GrpcHost.builder()).join("s", "Printer").peer("Writer", "localhost", host.port()))
                .printer();
        own.writer().sendPage(1).sendPage(2).sendPage(3);
        host.close();
        List<Long> pages = new CopyOnWriteArrayList<>();
        printer.serve(threads, page -> {
            Thread.sleep(60 - 20 * page.number());
            pages.add(page.number());
            return page.next();
        });
        assertThat(pages).containsExactly(1L, 2L, 3L);
    }

    @Test
    void hostsWhoseBuffersDifferDoNotMeet() throws Exception {
        GrpcHost host = listening();
        WiderSession.open(host.join("s", "Sink"));
        var source = PushSession.open(with(PLAIN, start(GrpcHost.builder()), "Source", "Sink", host.port()))
                .source();
        assertThatThrownBy(() -> source.sendText("a").flush())
                .isInstanceOf(PeerFailedException.class)
                .hasMessageContaining("with `buffer 8` and `buffer 9`");
    }

    /** The hello of a real host, caught by a listener that never answers. */
    private <S extends Session> Wire.Frame helloOf(Protocol<S> protocol, String role, Consumer<S> start)
            throws Exception {
        try (BarePeer ear = new BarePeer();
                GrpcHost host = GrpcHost.builder().start()) {
            S session = protocol.open(host.join("s", role).peer("Sink", "localhost", ear.listen()));
            threads.submit(() -> start.accept(session));
            Wire.Frame hello = Wire.Frame.parseFrom(ear.received.take());
            ear.finish();
            return hello;
        }
    }

    private String verdictOn(GrpcHost host, Wire.Frame hello, List<Wire.Frame> frames) throws Exception {
        try (BarePeer peer = new BarePeer()) {
            peer.call(host.port());
            peer.send(hello.toByteArray());
            peer.received.take();
            peer.send(batch(frames).toByteArray());
            return peer.end.get().getDescription();
        }
    }

    private static Wire.Frame batch(List<Wire.Frame> frames) {
        return Wire.Frame.newBuilder()
                .setBatch(Wire.Batch.newBuilder().addAllFrames(frames))
                .build();
    }

    private static Wire.Frame credit(String peer) {
        return Wire.Frame.newBuilder()
                .setCredit(Wire.Credit.newBuilder().setPeer(peer).setCount(1))
                .build();
    }

    @Test
    void aPeerMustKeepToItsCredit() throws Exception {
        Wire.Frame hello = helloOf(MergeSession.PROTOCOL, "Source[1]", session -> {});
        Wire.Frame item = Wire.Frame.newBuilder()
                .setOffer(Wire.Offer.newBuilder().setLabel("item").addPayload(ONE))
                .build();
        Map<List<Wire.Frame>, String> offences = Map.of(
                Collections.nCopies(9, item), "sent more than its buffer holds",
                List.of(credit("")), "credit for messages that it was not sent",
                List.of(Wire.Frame.newBuilder().setRefused(0).build()), "what it was not asked",
                List.of(batch(List.of(item))), "no place");
        GrpcHost host = listening();
        for (var offence : offences.entrySet()) {
            try (MergeSession session = MergeSession.open(host.join("s", "Sink"))) {
                assertThat(verdictOn(host, hello, offence.getKey())).contains(offence.getValue());
                assertThat(session.toString()).contains("Source[1] is out").doesNotContain("Waiting here");
            }
        }
    }

    @Test
    void aGuestMustKeepToItsCredit() throws Exception {
        Wire.Frame hello = helloOf(
                FeedSession.PROTOCOL, "Source", session -> session.sources().join());
        Wire.Frame item = Wire.Frame.newBuilder()
                .setQueued(Wire.Message.newBuilder()
                        .setPeer("Sink")
                        .setLabel("item")
                        .addPayload(ONE))
                .build();
        GrpcHost host = listening();
        FeedSession.open(host.join("s", "Sink"));
        assertThat(verdictOn(host, hello, Collections.nCopies(4, item))).contains("sent more than its buffer holds");
        assertThat(verdictOn(host, hello, List.of(credit("Sink")))).contains("took a message that was not on offer");
        assertThat(verdictOn(
                        host,
                        hello,
                        List.of(item.toBuilder()
                                .setQueued(item.getQueued().toBuilder().setLabel("x"))
                                .build())))
                .contains("does not allow");
    }
}
