package org.mssr.runtime.tests;

import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;

/** Tries a step with tiny timeouts until it happens, on a thread that others may interrupt. */
final class Persistence {
    /** A send or a receive. */
    @FunctionalInterface
    interface Step<T> {
        T within(Duration timeout) throws InterruptedException, TimeoutException;
    }

    private final Random random;
    private final AtomicInteger givenUp;

    Persistence(List<Thread> victims, AtomicInteger givenUp) {
        this.random = new Random(victims.size());
        this.givenUp = givenUp;
        victims.add(Thread.currentThread());
    }

    <T> T until(Step<T> step) {
        for (long nanos = 20_000; ; nanos = Math.min(2 * nanos, 1_000_000_000)) {
            try {
                return step.within(Duration.ofNanos(random.nextLong(nanos)));
            } catch (InterruptedException | TimeoutException withdrawn) {
                givenUp.incrementAndGet();
            }
        }
    }
}
