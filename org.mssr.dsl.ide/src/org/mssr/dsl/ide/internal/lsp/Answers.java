package org.mssr.dsl.ide.internal.lsp;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.mssr.dsl.ide.internal.features.Rename;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.ide.internal.project.Project;
import org.mssr.dsl.ide.internal.project.Workers;
import org.mssr.dsl.internal.syntax.MssrResource;

/** Works out answers on a thread of its own, from the text that the client had when it asked. */
final class Answers {
    /** A document at the time of a request. {@code text} is null unless it is open. */
    final class Subject {
        private final URI file;
        private final String text;

        private Subject(String uri) {
            file = documents.fileOf(uri);
            text = documents.opened(uri).map(Documents.Open::text).orElse(null);
        }

        /** Null if the document is unknown. */
        <T> T ask(BiFunction<Models, MssrResource, T> feature) {
            return askEach(feature).findFirst().orElse(null);
        }

        /** A library's file belongs to each project that uses it. */
        <T> Stream<T> askEach(BiFunction<Models, MssrResource, T> feature) {
            Optional<URI> origin = Documents.originOf(file);
            List<Project> users = documents.projects().stream()
                    .filter(project -> origin.filter(project::uses).isPresent())
                    .toList();
            if (!users.isEmpty()) {
                return users.stream()
                        .map(project -> project.read(models -> feature.apply(models, models.file(origin.get()))))
                        .filter(Objects::nonNull);
            }
            documents.rereadClosed(List.of(file));
            return documents.projectOf(file).map(project -> project.read(models -> asAsked(models, feature))).stream();
        }

        /** Null for a library's file, which is not the user's to change. */
        <T> T edit(BiFunction<Models, MssrResource, T> feature) {
            return Documents.originOf(file).isPresent() ? null : ask(feature);
        }

        private <T> T asAsked(Models models, BiFunction<Models, MssrResource, T> feature) {
            Supplier<T> answer = () -> feature.apply(models, models.file(file));
            return text == null || text.equals(models.file(file).source().text())
                    ? answer.get()
                    : models.supposing(Map.of(file, text), answer);
        }
    }

    private final Documents documents;
    private final Executor worker;

    Answers(Documents documents, String threadName) {
        this.documents = documents;
        this.worker = Executors.newSingleThreadExecutor(Workers.named(threadName));
    }

    /** To be called as the request arrives. */
    Subject subject(TextDocumentIdentifier document) {
        return new Subject(document.getUri());
    }

    <T> CompletableFuture<T> later(Supplier<T> answer) {
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return answer.get();
                    } catch (CancellationException outdated) {
                        throw error(ResponseErrorCode.ContentModified, "The text has changed.");
                    } catch (Rename.Refusal refusal) {
                        throw error(ResponseErrorCode.RequestFailed, refusal.getMessage());
                    }
                },
                worker);
    }

    static ResponseErrorException error(ResponseErrorCode code, String message) {
        return new ResponseErrorException(new ResponseError(code, message, null));
    }
}
