package org.mssr.benchmarks;

import java.io.IOException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;
import org.openjdk.jmh.infra.ThreadParams;

/** Each benchmark thread is one sender. */
@State(Scope.Benchmark)
public class RequestReply {
    /** See {@link Service#named}. */
    @Param("busy")
    public String way;

    private Service service;

    /** One sender. */
    @State(Scope.Thread)
    public static class Sender {
        private Service.Caller caller;
        private long question;

        @Setup(Level.Trial)
        public void join(RequestReply shared, ThreadParams thread) {
            caller = shared.service.caller(thread.getThreadIndex() + 1);
        }
    }

    @Setup(Level.Trial)
    public void start() throws IOException {
        service = Service.named(way);
    }

    @TearDown(Level.Trial)
    public void stop() {
        service.close();
    }

    @Benchmark
    public void ask(Sender sender) throws InterruptedException {
        if (sender.caller.ask(sender.question) != ++sender.question) {
            throw new IllegalStateException("an answer was lost, doubled or sent to another client");
        }
    }
}
