package demo.store;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.mssr.runtime.grpc.GrpcHost;

/** The server's process. It prints its port, and serves whoever joins until its standard input ends. */
public final class StoreServer {
    static final String SESSION = "kv";

    private StoreServer() {}

    public static void main(String[] arguments) throws IOException, InterruptedException {
        Map<String, String> values = new ConcurrentHashMap<>();
        ExecutorService threads = Executors.newCachedThreadPool();
        try (GrpcHost host = GrpcHost.builder().listen(0).start();
                var session = StoreSession.open(host.join(SESSION, "Server"))) {
            System.out.println(host.port());
            threads.submit(() -> drainAtEndOfInput(session.clients()));
            serve(session.server(), threads, values);
        } finally {
            threads.shutdown();
        }
        System.out.println("the server holds " + values.size() + " values");
    }

    static void serve(Server.Serve server, Executor threads, Map<String, String> values) throws InterruptedException {
        server.serve(
                threads,
                on -> on.get(get -> answer(get.next(), values.get(get.key()))).put(put -> {
                    values.put(put.key(), put.value());
                    return put.next().sendStored();
                }));
    }

    private static Server.Serve answer(Server.SendFoundOrMissing reply, String value) throws InterruptedException {
        return value == null ? reply.sendMissing() : reply.sendFound(value);
    }

    private static long drainAtEndOfInput(Clients clients) throws IOException {
        try (clients) {
            return System.in.transferTo(OutputStream.nullOutputStream());
        }
    }
}
