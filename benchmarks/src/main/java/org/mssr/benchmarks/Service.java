package org.mssr.benchmarks;

import java.io.IOException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A server that answers each question with its successor, by one of the ways that are compared. */
abstract class Service implements AutoCloseable {
    /** One client. It belongs to one thread. */
    @FunctionalInterface
    interface Caller {
        long ask(long question) throws InterruptedException;
    }

    final ExecutorService threads = Executors.newCachedThreadPool();

    static Service named(String name) throws IOException {
        return switch (name) {
            case "stream" -> new StreamService();
            case "few" -> GeneratedService.few();
            case "crowd" -> GeneratedService.crowd();
            case "busy" -> GeneratedService.busy();
            case "grpc" -> GeneratedService.overGrpc();
            default -> throw new IllegalArgumentException(name);
        };
    }

    /** Indices start at 1. */
    abstract Caller caller(int index);

    @Override
    public void close() {
        threads.shutdownNow();
    }
}
