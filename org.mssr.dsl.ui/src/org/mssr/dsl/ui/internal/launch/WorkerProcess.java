package org.mssr.dsl.ui.internal.launch;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntSupplier;
import org.mssr.dsl.ide.internal.project.Workers;
import org.mssr.dsl.ui.internal.workspace.Resources;

/** A thread that looks like a process, which is what Eclipse's console shows. Destroying it interrupts the thread. */
final class WorkerProcess extends Process {
    private static final int INTERRUPTED = 130;

    private final Pipe pipe = Pipe.open();
    private final PrintWriter output = new PrintWriter(Channels.newWriter(pipe.sink(), StandardCharsets.UTF_8), true);
    private final CompletableFuture<Integer> status = new CompletableFuture<>();
    private final ExecutorService thread = Executors.newSingleThreadExecutor(Workers.named("MSSR run"));

    WorkerProcess() throws IOException {}

    PrintWriter output() {
        return output;
    }

    /** The work returns the exit status, and throws {@link CancellationException} once it is interrupted. */
    void start(IntSupplier work) {
        thread.execute(() -> {
            int result = 1;
            try {
                result = work.getAsInt();
            } catch (CancellationException terminated) {
                result = INTERRUPTED;
            } catch (RuntimeException | StackOverflowError | OutOfMemoryError problem) {
                output.println("The run failed: " + problem);
                Resources.log("run a system", problem);
            } finally {
                output.close();
                status.complete(result);
            }
        });
        thread.shutdown();
    }

    @Override
    public InputStream getInputStream() {
        return Channels.newInputStream(pipe.source());
    }

    @Override
    public InputStream getErrorStream() {
        return InputStream.nullInputStream();
    }

    @Override
    public OutputStream getOutputStream() {
        return OutputStream.nullOutputStream();
    }

    @Override
    public int waitFor() throws InterruptedException {
        try {
            return status.get();
        } catch (ExecutionException impossible) {
            throw new IllegalStateException(impossible);
        }
    }

    @Override
    public int exitValue() {
        if (!status.isDone()) {
            throw new IllegalThreadStateException("still running");
        }
        return status.join();
    }

    @Override
    public void destroy() {
        thread.shutdownNow();
        status.complete(INTERRUPTED);
    }
}
