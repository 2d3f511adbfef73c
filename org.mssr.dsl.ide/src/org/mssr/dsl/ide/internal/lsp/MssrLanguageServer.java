package org.mssr.dsl.ide.internal.lsp;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.eclipse.lsp4j.CompletionOptions;
import org.eclipse.lsp4j.DidChangeWatchedFilesRegistrationOptions;
import org.eclipse.lsp4j.ExecuteCommandOptions;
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
import org.eclipse.lsp4j.SetTraceParams;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextDocumentPositionParams;
import org.eclipse.lsp4j.TextDocumentSyncKind;
import org.eclipse.lsp4j.TextDocumentSyncOptions;
import org.eclipse.lsp4j.WatchKind;
import org.eclipse.lsp4j.WorkspaceFolder;
import org.eclipse.lsp4j.WorkspaceFoldersOptions;
import org.eclipse.lsp4j.WorkspaceServerCapabilities;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.jsonrpc.services.JsonRequest;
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

/** The language server: how it starts and stops, what it offers, and the diagnostics that it pushes. */
public final class MssrLanguageServer implements LanguageServer, BackgroundChecker.Listener {
    private final Lifecycle lifecycle = new Lifecycle();
    private final Abilities abilities = new Abilities();
    private final BackgroundChecker checker = new BackgroundChecker(this);
    private final Documents documents = new Documents(checker, file -> publish(file, List.of()), this::warn);
    private final Conversions convert = new Conversions(documents, abilities);
    private final Answers answers = new Answers(documents, "MSSR requests");
    private final DocumentRequests documentRequests = new DocumentRequests(documents, abilities, answers);
    private final WorkspaceRequests workspaceRequests =
            new WorkspaceRequests(documents, abilities, answers, () -> this.client);
    private final Drawings drawings = new Drawings(documents, convert);
    private final Set<String> warnings = ConcurrentHashMap.newKeySet();
    private final CompletableFuture<Integer> status = new CompletableFuture<>();
    private LanguageClient client;
    private InitializeParams setup;

    private MssrLanguageServer() {}

    /** Serves until the client says to exit or goes away. Returns the exit status. */
    public static int serve(InputStream input, OutputStream output) {
        MssrLanguageServer server = new MssrLanguageServer();
        ExecutorService threads = Executors.newCachedThreadPool(Workers.named("MSSR connection"));
        Launcher<LanguageClient> launcher = new LSPLauncher.Builder<LanguageClient>()
                .setLocalService(server)
                .setRemoteInterface(LanguageClient.class)
                .setInput(input)
                .setOutput(output)
                .setExecutorService(threads)
                .wrapMessages(server.lifecycle::guard)
                .setExceptionHandler(Lifecycle::explain)
                .create();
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
        abilities.declare(params.getCapabilities());
        InitializeResult result = new InitializeResult(capabilities(), new ServerInfo("mssr"));
        lifecycle.start();
        return CompletableFuture.completedFuture(result);
    }

    private ServerCapabilities capabilities() {
        TextDocumentSyncOptions sync = new TextDocumentSyncOptions();
        sync.setOpenClose(true);
        sync.setChange(TextDocumentSyncKind.Incremental);
        sync.setSave(true);
        WorkspaceFoldersOptions folders = new WorkspaceFoldersOptions();
        folders.setSupported(true);
        folders.setChangeNotifications(true);
        ServerCapabilities can = new ServerCapabilities();
        can.setTextDocumentSync(sync);
        can.setWorkspace(new WorkspaceServerCapabilities(folders));
        can.setCompletionProvider(new CompletionOptions(false, List.of("[", "!", "?")));
        can.setHoverProvider(true);
        can.setDefinitionProvider(true);
        can.setReferencesProvider(true);
        can.setRenameProvider(
                abilities.preparesRename() ? Either.forRight(new RenameOptions(true)) : Either.forLeft(true));
        can.setCodeActionProvider(abilities.takesCodeActions() || abilities.appliesEdits());
        if (!abilities.takesCodeActions() && abilities.appliesEdits()) {
            can.setExecuteCommandProvider(new ExecuteCommandOptions(List.of(Edits.APPLY_FIX)));
        }
        can.setDocumentFormattingProvider(true);
        can.setDocumentSymbolProvider(true);
        can.setWorkspaceSymbolProvider(true);
        can.setFoldingRangeProvider(true);
        if (!convert.legend().isEmpty()) {
            can.setSemanticTokensProvider(new SemanticTokensWithRegistrationOptions(
                    new SemanticTokensLegend(convert.legend(), List.of()), true));
        }
        return can;
    }

    @Override
    public void initialized(InitializedParams params) {
        boolean hasFolders = setup.getWorkspaceFolders() != null
                && !setup.getWorkspaceFolders().isEmpty();
        Stream<String> folders = hasFolders
                ? setup.getWorkspaceFolders().stream().map(WorkspaceFolder::getUri)
                : Stream.ofNullable(setup.getRootUri());
        workspaceRequests.configure(setup.getInitializationOptions());
        documents.changeFolders(folders.toList(), List.of());
        if (abilities.watchesFiles()) {
            // A folder that comes or goes is told of by its own name, and not by those of its files.
            var watchers = new DidChangeWatchedFilesRegistrationOptions(List.of(
                    new FileSystemWatcher(Either.forLeft("**/*.mssr")),
                    new FileSystemWatcher(Either.forLeft("**/*.jar"), WatchKind.Change),
                    new FileSystemWatcher(Either.forLeft("**/*"), WatchKind.Create | WatchKind.Delete)));
            client.registerCapability(new RegistrationParams(
                    List.of(new Registration("sources", "workspace/didChangeWatchedFiles", watchers))));
        }
    }

    @Override
    public void checked(URI file, FileAnalysis analysis) {
        documents.ifCurrent(file, analysis.source().text(), version -> publish(file, analysis.diagnostics()));
    }

    private void publish(URI file, List<Diagnostic> problems) {
        client.publishDiagnostics(new PublishDiagnosticsParams(
                documents.uriOf(file),
                problems.stream().map(convert::diagnostic).toList()));
    }

    /** Once, although each search of the workspace meets it. */
    private void warn(IOException unreadable) {
        String text = SafeFiles.explain(unreadable);
        if (warnings.add(text)) {
            client.logMessage(new MessageParams(MessageType.Warning, text));
        }
    }

    @Override
    public void failed(URI file, Throwable problem) {
        client.showMessage(
                new MessageParams(MessageType.Error, "MSSR could not check " + file.lastSegment() + ": " + problem));
    }

    @Override
    public void setTrace(SetTraceParams params) {
        // The server writes no trace.
    }

    @Override
    public CompletableFuture<Object> shutdown() {
        lifecycle.shutDown();
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public void exit() {
        status.complete(lifecycle.isShutDown() ? 0 : 1);
    }

    @Override
    public TextDocumentService getTextDocumentService() {
        return documentRequests;
    }

    @Override
    public WorkspaceService getWorkspaceService() {
        return workspaceRequests;
    }

    /** The diagram for a position, or null. */
    @JsonRequest("mssr/diagram")
    public CompletableFuture<Drawings.Drawing> diagram(TextDocumentPositionParams params) {
        return drawings.at(params);
    }

    /** What a command line has to be given to see what the editor sees. */
    @JsonRequest("mssr/sources")
    public CompletableFuture<WorkspaceRequests.Sources> sources(TextDocumentIdentifier document) {
        return answers.later(() -> workspaceRequests.sourcesOf(document));
    }
}
