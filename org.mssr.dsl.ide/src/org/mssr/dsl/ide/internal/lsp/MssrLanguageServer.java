package org.mssr.dsl.ide.internal.lsp;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.eclipse.lsp4j.CompletionOptions;
import org.eclipse.lsp4j.DidChangeConfigurationParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesParams;
import org.eclipse.lsp4j.DidChangeWatchedFilesRegistrationOptions;
import org.eclipse.lsp4j.FileSystemWatcher;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.InitializeResult;
import org.eclipse.lsp4j.InitializedParams;
import org.eclipse.lsp4j.MessageParams;
import org.eclipse.lsp4j.MessageType;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.Registration;
import org.eclipse.lsp4j.RegistrationParams;
import org.eclipse.lsp4j.RenameOptions;
import org.eclipse.lsp4j.SemanticTokensLegend;
import org.eclipse.lsp4j.SemanticTokensWithRegistrationOptions;
import org.eclipse.lsp4j.ServerCapabilities;
import org.eclipse.lsp4j.ServerInfo;
import org.eclipse.lsp4j.TextDocumentSyncKind;
import org.eclipse.lsp4j.WorkspaceFolder;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.eclipse.lsp4j.services.WorkspaceService;
import org.mssr.dsl.ide.internal.project.BackgroundChecker;
import org.mssr.dsl.ide.internal.project.Workers;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.output.SafeFiles;

/** The language server: its life cycle, its workspace, and the diagnostics that it pushes. */
public final class MssrLanguageServer implements LanguageServer, WorkspaceService, BackgroundChecker.Listener {
    private final BackgroundChecker checker = new BackgroundChecker(this);
    private final Documents documents = new Documents(checker, file -> publish(file, List.of()));
    private final Conversions convert = new Conversions(documents::uriOf);
    private final DocumentRequests requests = new DocumentRequests(documents, convert);
    private final CompletableFuture<Integer> status = new CompletableFuture<>();
    private LanguageClient client;
    private InitializeParams setup;
    private volatile boolean isShutDown;

    private MssrLanguageServer() {}

    /** Serves until the client says to exit or goes away. Returns the exit status. */
    public static int serve(InputStream input, OutputStream output) {
        MssrLanguageServer server = new MssrLanguageServer();
        ExecutorService threads = Executors.newCachedThreadPool(Workers.named("MSSR connection"));
        Launcher<LanguageClient> launcher =
                LSPLauncher.createServerLauncher(server, input, output, threads, Function.identity());
        server.client = launcher.getRemoteProxy();
        Future<Void> listening = launcher.startListening();
        threads.submit(() -> {
            try {
                return listening.get();
            } finally {
                server.exit();
            }
        });
        // The first check then does not have to wait for this.
        threads.execute(Language::injector);
        try {
            return server.status.join();
        } finally {
            server.checker.close();
            threads.shutdownNow();
        }
    }

    @Override
    public CompletableFuture<InitializeResult> initialize(InitializeParams params) {
        setup = params;
        ServerCapabilities can = new ServerCapabilities();
        can.setTextDocumentSync(TextDocumentSyncKind.Incremental);
        can.setCompletionProvider(new CompletionOptions(false, List.of("[", "!", "?")));
        can.setHoverProvider(true);
        can.setDefinitionProvider(true);
        can.setReferencesProvider(true);
        can.setRenameProvider(new RenameOptions(true));
        can.setCodeActionProvider(true);
        can.setDocumentFormattingProvider(true);
        can.setDocumentSymbolProvider(true);
        can.setFoldingRangeProvider(true);
        can.setSemanticTokensProvider(new SemanticTokensWithRegistrationOptions(
                new SemanticTokensLegend(Conversions.LEGEND, List.of()), true));
        return CompletableFuture.completedFuture(new InitializeResult(can, new ServerInfo("mssr")));
    }

    @Override
    public void initialized(InitializedParams params) {
        boolean hasFolders = setup.getWorkspaceFolders() != null
                && !setup.getWorkspaceFolders().isEmpty();
        Stream<String> folders = hasFolders
                ? setup.getWorkspaceFolders().stream().map(WorkspaceFolder::getUri)
                : Stream.ofNullable(setup.getRootUri());
        for (Path folder :
                folders.map(Documents::pathOf).filter(Objects::nonNull).toList()) {
            try {
                documents.addFolder(folder.normalize());
            } catch (IOException unreadable) {
                client.logMessage(new MessageParams(MessageType.Warning, SafeFiles.explain(unreadable)));
            }
        }
        boolean canWatch = Optional.ofNullable(setup.getCapabilities())
                .map(all -> all.getWorkspace())
                .map(workspace -> workspace.getDidChangeWatchedFiles())
                .map(watching -> watching.getDynamicRegistration())
                .orElse(false);
        if (canWatch) {
            var sources = new DidChangeWatchedFilesRegistrationOptions(
                    List.of(new FileSystemWatcher(Either.forLeft("**/*.mssr"))));
            client.registerCapability(new RegistrationParams(
                    List.of(new Registration("sources", "workspace/didChangeWatchedFiles", sources))));
        }
    }

    @Override
    public void didChangeWatchedFiles(DidChangeWatchedFilesParams params) {
        params.getChanges().stream()
                .filter(change -> change.getUri().endsWith(".mssr"))
                .forEach(change -> documents.changedOnDisk(Documents.keyOf(change.getUri())));
    }

    @Override
    public void didChangeConfiguration(DidChangeConfigurationParams params) {
        // There are no settings.
    }

    @Override
    public void checked(URI file, FileAnalysis analysis) {
        publish(file, analysis.diagnostics());
    }

    private void publish(URI file, List<Diagnostic> problems) {
        client.publishDiagnostics(new PublishDiagnosticsParams(
                documents.uriOf(file),
                problems.stream().map(convert::diagnostic).toList()));
    }

    @Override
    public void failed(URI file, Throwable problem) {
        client.showMessage(
                new MessageParams(MessageType.Error, "MSSR could not check " + file.lastSegment() + ": " + problem));
    }

    @Override
    public CompletableFuture<Object> shutdown() {
        isShutDown = true;
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public void exit() {
        status.complete(isShutDown ? 0 : 1);
    }

    @Override
    public TextDocumentService getTextDocumentService() {
        return requests;
    }

    @Override
    public WorkspaceService getWorkspaceService() {
        return this;
    }
}
