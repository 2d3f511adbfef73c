package demo.store;

import java.io.IOException;
import java.util.Objects;
import org.mssr.runtime.grpc.GrpcHost;

/** A client's process. It checks what its earlier lives have stored, and then stores more. A wrong answer ends it. */
public final class StoreClient {
    static final int KEYS = 100;
    static final String WAITING = "waiting for an answer";
    static final String DONE = "done";

    private final String name;
    private Client.Serve server;

    private StoreClient(String name, Client.Serve server) {
        this.name = name;
        this.server = server;
    }

    /** The arguments are the server's port, a name, the first key to store, and the key at which to await the kill. */
    public static void main(String[] arguments) throws IOException, InterruptedException {
        int port = Integer.parseInt(arguments[0]);
        try (GrpcHost host = GrpcHost.builder().start();
                var session = StoreSession.open(
                        host.join(StoreServer.SESSION, "Client").peer("Server", "localhost", port));
                var server = session.clients().join()) {
            new StoreClient(arguments[1], server).work(Integer.parseInt(arguments[2]), Integer.parseInt(arguments[3]));
        }
    }

    private void work(int first, int fatal) throws IOException, InterruptedException {
        for (int number = 0; number < KEYS; number++) {
            String key = name + "/" + number;
            String value = "value " + number + " of " + name;
            if (number >= first) {
                // The last life was killed while it stored the first key, so that one may be there already.
                expect(key, null, number == first ? value : null);
                var stored = server.sendPut(key, value);
                if (number == fatal) {
                    System.out.println(WAITING);
                    // Should nobody kill this process, it ends with its parent.
                    System.in.read();
                    return;
                }
                server = stored.receiveStored();
            }
            expect(key, value, value);
        }
        System.out.println(DONE);
    }

    /** Null stands for a key that is missing. */
    private void expect(String key, String either, String or) throws InterruptedException {
        String answer = server.sendGet(key)
                .receive(on -> on.found(found -> {
                            server = found.next();
                            return found.value();
                        })
                        .missing(missing -> {
                            server = missing.next();
                            return null;
                        }));
        if (!Objects.equals(answer, either) && !Objects.equals(answer, or)) {
            throw new IllegalStateException("wrong answer for " + key + ": " + answer);
        }
    }
}
