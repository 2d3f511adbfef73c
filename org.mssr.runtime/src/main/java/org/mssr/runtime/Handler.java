package org.mssr.runtime;

/**
 * What to do with one branch of a receive.
 *
 * @param <M> the branch's message
 * @param <R> the result, which all branches share
 * @param <X> what it may throw
 */
@FunctionalInterface
public interface Handler<M, R, X extends Exception> {
    /** Goes on from the message's {@code next()} state. */
    R handle(M message) throws X, InterruptedException;
}
