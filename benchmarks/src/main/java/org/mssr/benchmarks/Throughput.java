package org.mssr.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One operation is a whole run of some {@link Traffic}, on threads of its own, so that they can be virtual. */
@State(Scope.Benchmark)
public class Throughput {
    @Param("stream")
    public String work;

    @Param("mssr")
    public String way;

    @Param("8")
    public int senders;

    @Param("false")
    public boolean isVirtual;

    private ExecutorService threads;

    /** Enough that starting the threads does not count. */
    static int messages(String work) {
        return work.equals("stream") ? 1 << 19 : 1 << 14;
    }

    @Setup(Level.Trial)
    public void start() throws ReflectiveOperationException {
        threads = isVirtual ? Jdk.virtualThreads() : Executors.newCachedThreadPool();
    }

    @TearDown(Level.Trial)
    public void stop() {
        threads.shutdownNow();
    }

    @Benchmark
    public void run() throws InterruptedException, ExecutionException, TimeoutException {
        int each = messages(work) / senders;
        Traffic traffic = Traffic.of(work, way, senders, each);
        Future<Long> sum = threads.submit(traffic.receiver());
        List<Future<?>> sending = new ArrayList<>();
        for (int index = 1; index <= senders; index++) {
            sending.add(threads.submit(traffic.senders().apply(index)));
        }
        Traffic.require(sum.get(1, TimeUnit.MINUTES), senders * (each * (each - 1L) / 2));
        for (Future<?> sender : sending) {
            sender.get(1, TimeUnit.MINUTES);
        }
    }
}
