package org.mssr.dsl.ide.internal.project;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.internal.analysis.FileAnalysis;

/** Checks projects on a thread of its own after each change, the changed file first, and publishes what is new. */
public final class BackgroundChecker implements AutoCloseable {
    /** Where results go. It is called on the checker's thread. */
    public interface Listener {
        void checked(URI file, FileAnalysis analysis);

        void failed(URI file, Throwable problem);
    }

    private final Listener listener;
    private final Map<URI, FileAnalysis> published = new ConcurrentHashMap<>();
    private final Deque<Map.Entry<Project, URI>> waiting = new ArrayDeque<>();
    private final AtomicLong requests = new AtomicLong();
    private final ExecutorService thread = Executors.newSingleThreadExecutor(Workers.named("MSSR checker"));

    public BackgroundChecker(Listener listener) {
        this.listener = listener;
    }

    /** Publishes the file even if nothing is new, since its editor may have just opened. */
    public void changed(Project project, URI file) {
        published.remove(file);
        synchronized (waiting) {
            Set<Map.Entry<Project, URI>> all = new LinkedHashSet<>(List.of(Map.entry(project, file)));
            all.addAll(waiting);
            project.files().forEach(other -> all.add(Map.entry(project, other)));
            waiting.clear();
            waiting.addAll(all);
            requests.incrementAndGet();
        }
        thread.execute(this::work);
    }

    private void work() {
        while (!Thread.currentThread().isInterrupted()) {
            Map.Entry<Project, URI> next;
            long request;
            synchronized (waiting) {
                next = waiting.peek();
                request = requests.get();
            }
            if (next == null) {
                return;
            }
            boolean isDone = check(next.getKey(), next.getValue(), request);
            synchronized (waiting) {
                if (isDone && request == requests.get()) {
                    waiting.remove();
                }
            }
        }
    }

    private boolean check(Project project, URI file, long request) {
        try {
            if (project.text(file) != null) {
                publish(project, file, project.check(file, interim -> publish(project, file, interim), () -> {
                    if (requests.get() != request) {
                        throw new CancellationException();
                    }
                }));
            }
        } catch (CancellationException outdated) {
            return false;
        } catch (RuntimeException | StackOverflowError | OutOfMemoryError problem) {
            listener.failed(file, problem);
        }
        return true;
    }

    private void publish(Project project, URI file, FileAnalysis analysis) {
        if (analysis.source().text().equals(project.text(file)) && published.put(file, analysis) != analysis) {
            listener.checked(file, analysis);
        }
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }
}
