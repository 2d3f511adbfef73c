package org.mssr.dsl.tests.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.output.Endpoints;
import org.mssr.dsl.tests.support.Programs;
import org.mssr.runtime.SessionException;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.Route;
import org.mssr.runtime.internal.Switchboard;
import org.mssr.runtime.internal.Ticket;

/** A buffered session of a random protocol, with all its shortcuts, against a plain queue for each pair of roles. */
class RuntimeQueuesTest {
    private static final int MEMBERS = 3;

    private record Pair(Port sender, Port receiver) {}

    private record Letter(Route route, long number) {}

    @Provide
    Arbitrary<Long> seeds() {
        return Seeds.any();
    }

    @Property(tries = 150, seed = Seeds.FIXED)
    void eachCallDoesWhatPlainQueuesWould(@ForAll("seeds") long seed) throws InterruptedException {
        Random random = new Random(seed);
        boolean hasFailures = random.nextInt(3) == 0;
        String text = (random.nextBoolean()
                        ? RandomTwins.accepted(random, random.nextBoolean(), hasFailures)
                        : RandomProtocols.accepted(random, "P", 2 + random.nextInt(3), true, true, hasFailures))
                .replace("const N = 3", "const N = *")
                .replaceAll("roles [^;]*;", "$0 buffer " + (1 + random.nextInt(6)) + ";");
        // A message with a set is many steps, of which a call does not tell how many it has taken.
        Assume.that(!text.replaceFirst("roles [^;]*;", "").contains("[1..N]"));
        FileAnalysis file = Programs.typeCheck(text);
        Assume.that(!file.hasErrors());
        ProtocolTable table = RuntimeViewsTest.tableIn(
                Endpoints.generator(problem -> {}).generate(file.types()),
                file.types().get(file.types().size() - 1));
        long most = 0;
        for (int run = 0; run < 20; run++) {
            most = Math.max(most, new Run(table, random, text).play());
        }
        Statistics.collect(most >= 20);
        Statistics.coverage(coverage -> coverage.check(true).count(count -> count >= 10));
    }

    private static final class Run {
        private final Map<Port, Ticket> tickets = new HashMap<>();
        private final List<Port> ports = new ArrayList<>();
        private final Map<Pair, Deque<Letter>> queues = new HashMap<>();
        private final Random random;
        private final String text;
        private final int capacity;
        private long sent;

        Run(ProtocolTable table, Random random, String text) {
            this.random = random;
            this.text = text;
            this.capacity = table.buffer();
            Switchboard board = new Switchboard(
                    table,
                    table.sizes().stream()
                            .filter(ProtocolTable.Size::isOpen)
                            .collect(Collectors.toMap(ProtocolTable.Size::name, size -> MEMBERS)));
            for (Role role : table.roles()) {
                (role.size() == null ? IntStream.of(role.index) : IntStream.rangeClosed(1, MEMBERS))
                        .forEach(index -> ports.add(board.portOf(role, index)));
            }
            ports.forEach(port -> tickets.put(port, port.claim()));
        }

        /** Returns how many messages were sent. */
        long play() throws InterruptedException {
            Port port = ports.get(0);
            for (int step = 0; step < 200; step++) {
                // Bursts make queues fill up and run dry.
                port = random.nextInt(3) == 0 ? ports.get(random.nextInt(ports.size())) : port;
                if (random.nextInt(150) == 0) {
                    tickets.get(port).close();
                } else if (port.departure != null || random.nextInt(15) == 0) {
                    flush(port);
                } else if (port.state.kind == Kind.RECEIVE) {
                    receive(port);
                } else {
                    send(port, port.state.edges.get(random.nextInt(port.state.edges.size())));
                }
            }
            return sent;
        }

        private Deque<Letter> queue(Port sender, Port receiver) {
            return queues.computeIfAbsent(new Pair(sender, receiver), pair -> new ArrayDeque<>());
        }

        private void send(Port port, Edge edge) throws InterruptedException {
            List<Port> peers = ports.stream()
                    .filter(peer -> peer.role == edge.peer() && port.pick(List.of(edge), peer.index) != null)
                    .toList();
            Port peer = peers.get(random.nextInt(peers.size()));
            Deque<Letter> queue = queue(port, peer);
            try {
                tickets.put(port, (Ticket)
                        tickets.get(port).send(edge.message(), peer.index, new Object[] {sent}, Duration.ZERO));
                assertThat(queue.size() < capacity || peer.departure != null)
                        .as(text)
                        .isTrue();
                queue.add(new Letter(edge.route(), sent++));
            } catch (TimeoutException full) {
                assertThat(queue).as(text).hasSize(capacity);
            } catch (SessionException refused) {
                assertThat(port.departure != null || peer.departure != null || !peer.canTake(edge.route(), port.index))
                        .as(text)
                        .isTrue();
            }
        }

        private void receive(Port port) throws InterruptedException {
            boolean isDue = ports.stream().anyMatch(sender -> {
                Letter head = queue(sender, port).peek();
                return head != null && port.accepting(head.route, sender.index) != null;
            });
            try {
                Ticket next = (Ticket) tickets.get(port).receive(Duration.ZERO);
                tickets.put(port, next);
                Route route = next.arrival.route();
                Port sender = ports.stream()
                        .filter(one -> one.role == route.sender && one.index == next.senderIndex())
                        .findFirst()
                        .orElseThrow();
                Letter head = route.isGone
                        ? queue(sender, port).peek()
                        : queue(sender, port).poll();
                if (route.isGone) {
                    assertThat(sender.departure).as(text).isNotNull();
                    assertThat(head == null || !isAccepted(port, head, sender))
                            .as(text)
                            .isTrue();
                } else {
                    assertThat(head).as(text).isEqualTo(new Letter(route, next.intPayload()));
                }
            } catch (TimeoutException | SessionException nothing) {
                // A role is also out once a message of its own is lost, which it may learn only now.
                assertThat(isDue && (port.departure == null || isFlushed(port)))
                        .as(text)
                        .isFalse();
            }
        }

        private static boolean isAccepted(Port receiver, Letter head, Port sender) {
            return receiver.departure == null && receiver.accepting(head.route, sender.index) != null;
        }

        private boolean isFlushed(Port port) {
            return ports.stream().allMatch(peer -> queue(port, peer).isEmpty());
        }

        private void flush(Port port) throws InterruptedException {
            try {
                tickets.get(port).flush(Duration.ZERO);
                assertThat(ports)
                        .as(text)
                        .allMatch(peer ->
                                queue(port, peer).isEmpty() || peer.role.isUnreliable() && peer.departure != null);
            } catch (TimeoutException | SessionException notAll) {
                assertThat(isFlushed(port)).as(text).isFalse();
            }
        }
    }
}
