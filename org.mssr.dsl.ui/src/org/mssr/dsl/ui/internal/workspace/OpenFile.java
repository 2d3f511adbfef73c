package org.mssr.dsl.ui.internal.workspace;

import com.google.common.base.Throwables;
import java.lang.reflect.InvocationTargetException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import org.eclipse.emf.common.util.URI;
import org.eclipse.jface.text.IDocument;
import org.eclipse.swt.widgets.Display;
import org.eclipse.ui.PlatformUI;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.ide.internal.project.Project;
import org.mssr.dsl.ide.internal.project.SourcePaths;
import org.mssr.dsl.ide.internal.project.Workers;

/** A file in an editor, and the way to ask the editor features about it. */
public record OpenFile(IDocument document, URI uri, Project project) {
    private static final ExecutorService WORKER = Executors.newCachedThreadPool(Workers.named("MSSR requests"));

    /** The library's file of which this is a copy. */
    public Optional<URI> origin() {
        return SourcePaths.originOf(Path.of(uri.toFileString()));
    }

    /** Answers on a worker. The answer is empty if the text changes first. */
    public <T> CompletableFuture<Optional<T>> ask(Function<Models, T> question) {
        String text = project.text(uri);
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return project.read(
                                models -> models.file(uri).source().text().equals(text)
                                        ? Optional.ofNullable(question.apply(models))
                                        : Optional.empty());
                    } catch (CancellationException outdated) {
                        return Optional.empty();
                    }
                },
                WORKER);
    }

    /** Waits for the answer. On the UI thread it keeps painting meanwhile, and the user can cancel. */
    public <T> Optional<T> await(Function<Models, T> question) {
        String text = project.text(uri);
        CompletableFuture<Optional<T>> answer = ask(question);
        try {
            if (Display.getCurrent() != null && !isDoneSoon(answer)) {
                PlatformUI.getWorkbench().getProgressService().busyCursorWhile(monitor -> {
                    while (!isDoneSoon(answer)) {
                        if (monitor.isCanceled()) {
                            throw new InterruptedException();
                        }
                    }
                });
            }
            return answer.get().filter(result -> Objects.equals(text, project.text(uri)));
        } catch (InterruptedException cancelled) {
            return Optional.empty();
        } catch (ExecutionException | InvocationTargetException problem) {
            Throwables.throwIfUnchecked(problem.getCause());
            throw new IllegalStateException(problem.getCause());
        }
    }

    private static boolean isDoneSoon(Future<?> answer) throws InterruptedException {
        try {
            answer.get(50, TimeUnit.MILLISECONDS);
        } catch (ExecutionException | TimeoutException notYetOrFailed) {
            return answer.isDone();
        }
        return true;
    }
}
