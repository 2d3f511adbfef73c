package org.mssr.runtime.internal;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;

/** A number that one core writes at each step. It has a cache line to itself, so that this slows no other core. */
@SuppressWarnings("unused")
final class Count {
    private static final VarHandle VALUE;

    static {
        try {
            VALUE = MethodHandles.lookup().findVarHandle(Count.class, "value", long.class);
        } catch (ReflectiveOperationException missing) {
            throw new ExceptionInInitializerError(missing);
        }
    }

    // Fields of one size are laid out in their order.
    private long before1, before2, before3, before4, before5, before6, before7;
    private volatile long value;

    /** For the writer's own use. */
    long note;

    private long after1, after2, after3, after4, after5, after6, after7;

    long get() {
        return value;
    }

    void publish(long next) {
        VALUE.setRelease(this, next);
    }

    boolean compareAndSet(long expected, long next) {
        return VALUE.compareAndSet(this, expected, next);
    }

    void setBits(long bits) {
        VALUE.getAndBitwiseOr(this, bits);
    }
}
