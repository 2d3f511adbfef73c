package org.mssr.runtime.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import buffers.feed.FeedSession;
import contract.relay.RelaySession;
import hangs.late.LateSession;
import hangs.secret.SecretSession;
import java.io.IOException;
import java.io.StringWriter;
import java.lang.System.Logger.Level;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.ResourceBundle;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Future;
import jdk.jfr.consumer.RecordingFile;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.runtime.DeadlockException;
import org.mssr.runtime.PeerFailedException;
import org.mssr.runtime.Recording;
import org.mssr.runtime.SessionListener;

/** Listeners on a session in one process. */
class ListenerTest extends ThreadsTestCase {
    private final List<String> lines = new CopyOnWriteArrayList<>();

    private final SessionListener log = SessionListener.logging(new Lines(), Level.DEBUG);

    private final class Lines implements System.Logger {
        @Override
        public String getName() {
            return "lines";
        }

        @Override
        public boolean isLoggable(Level level) {
            return true;
        }

        @Override
        public void log(Level level, ResourceBundle bundle, String message, Throwable thrown) {
            lines.add(level + " " + message);
        }

        @Override
        public void log(Level level, ResourceBundle bundle, String format, Object... parameters) {
            lines.add(level + " " + format);
        }
    }

    private void tell(String text, SessionListener... listeners) throws Exception {
        try (SecretSession session = SecretSession.open()) {
            List.of(listeners).forEach(session::listen);
            Future<?> telling = start(() -> session.describe().sendTell(text));
            assertThat(session.listen().receiveTell().text()).isEqualTo(text);
            telling.get();
        }
    }

    @Test
    void seesMessagesDeparturesAndFailuresInOrder() throws Exception {
        try (RelaySession session = RelaySession.open()) {
            session.listen(log);
            Future<?> sending = start(() -> session.a().sendFirst(1).close());
            var b = session.b().receiveFirst().next();
            sending.get();
            Future<?> receiving = start(() -> session.c().receiveSecond().next().sendThird(3));
            b.sendSecond(2);
            assertThatThrownBy(receiving::get).hasCauseInstanceOf(PeerFailedException.class);
        }
        String blame = "A was closed in state ReceiveThird, where it may not stop";
        assertThat(lines)
                .containsExactly(
                        "DEBUG contract.Relay: A -> B: first",
                        "WARNING contract.Relay: A fails in state ReceiveThird: " + blame,
                        "DEBUG contract.Relay: B -> C: second",
                        "DEBUG contract.Relay: B leaves in state End: B has finished",
                        "WARNING contract.Relay: C fails in state SendThird: " + blame);
    }

    @Test
    void onlyAListenerThatAsksGetsPayloadsAndTheyStayOnOneLine() throws Exception {
        tell("one\ntwo", log, log.withPayloads());
        assertThat(lines)
                .startsWith(
                        "DEBUG hangs.Secret: Describe -> Listen: tell",
                        "DEBUG hangs.Secret: Describe -> Listen: tell(one two)");
    }

    @Test
    void aListenerThatComesInTheMiddleOfAStreamMissesNoLaterMessage() throws Exception {
        FeedSession session = FeedSession.open(1);
        session.source(1).sendItem(1).sendItem(2).sendItem(3);
        var sink = session.sink().receiveItem().next();
        session.listen(log.withPayloads());
        sink.receiveItem().next().receiveItem();
        assertThat(lines).map(line -> line.substring(line.indexOf("item"))).containsExactly("item(2)", "item(3)");
    }

    @Test
    void aListenerThatThrowsOrLooksAtTheSessionHarmsNobody() throws Exception {
        FeedSession session = FeedSession.open(1);
        session.listen(new SessionListener() {
            @Override
            public void onMessage(Message message) {
                lines.add(session.describe().lines().findFirst().orElseThrow());
                throw new IllegalStateException("a fault of the listener");
            }
        });
        session.listen(log);
        session.source(1).sendItem(7);
        assertThat(session.sink().receiveItem().value()).isEqualTo(7);
        assertThat(lines).containsExactly("Session buffers.Feed:", "DEBUG buffers.Feed: Source[1] -> Sink: item");
    }

    @Test
    void aDeadlockIsAFailureOfEachRole() throws Exception {
        try (LateSession session = LateSession.open()) {
            session.listen(log);
            waiting(session.a()::sendSecond);
            waiting(session.b()::sendSecond);
            assertThatThrownBy(session.s()::receive).isInstanceOf(DeadlockException.class);
        }
        assertThat(lines).hasSize(3).allMatch(line -> line.startsWith("WARNING") && line.contains("deadlock: "));
    }

    @Test
    void aRecordingKeepsUsersTextAsText() throws Exception {
        StringWriter out = new StringWriter();
        try (Recording recording = Recording.to(out)) {
            tell("\"}\n\\\ud800", recording.withPayloads());
        }
        assertThat(out.toString().replaceAll(",\"micros\":\\d+", "").lines())
                .hasSize(4)
                .startsWith(
                        "{\"mssrRecording\":1,\"protocol\":\"hangs.Secret\"}",
                        "{\"event\":\"message\",\"from\":\"Describe\",\"to\":\"Listen\",\"label\":\"tell\","
                                + "\"payload\":[\"\\\"}\\u000a\\\\\\ud800\"]}",
                        "{\"event\":\"left\",\"role\":\"Listen\",\"state\":\"End\",\"reason\":\"Listen has finished\"}");
    }

    @Test
    void aRecordingOverwritesNothingAndReportsAWriteThatFailed(@TempDir Path folder) throws Exception {
        Path taken = Files.writeString(folder.resolve("run.jsonl"), "mine");
        assertThatThrownBy(() -> Recording.to(taken)).isInstanceOf(FileAlreadyExistsException.class);
        var closed = Files.newBufferedWriter(folder.resolve("other.jsonl"));
        closed.close();
        Recording recording = Recording.to(closed);
        tell("text", recording);
        assertThatThrownBy(recording::close).isInstanceOf(IOException.class);
    }

    @Test
    void flightRecorderGetsEvents(@TempDir Path folder) throws Exception {
        Path file = folder.resolve("run.jfr");
        try (var flight = new jdk.jfr.Recording()) {
            flight.start();
            tell("text", SessionListener.flightRecorder());
            flight.dump(file);
        }
        assertThat(RecordingFile.readAllEvents(file))
                .map(event -> event.getEventType().getName() + " "
                        + (event.hasField("label")
                                ? event.getString("label") + " " + event.getString("payload")
                                : event.getString("reason")))
                .containsExactlyInAnyOrder(
                        "org.mssr.Message tell null",
                        "org.mssr.Departure Listen has finished",
                        "org.mssr.Departure Describe has finished");
    }
}
