package org.mssr.runtime.tests;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.time.Duration;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Timeout;
import org.mssr.runtime.Protocol;
import org.mssr.runtime.Session;

/** For tests that play each role on a thread. */
@Timeout(120)
abstract class ThreadsTestCase {
    static final Duration BRIEFLY = Duration.ofMillis(30);

    final ExecutorService threads = Executors.newCachedThreadPool();

    private final Spread spread = spread();

    /** Something that is run for its effect. */
    @FunctionalInterface
    interface Action {
        void run() throws Exception;
    }

    /** Null unless the roles are played on several hosts. */
    Spread spread() {
        return null;
    }

    <S extends Session> S session(Protocol<S> protocol) {
        return session(protocol, Map.of());
    }

    <S extends Session> S session(Protocol<S> protocol, Map<String, Integer> sizes) {
        return spread == null ? protocol.openWith(sizes) : protocol.openWith(spread, sizes);
    }

    /** Skips a case that is about one process. */
    void assumeOneProcess() {
        assumeTrue(spread == null, "the roles are in several processes");
    }

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
        if (spread != null) {
            spread.close();
        }
    }

    Future<?> start(Action action) {
        return threads.submit(() -> {
            action.run();
            return null;
        });
    }

    /** Returns once the receiver knows of a send that another thread has started. */
    void letOfferArrive() throws InterruptedException {
        // Within a process, a thread parks only after its offer is in the receiver's queue.
        if (spread != null) {
            Thread.sleep(200);
        }
    }

    /** Starts something that will wait, and returns when it does. */
    <T> Future<T> waiting(Callable<T> action) throws InterruptedException {
        FutureTask<T> task = new FutureTask<>(action);
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        thread.start();
        while (thread.getState() != Thread.State.WAITING && !task.isDone()) {
            Thread.sleep(1);
        }
        letOfferArrive();
        return task;
    }
}
