package org.mssr.runtime.tests;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** A TCP proxy on loopback that is slow, or drops its connections without a word. */
final class BadLink implements AutoCloseable {
    private static final int BACKLOG = 16;

    private final ServerSocket door = new ServerSocket(0, BACKLOG, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final Set<Socket> dropped = ConcurrentHashMap.newKeySet();
    private final long bytesPerSecond;

    BadLink(int target, long bytesPerSecond) throws IOException {
        this.bytesPerSecond = bytesPerSecond;
        threads.submit(() -> {
            while (true) {
                Socket near = door.accept();
                Socket far = new Socket(InetAddress.getLoopbackAddress(), target);
                sockets.addAll(List.of(near, far));
                threads.submit(() -> carry(near, far));
                threads.submit(() -> carry(far, near));
            }
        });
    }

    int port() {
        return door.getLocalPort();
    }

    int connections() {
        return sockets.size() / 2;
    }

    /** Later connections work. */
    void dropSilently() {
        dropped.addAll(sockets);
    }

    private Void carry(Socket from, Socket to) throws IOException, InterruptedException {
        byte[] part = new byte[8192];
        for (int size; (size = from.getInputStream().read(part)) > 0 && !dropped.contains(from); ) {
            to.getOutputStream().write(part, 0, size);
            Thread.sleep(1000L * size / bytesPerSecond);
        }
        if (!dropped.contains(from)) {
            to.shutdownOutput();
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        threads.shutdownNow();
        door.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
