package org.mssr.runtime.tests;

import buffers.feed.FeedSession;
import buffers.feed.Sink;
import buffers.feed.Source;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.TimeoutException;
import org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.junit.jupiter.api.Test;
import org.mssr.runtime.SessionException;

/**
 * Lincheck switches threads at each shared read and write of a buffered stream, whose two ends step without the lock.
 * Whatever they and those who close them then see has to be what a plain queue would show in some order.
 */
public class InterleavingsTest {
    private static final int CAPACITY = 3;

    /** One end of a stream for each thread, and a third that closes them. */
    public static class Stream {
        private final FeedSession session = FeedSession.open(1);
        private final Source.Drain firstSource = session.source(1);
        private final Sink.Drain firstSink = session.sink();
        private Source.Drain source = firstSource;
        private Sink.Drain sink = firstSink;
        private long sent;

        /** Both ends begin with their shortcuts in place. */
        public Stream() throws InterruptedException {
            send();
            send();
            receive();
        }

        @Operation(nonParallelGroup = "source")
        public final String send() throws InterruptedException {
            try {
                source = source.sendItem(sent, Duration.ZERO);
                return "sent " + sent++;
            } catch (TimeoutException full) {
                return "full";
            } catch (SessionException over) {
                return "over";
            }
        }

        @Operation(nonParallelGroup = "source")
        public String flush() throws InterruptedException {
            try {
                source.flush(Duration.ZERO);
                return "flushed";
            } catch (TimeoutException queued) {
                return "queued";
            } catch (SessionException lost) {
                return lost.getMessage().replaceAll(".* has sent (\\d+) .*", "lost $1");
            }
        }

        @Operation(nonParallelGroup = "sink")
        public final String receive() throws InterruptedException {
            try {
                var item = sink.receiveItem(Duration.ZERO);
                sink = item.next();
                return "got " + item.value();
            } catch (TimeoutException empty) {
                return "empty";
            } catch (SessionException over) {
                return "over";
            }
        }

        @Operation
        public void closeSource() {
            firstSource.close();
        }

        @Operation
        public void closeSink() {
            firstSink.close();
        }
    }

    /** What the manual promises, one call at a time. */
    public static class Model {
        private final Deque<Long> queue = new ArrayDeque<>();
        private long sent;
        private boolean isSourceOut;
        private boolean isSinkOut;

        public Model() {
            send();
            send();
            receive();
        }

        public final String send() {
            if (isSourceOut || isSinkOut) {
                return "over";
            } else if (queue.size() == CAPACITY) {
                return "full";
            }
            queue.add(sent);
            return "sent " + sent++;
        }

        public String flush() {
            return queue.isEmpty() ? "flushed" : isSinkOut ? "lost " + queue.size() : "queued";
        }

        public final String receive() {
            if (isSinkOut || queue.isEmpty() && isSourceOut) {
                return "over";
            }
            return queue.isEmpty() ? "empty" : "got " + queue.remove();
        }

        public void closeSource() {
            isSourceOut = true;
        }

        public void closeSink() {
            isSinkOut = true;
        }
    }

    @Test
    void aStreamIsAQueueUnderEveryInterleaving() {
        new ModelCheckingOptions()
                // Lincheck would replace the identity hashes in these, which are read-only or under the lock.
                .addGuarantee(ManagedStrategyGuaranteeKt.forClasses(
                                "java.util.IdentityHashMap", "java.util.HashMap", "java.util.HashSet")
                        .allMethods()
                        .ignore())
                .threads(3)
                .actorsBefore(1)
                .actorsPerThread(2)
                .actorsAfter(3)
                .iterations(Integer.getInteger("mssr.scenarios", 8))
                .invocationsPerIteration(Integer.getInteger("mssr.interleavings", 100))
                .sequentialSpecification(Model.class)
                .check(Stream.class);
    }
}
