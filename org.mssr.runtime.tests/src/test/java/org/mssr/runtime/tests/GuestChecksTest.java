package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.protobuf.ByteString;
import door.diary.DiarySession;
import door.store.StoreSession;
import java.time.Duration;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.mssr.runtime.grpc.GrpcHost;
import org.mssr.runtime.grpc.internal.Wire;

/** A keeper checks what its guests send, and no guest holds up another. */
class GuestChecksTest extends HostTestCase {
    private static final Wire.Value TEXT = Wire.Value.newBuilder().setText("k").build();

    private static Wire.Frame step(Wire.Step.Builder step) {
        return Wire.Frame.newBuilder().setStep(step).build();
    }

    private static Wire.Frame send(String peer, String label, Wire.Value... payload) {
        return step(Wire.Step.newBuilder()
                .setSend(Wire.Message.newBuilder().setPeer(peer).setLabel(label).addAllPayload(List.of(payload))));
    }

    /** The hello of a real host, caught by a listener that never answers. */
    private Wire.Hello newcomersHello() throws Exception {
        try (BarePeer ear = new BarePeer();
                GrpcHost host = GrpcHost.builder().start()) {
            var session = StoreSession.open(host.join("s", "Client").peer("Server", "localhost", ear.listen()));
            threads.submit(() -> session.clients().join());
            Wire.Hello hello = Wire.Frame.parseFrom(ear.received.take()).getHello();
            ear.finish();
            return hello;
        }
    }

    private BarePeer call(GrpcHost host, Wire.Hello hello) {
        BarePeer peer = new BarePeer();
        resources.add(0, peer);
        peer.call(host.port());
        peer.send(Wire.Frame.newBuilder().setHello(hello).build().toByteArray());
        return peer;
    }

    private void assertServes(GrpcHost host) throws Exception {
        var session = StoreSession.open(
                start(GrpcHost.builder()).join("s", "Client").peer("Server", "localhost", host.port()));
        assertThat(DoorTest.get(session.clients().join(), "k")).isEqualTo("missing");
    }

    @Test
    void anOffenceEndsOnlyTheOffender() throws Exception {
        GrpcHost host = listening();
        StoreSession session = StoreSession.open(host.join("s", "Server"));
        Wire.Hello hello = newcomersHello();
        Wire.Frame get = send("Server", "get", TEXT);
        Map<List<Wire.Frame>, String> offences = Map.of(
                List.of(send("Server", "found", TEXT)), "does not allow",
                List.of(send("Client", "get", TEXT)), "does not allow",
                List.of(send("Server", "get")), "another payload",
                List.of(step(Wire.Step.newBuilder())), "waited for a message",
                List.of(step(get.getStep().toBuilder().setForks(true))), "concurrent exchange",
                List.of(get, get), "before its last step was answered",
                List.of(get.toBuilder().setLane(7).build()), "an exchange that it does not have",
                List.of(Wire.Frame.newBuilder().setEndFork("").build()), "not over",
                List.of(Wire.Frame.newBuilder().setCloseDomain("Clients").build()), "does not serve",
                List.of(Wire.Frame.newBuilder().setTaken(0).build()), "no place");
        for (var offence : offences.entrySet()) {
            BarePeer peer = call(host, hello);
            peer.received.take();
            offence.getKey().forEach(frame -> peer.send(frame.toByteArray()));
            assertThat(peer.end.get().getDescription()).contains(offence.getValue());
        }
        DoorTest.serveStore(session, threads);
        assertServes(host);
    }

    @Test
    void aHelloThatMakesNoSenseIsRefused() throws Exception {
        GrpcHost host = listening();
        DoorTest.serveStore(StoreSession.open(host.join("s", "Server")), threads);
        Wire.Hello hello = newcomersHello();
        Wire.Hello other = hello.toBuilder()
                .setDigest(ByteString.copyFromUtf8("x"))
                .setTable("mssr 2 P\nrole Server\nend End 0\n")
                .build();
        Map<Wire.Hello.Builder, String> hellos = Map.of(
                hello.toBuilder().setFrom("Client[2000000000]"), "expects a call",
                hello.toBuilder().setFrom("Client[9999999999]"), "expects a call",
                hello.toBuilder().setFrom("Server"), "expects a call",
                hello.toBuilder().setTo("Client[1]"), "kept by Server",
                hello.toBuilder().putSizes("Client", 5), "sizes differ",
                other.toBuilder().setTable("mssr 2"), "malformed",
                other.toBuilder(), "protocols differ",
                other.toBuilder().setFrom("Who[*]"), "protocols differ",
                other.toBuilder().setFrom("[").setTo("]"), "protocols differ");
        for (var wrong : hellos.entrySet()) {
            assertThat(call(host, wrong.getKey().build()).end.get().getDescription())
                    .contains(wrong.getValue());
        }
        assertServes(host);
    }

    @Test
    void aSilentMemberLosesItsPlace() throws Exception {
        GrpcHost host = start(GrpcHost.builder().listen(0).maxMembers(1).failureTimeout(Duration.ofSeconds(1)));
        DoorTest.serveStore(StoreSession.open(host.join("s", "Server")), threads);
        assertThat(call(host, newcomersHello()).end.get().getDescription()).contains("Client[1] has not answered");
        assertServes(host);
    }

    @Test
    void aStuckCodecHoldsUpOnlyItsMessageWhichCanBeWithdrawn() throws Exception {
        CountDownLatch released = new CountDownLatch(1);
        resources.add(released::countDown);
        List<LocalDate> decoded = new CopyOnWriteArrayList<>();
        GrpcHost host = start(watchingDays(day -> {
                    decoded.add(day);
                    if (day.equals(LocalDate.EPOCH)) {
                        Uninterruptibles.awaitUninterruptibly(released);
                    }
                })
                .listen(0));
        var server = DiarySession.open(host.join("s", "Server")).server();
        threads.submit(() -> {
            server.serve(note -> note.next().sendNoted(note.day()));
            return null;
        });
        var clients = DiarySession.open(start(withDays()).join("s", "Client").peer("Server", "localhost", host.port()))
                .clients();
        var stuck = clients.join();
        for (int tries = 0; tries < 3; tries++) {
            assertThatThrownBy(() -> stuck.sendNote(LocalDate.EPOCH, Duration.ofMillis(20)))
                    .isInstanceOf(TimeoutException.class);
        }
        Future<LocalDate> behind = threads.submit(
                () -> stuck.sendNote(LocalDate.MIN).receiveNoted().day());
        assertThat(clients.join().sendNote(LocalDate.MAX).receiveNoted().day()).isEqualTo(LocalDate.MAX);
        released.countDown();
        assertThat(behind.get()).isEqualTo(LocalDate.MIN);
        assertThat(decoded).containsExactlyInAnyOrder(LocalDate.EPOCH, LocalDate.MAX, LocalDate.MIN);
    }
}
