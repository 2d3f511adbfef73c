package org.mssr.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** A TCP proxy on loopback that resets each connection after a random number of bytes, be that within a frame. */
final class Cutter implements AutoCloseable {
    /** In both directions together: a few dozen handshakes or requests. */
    private static final int MOST_BYTES = 10_000;

    private static final int BACKLOG = 1024;

    private final ServerSocket door = new ServerSocket(0, BACKLOG, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final AtomicInteger cuts = new AtomicInteger();

    Cutter(int target) throws IOException {
        threads.submit(() -> {
            while (true) {
                Socket near = door.accept();
                threads.submit(() -> connect(near, target));
            }
        });
    }

    int port() {
        return door.getLocalPort();
    }

    int cuts() {
        return cuts.get();
    }

    private Void connect(Socket near, int target) throws IOException {
        try (near;
                Socket far = new Socket(InetAddress.getLoopbackAddress(), target)) {
            for (Socket socket : new Socket[] {near, far}) {
                socket.setSoLinger(true, 0);
                socket.setTcpNoDelay(true);
            }
            AtomicInteger left = new AtomicInteger(ThreadLocalRandom.current().nextInt(1, MOST_BYTES));
            threads.submit(() -> carry(far, near, left));
            return carry(near, far, left);
        }
    }

    private Void carry(Socket from, Socket to, AtomicInteger left) throws IOException {
        try (from;
                to) {
            byte[] part = new byte[MOST_BYTES];
            for (int size; (size = from.getInputStream().read(part)) > 0; ) {
                int allowed = left.getAndAdd(-size);
                to.getOutputStream().write(part, 0, Math.max(0, Math.min(size, allowed)));
                if (allowed <= size) {
                    cuts.addAndGet(allowed > 0 ? 1 : 0);
                    break;
                }
            }
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        threads.shutdownNow();
        door.close();
    }
}
