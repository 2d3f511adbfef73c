package org.mssr.benchmarks;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;

/** A TCP proxy on loopback that makes each round trip longer, and leaves the bandwidth as it is. */
final class Delay implements AutoCloseable {
    private final ServerSocket door = new ServerSocket(0, 0, InetAddress.getLoopbackAddress());
    private final ExecutorService readers = Executors.newCachedThreadPool();
    private final ScheduledExecutorService writer = Executors.newSingleThreadScheduledExecutor();
    private final List<Socket> sockets = new CopyOnWriteArrayList<>();
    private final long nanosEachWay;

    Delay(int target, Duration roundTrip) throws IOException {
        nanosEachWay = roundTrip.toNanos() / 2;
        readers.submit(() -> {
            while (true) {
                Socket near = door.accept();
                Socket far = new Socket(InetAddress.getLoopbackAddress(), target);
                sockets.addAll(List.of(near, far));
                readers.submit(() -> carry(near, far));
                readers.submit(() -> carry(far, near));
            }
        });
    }

    int port() {
        return door.getLocalPort();
    }

    private Void carry(Socket from, Socket to) throws IOException {
        to.setTcpNoDelay(true);
        byte[] buffer = new byte[1 << 16];
        for (int size; (size = from.getInputStream().read(buffer)) > 0; ) {
            byte[] part = Arrays.copyOf(buffer, size);
            writer.schedule(
                    () -> {
                        to.getOutputStream().write(part);
                        return null;
                    },
                    nanosEachWay,
                    TimeUnit.NANOSECONDS);
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        readers.shutdownNow();
        writer.shutdownNow();
        door.close();
        for (Socket socket : sockets) {
            socket.close();
        }
    }
}
