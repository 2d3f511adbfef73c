package org.mssr.runtime.internal;

import java.util.concurrent.Executor;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import org.mssr.runtime.DomainLeftException;
import org.mssr.runtime.Handler;
import org.mssr.runtime.SessionClosedException;
import org.mssr.runtime.spi.Turn;

/** The loops behind {@code serve}. An interrupt while they wait leaves the state that they began with usable. */
final class Serving {
    static final System.Logger LOG = System.getLogger("org.mssr.runtime");

    private Serving() {}

    static <X extends Exception> void inTurn(Ticket race, Handler<Turn, Turn, X> exchange)
            throws X, InterruptedException {
        Turn next = race;
        while (true) {
            Turn received;
            try {
                received = next.receive();
            } catch (DomainLeftException left) {
                return;
            } catch (InterruptedException interrupted) {
                race.port.issue(race);
                throw interrupted;
            }
            next = exchange.handle(received);
            received.requireNext(next);
        }
    }

    static void concurrently(Ticket race, Executor executor, Handler<Turn, Turn, ?> exchange)
            throws InterruptedException {
        Port port = race.port;
        Semaphore finished = new Semaphore(0);
        int running = 0;
        race.take();
        try {
            while (true) {
                Ticket received = port.exchange(Wait.toReceive(port, false, true), Long.MAX_VALUE);
                try {
                    executor.execute(() -> handle(received, exchange, finished));
                    running += 1 - finished.drainPermits();
                } catch (RejectedExecutionException full) {
                    warn(received, full);
                    port.board.endFork(received.port, "found no thread for the handler");
                }
            }
        } catch (DomainLeftException left) {
            finished.acquire(running);
        } finally {
            port.issue(race);
        }
    }

    private static void handle(Ticket received, Handler<Turn, Turn, ?> exchange, Semaphore finished) {
        String failure = "failed in its handler";
        try {
            received.requireNext(exchange.handle(received));
            failure = null;
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
        } catch (SessionClosedException closed) {
            // Whoever closed it knows.
        } catch (Exception thrown) {
            warn(received, thrown);
        } finally {
            received.port.board.endFork(received.port, failure);
            finished.release();
        }
    }

    private static void warn(Ticket received, Exception cause) {
        LOG.log(
                System.Logger.Level.WARNING,
                received.port + " has ended its exchange with " + received.port.partner + " after `"
                        + received.arrival.route().label + "`, and goes on with the others",
                cause);
    }
}
