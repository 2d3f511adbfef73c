package org.mssr.benchmarks;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.SynchronousQueue;

/** One of the queues that endpoints are compared with. */
interface Channel {
    void put(Object message) throws InterruptedException;

    Object take() throws InterruptedException;

    /** A capacity of 0 is a rendezvous. */
    static Channel of(String way, int capacity) {
        return switch (way) {
            case "jox" -> new Jox(Jox.open(capacity));
            case "array" -> new Standard(new ArrayBlockingQueue<>(capacity));
            case "fair", "unfair" -> new Standard(new SynchronousQueue<>(way.equals("fair")));
            default -> throw new IllegalArgumentException(way);
        };
    }

    /** A queue of the JDK. */
    record Standard(BlockingQueue<Object> queue) implements Channel {
        @Override
        public void put(Object message) throws InterruptedException {
            queue.put(message);
        }

        @Override
        public Object take() throws InterruptedException {
            return queue.take();
        }
    }

    /** Java 17 cannot compile against Jox. A constant method handle is inlined like a plain call. */
    record Jox(Object channel) implements Channel {
        private static final MethodHandle SEND = method("send", Object.class);
        private static final MethodHandle RECEIVE = method("receive");
        private static final MethodHandle BUFFERED = method("newBufferedChannel", int.class);
        private static final MethodHandle RENDEZVOUS = method("newRendezvousChannel");

        private static MethodHandle method(String name, Class<?>... parameters) {
            try {
                MethodHandle method = MethodHandles.publicLookup()
                        .unreflect(Class.forName("com.softwaremill.jox.Channel").getMethod(name, parameters));
                MethodType erased = method.type().erase();
                return method.asType(erased);
            } catch (ReflectiveOperationException missing) {
                throw new IllegalStateException(missing);
            }
        }

        static Object open(int capacity) {
            try {
                return capacity == 0 ? RENDEZVOUS.invoke() : BUFFERED.invoke(capacity);
            } catch (Throwable thrown) {
                throw new IllegalStateException(thrown);
            }
        }

        @Override
        public void put(Object message) {
            try {
                SEND.invokeExact(channel, message);
            } catch (Throwable thrown) {
                throw new IllegalStateException(thrown);
            }
        }

        @Override
        public Object take() {
            try {
                return RECEIVE.invokeExact(channel);
            } catch (Throwable thrown) {
                throw new IllegalStateException(thrown);
            }
        }
    }
}
