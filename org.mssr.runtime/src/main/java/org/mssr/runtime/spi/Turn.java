package org.mssr.runtime.spi;

import java.time.Duration;
import java.util.List;
import java.util.SortedSet;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeoutException;
import org.mssr.runtime.Endpoint;
import org.mssr.runtime.Handler;

/**
 * The right to take one role's next step, together with the message that led there. A message is named by its peer and
 * label, like {@code "Seller.purchase"}, and by the peer's index if it is in a family. The name of a message to or from
 * a set ends in {@code *}, and one call sends or receives all of it.
 */
public interface Turn {
    /** The index to give where the state has only one such peer. */
    int ONLY = Integer.MIN_VALUE;

    /** Waits until the message is taken or queued. A turn in the payload goes to the receiver. */
    Turn send(String message, int index, Object[] payload) throws InterruptedException;

    /** The same, for a limited time. */
    Turn send(String message, int index, Object[] payload, Duration timeout)
            throws InterruptedException, TimeoutException;

    /** A send whose payload is one {@code int}, which then needs no box. */
    default Turn sendInt(String message, int index, long value) throws InterruptedException {
        return send(message, index, new Object[] {value});
    }

    /** Waits until all that the role has queued is taken. This turn stays usable. */
    default void flush() throws InterruptedException {}

    /** The same, for a limited time. */
    default void flush(Duration timeout) throws InterruptedException, TimeoutException {}

    /** Waits for any message that the state accepts. */
    Turn receive() throws InterruptedException;

    /** The same, for a limited time. */
    Turn receive(Duration timeout) throws InterruptedException, TimeoutException;

    /** The name of the message that was received. */
    String message();

    /** The index of its sender. */
    int senderIndex();

    /** One of its payloads, as the type that the protocol gives it. */
    <T> T payload(int position);

    /** Its payload, where that is one {@code int}. */
    default long intPayload() {
        return this.<Long>payload(0);
    }

    /** After a message from a set: what each member sent, in the order of their indices. */
    List<Turn> parts();

    /** After a message from a set: the members that had gone instead. */
    SortedSet<Integer> missing();

    /** The value of a set or an index that the state knows. */
    SortedSet<Integer> indices(String name);

    /** The members to which a message can go now. */
    SortedSet<Integer> recipients(String message);

    /** The name of the state's class. */
    String state();

    /** Receives until all senders have left. {@code exchange} takes each message back to this race. */
    <X extends Exception> void serve(Handler<Turn, Turn, X> exchange) throws X, InterruptedException;

    /** The same with the exchanges running side by side, for a race in which they commute. */
    void serve(Executor executor, Handler<Turn, Turn, ?> exchange) throws InterruptedException;

    /** Closes the role and throws, unless a handler that began with this turn has returned the role's present one. */
    void requireNext(Turn returned);

    /** The index of this turn's own role. */
    int index();

    /** This turn, if what is left of its role fits the local type that {@code table} describes. */
    Turn as(String... table);

    /** Runs a handler, and closes the role if it throws, since nobody else may hold its state. */
    default <M, R, X extends Exception> R run(Handler<M, R, X> handler, M message) throws X, InterruptedException {
        boolean hasReturned = false;
        try {
            R result = handler.handle(message);
            hasReturned = true;
            return result;
        } finally {
            if (!hasReturned) {
                close();
            }
        }
    }

    /** See {@link Endpoint#close}. */
    void close();
}
