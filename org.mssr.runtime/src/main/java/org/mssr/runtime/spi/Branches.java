package org.mssr.runtime.spi;

import java.util.Arrays;
import java.util.Objects;
import org.mssr.runtime.Handler;

/**
 * The handlers that have been given by name for one receive. Generated code keeps track of their messages and of what
 * they throw in its type parameters.
 *
 * @param <R> what they all return
 */
public final class Branches<R> {
    private final Object[] handlers;

    /** With no handler yet. */
    public Branches(int count) {
        this(new Object[count]);
    }

    private Branches(Object[] handlers) {
        this.handlers = handlers;
    }

    /** A copy with one more. */
    public Branches<R> with(int branch, Handler<?, R, ?> handler) {
        Object[] more = Arrays.copyOf(handlers, handlers.length);
        more[branch] = Objects.requireNonNull(handler, "handler");
        return new Branches<>(more);
    }

    /** See {@link Turn#run}. The caller declares what the handler throws. */
    @SuppressWarnings("unchecked")
    public R run(Turn turn, int branch, Object message) throws InterruptedException {
        return turn.run((Handler<Object, R, RuntimeException>) handlers[branch], message);
    }
}
