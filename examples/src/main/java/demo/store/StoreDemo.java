package demo.store;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** Starts a server and three clients as processes on this machine, and kills each client twice in mid-request. */
public final class StoreDemo {
    private static final List<String> CLIENTS = List.of("red", "green", "blue");
    private static final int KILLS = 2;
    private static final int MOST_SECONDS = 100;

    private final List<Process> processes = new CopyOnWriteArrayList<>();
    private final Consumer<String> log;

    private StoreDemo(Consumer<String> log) {
        this.log = log;
    }

    public static void main(String[] arguments) throws IOException, InterruptedException, ExecutionException {
        run(System.out::println);
    }

    static void run(Consumer<String> log) throws IOException, InterruptedException, ExecutionException {
        StoreDemo demo = new StoreDemo(log);
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            Process server = demo.start(StoreServer.class);
            String port = nextLine(server);
            List<Callable<Void>> clients = CLIENTS.stream()
                    .<Callable<Void>>map(name -> () -> demo.supervise(port, name))
                    .toList();
            for (Future<Void> client : threads.invokeAll(clients)) {
                client.get();
            }
            server.getOutputStream().close();
            log.accept(nextLine(server));
            server.waitFor();
        } finally {
            threads.shutdownNow();
            demo.processes.forEach(Process::destroyForcibly);
        }
    }

    private Void supervise(String port, String name) throws IOException, InterruptedException {
        int first = 0;
        for (int life = 0; ; life++) {
            int fatal = life < KILLS ? first + ThreadLocalRandom.current().nextInt(1, StoreClient.KEYS / KILLS) : -1;
            Process client = start(StoreClient.class, port, name, Integer.toString(first), Integer.toString(fatal));
            if (nextLine(client).equals(StoreClient.DONE)) {
                client.waitFor();
                log.accept(name + " has read back all its " + StoreClient.KEYS + " values");
                return null;
            }
            client.destroyForcibly().waitFor();
            log.accept(name + " was killed while it stored value " + fatal + ", and starts again");
            first = fatal;
        }
    }

    private static String nextLine(Process process) throws IOException, InterruptedException {
        String line = process.inputReader().readLine();
        if (line == null) {
            throw new IOException("process " + process.pid() + " has failed with status " + process.waitFor());
        }
        return line;
    }

    private Process start(Class<?> main, String... arguments) throws IOException {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName()));
        command.addAll(List.of(arguments));
        Process process = new ProcessBuilder(command)
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        processes.add(process);
        CompletableFuture.delayedExecutor(MOST_SECONDS, TimeUnit.SECONDS).execute(process::destroyForcibly);
        return process;
    }
}
