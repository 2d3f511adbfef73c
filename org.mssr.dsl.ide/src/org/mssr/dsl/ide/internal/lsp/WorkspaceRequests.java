package org.mssr.dsl.ide.internal.lsp;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonParseException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.eclipse.emf.common.util.URI;
import org.eclipse.lsp4j.ApplyWorkspaceEditParams;
import org.eclipse.lsp4j.DidChangeConfigurationParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesParams;
import org.eclipse.lsp4j.DidChangeWorkspaceFoldersParams;
import org.eclipse.lsp4j.ExecuteCommandParams;
import org.eclipse.lsp4j.MessageParams;
import org.eclipse.lsp4j.MessageType;
import org.eclipse.lsp4j.SymbolInformation;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.WorkspaceFolder;
import org.eclipse.lsp4j.WorkspaceSymbol;
import org.eclipse.lsp4j.WorkspaceSymbolParams;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.WorkspaceService;
import org.mssr.dsl.ide.internal.project.Project;
import org.mssr.dsl.internal.analysis.SourceFiles;

/** Answers the requests about the whole workspace, and follows its changes. */
final class WorkspaceRequests implements WorkspaceService {
    /** {@code paths} is just {@code root}, unless a search of that would find other files than the project has. */
    record Sources(String root, List<String> paths, List<String> libraries) {}

    private final Documents documents;
    private final Abilities abilities;
    private final Answers answers;
    private final Supplier<LanguageClient> client;

    WorkspaceRequests(Documents documents, Abilities abilities, Answers answers, Supplier<LanguageClient> client) {
        this.documents = documents;
        this.abilities = abilities;
        this.answers = answers;
        this.client = client;
    }

    /** Null unless the document is a source of the user's. */
    Sources sourcesOf(TextDocumentIdentifier document) {
        URI file = documents.fileOf(document.getUri());
        documents.rescan();
        Project project = documents.projectOf(file).orElse(null);
        if (project == null || !file.isFile() || Documents.originOf(file).isPresent()) {
            return null;
        }
        Path root = documents.rootOf(file).orElse(FileUris.pathOf(file).getParent());
        List<Path> files = project.files().stream()
                .map(FileUris::pathOf)
                .filter(Files::exists)
                .toList();
        boolean isWhole = documents.rootOf(file).isPresent()
                && Set.copyOf(SourceFiles.under(root, unreadable -> {})).equals(Set.copyOf(files));
        return new Sources(root.toString(), names(isWhole ? List.of(root) : files), names(project.libraries()));
    }

    private static List<String> names(List<Path> paths) {
        return paths.stream().map(Path::toString).toList();
    }

    @Override
    public CompletableFuture<Either<List<? extends SymbolInformation>, List<? extends WorkspaceSymbol>>> symbol(
            WorkspaceSymbolParams params) {
        Conversions convert = new Conversions(documents, abilities);
        String query = Objects.requireNonNullElse(params.getQuery(), "");
        return answers.later(() -> {
            documents.catchUp(abilities.watchesFiles());
            return Either.forLeft(documents.projects().stream()
                    .flatMap(project -> project
                            .read(models -> models.files().stream()
                                    .flatMap(file -> convert.workspaceSymbols(file, query))
                                    .toList())
                            .stream())
                    .sorted(Comparator.comparing(SymbolInformation::getName)
                            .thenComparing(symbol -> symbol.getLocation().getUri()))
                    .toList());
        });
    }

    @Override
    public CompletableFuture<Object> executeCommand(ExecuteCommandParams params) {
        Edits.FixCall call = fixCallOf(params);
        if (call == null || call.uri() == null || call.range() == null || !abilities.appliesEdits()) {
            throw Answers.error(ResponseErrorCode.InvalidParams, "The server has offered no such command.");
        }
        Answers.Subject subject = answers.subject(new TextDocumentIdentifier(call.uri()));
        return answers.later(() -> {
            WorkspaceEdit edit =
                    subject.edit((models, file) -> new Edits(documents, abilities).fix(models, file, call));
            if (edit != null) {
                client.get().applyEdit(new ApplyWorkspaceEditParams(edit, call.title()));
            }
            return null;
        });
    }

    private static Edits.FixCall fixCallOf(ExecuteCommandParams params) {
        List<Object> arguments = Objects.requireNonNullElse(params.getArguments(), List.of());
        try {
            return Edits.APPLY_FIX.equals(params.getCommand()) && arguments.size() == 1
                    ? new Gson().fromJson((JsonElement) arguments.get(0), Edits.FixCall.class)
                    : null;
        } catch (JsonParseException malformed) {
            return null;
        }
    }

    @Override
    public void didChangeWatchedFiles(DidChangeWatchedFilesParams params) {
        documents.changedOnDisk(params.getChanges().stream()
                .flatMap(change -> FileUris.pathOf(change.getUri()).stream())
                .toList());
    }

    @Override
    public void didChangeWorkspaceFolders(DidChangeWorkspaceFoldersParams params) {
        documents.changeFolders(
                urisOf(params.getEvent().getAdded()), urisOf(params.getEvent().getRemoved()));
    }

    private static List<String> urisOf(List<WorkspaceFolder> folders) {
        return folders.stream().map(WorkspaceFolder::getUri).toList();
    }

    @Override
    public void didChangeConfiguration(DidChangeConfigurationParams params) {
        configure(params.getSettings());
    }

    void configure(Object settings) {
        try {
            Options.of(settings).ifPresent(documents::configure);
        } catch (IllegalArgumentException wrong) {
            client.get().showMessage(new MessageParams(MessageType.Warning, "MSSR: " + wrong.getMessage()));
        }
    }
}
