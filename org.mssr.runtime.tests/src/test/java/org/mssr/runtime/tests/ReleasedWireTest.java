package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.protobuf.UnknownFieldSet;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.LocalDate;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.runtime.Transport;
import org.mssr.runtime.grpc.GrpcHost;
import org.mssr.runtime.grpc.Join;
import released.store.StoreSession;

/**
 * Plays one side of what two hosts of the release at b37b239 said to each other, and expects the other side from today's
 * host. A line of a recording has the role that sent a frame, the frame's kind, and its bytes. The hosts ran {@link #put}
 * and {@link #answer}. Never record these again: a later release gets files of its own.
 */
class ReleasedWireTest extends HostTestCase {
    private static final int HELLO = 1;
    private static final int PING = 11;
    private static final List<Object> PAYLOAD =
            List.of(Long.MIN_VALUE, true, -0.5, "\u00e9\uD83D\uDE00", LocalDate.EPOCH);

    /** The second put is withdrawn. */
    static List<Object> put(Transport join, Duration timeout) throws InterruptedException {
        try (StoreSession session = StoreSession.open(join)) {
            var first =
                    session.client(1).sendPut(0, false, 0, "", LocalDate.MAX).receiveOk();
            assertThatThrownBy(() -> first.next().sendPut(1, true, 1, "late", LocalDate.MIN, timeout))
                    .isInstanceOf(TimeoutException.class);
            var last = first.next()
                    .sendPut(Long.MIN_VALUE, true, -0.5, (String) PAYLOAD.get(3), LocalDate.EPOCH)
                    .receiveOk();
            return List.of(first.count(), last.count());
        }
    }

    static List<Object> answer(Transport join, CountDownLatch withdrawn) throws InterruptedException {
        try (StoreSession session = StoreSession.open(join)) {
            var idle = session.server().receivePut().next().sendOk(1);
            withdrawn.await();
            var put = idle.receivePut();
            assertThat(put.next().sendOk(2).receiveOrEnd()).isEmpty();
            return List.of(put.number(), put.truth(), put.ratio(), put.text(), put.day());
        }
    }

    @ParameterizedTest(name = "{0} calls, and {1} is of the release")
    @CsvSource({"Client[1], Client[1]", "Client[1], Server", "Server, Client[1]", "Server, Server"})
    void aHostOfTheReleaseIsUnderstoodAndAnsweredAsItExpects(String caller, String old) throws Exception {
        boolean isServerOld = old.equals("Server");
        BarePeer peer = new BarePeer();
        resources.add(peer);
        GrpcHost host = start(withDays().listen(0));
        Join own = host.join("s", isServerOld ? "Client[1]" : "Server");
        Join join = caller.equals(old) ? own : own.peer(old, "localhost", peer.listen());
        CountDownLatch withdrawn = new CountDownLatch(1);
        CountDownLatch opened = new CountDownLatch(1);
        Transport transport = table -> {
            var roles = join.open(table);
            opened.countDown();
            return roles;
        };
        Future<List<Object>> result = threads.submit(
                () -> isServerOld ? put(transport, Duration.ofMillis(50)) : answer(transport, withdrawn));
        opened.await();
        if (caller.equals(old)) {
            peer.call(host.port());
        }
        for (String[] line : recording(caller.equals("Server") ? "server-calls" : "client-calls")) {
            byte[] frame = HexFormat.of().parseHex(line[2]);
            if (line[0].equals(old)) {
                peer.send(frame);
            } else if (!line[1].equals("ping")) {
                expect(peer, line[1], UnknownFieldSet.parseFrom(frame));
            }
            if (line[1].equals("withdrawn")) {
                withdrawn.countDown();
            }
        }
        peer.finish();
        assertThat(result.get()).isEqualTo(isServerOld ? List.of(1L, 2L) : PAYLOAD);
    }

    private static List<String[]> recording(String name) throws IOException {
        try (InputStream in = ReleasedWireTest.class.getResourceAsStream("/released/" + name + ".frames")) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .map(line -> line.split(" "))
                    .toList();
        }
    }

    /** A frame and a hello may have grown fields, which the release skips. */
    private static void expect(BarePeer peer, String kind, UnknownFieldSet recorded) throws Exception {
        UnknownFieldSet actual;
        do {
            byte[] frame = peer.received.poll(20, TimeUnit.SECONDS);
            assertThat(frame)
                    .as(() -> kind + ", on a stream whose end is " + peer.end.getNow(null))
                    .isNotNull();
            actual = UnknownFieldSet.parseFrom(frame);
        } while (actual.hasField(PING));
        assertThat(fields(actual)).as(kind).containsAllEntriesOf(fields(recorded));
    }

    private static Map<Integer, UnknownFieldSet.Field> fields(UnknownFieldSet frame) throws IOException {
        return (frame.hasField(HELLO)
                        ? UnknownFieldSet.parseFrom(
                                frame.getField(HELLO).getLengthDelimitedList().get(0))
                        : frame)
                .asMap();
    }
}
