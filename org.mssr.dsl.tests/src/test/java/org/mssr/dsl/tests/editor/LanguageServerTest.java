package org.mssr.dsl.tests.editor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import org.eclipse.lsp4j.ClientCapabilities;
import org.eclipse.lsp4j.CodeActionContext;
import org.eclipse.lsp4j.CodeActionParams;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.Diagnostic;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DocumentFormattingParams;
import org.eclipse.lsp4j.DocumentSymbolParams;
import org.eclipse.lsp4j.FoldingRangeRequestParams;
import org.eclipse.lsp4j.FormattingOptions;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.InitializedParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.MessageActionItem;
import org.eclipse.lsp4j.MessageParams;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.ReferenceContext;
import org.eclipse.lsp4j.ReferenceParams;
import org.eclipse.lsp4j.RenameParams;
import org.eclipse.lsp4j.SemanticTokensParams;
import org.eclipse.lsp4j.ShowMessageRequestParams;
import org.eclipse.lsp4j.TextDocumentContentChangeEvent;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.VersionedTextDocumentIdentifier;
import org.eclipse.lsp4j.WorkspaceFolder;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.jsonrpc.json.MessageJsonHandler;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.cli.internal.Main;
import org.mssr.dsl.tests.support.Cli;

/** Talks to {@code mssr lsp} in a process of its own. */
class LanguageServerTest implements LanguageClient {
    private static final String TEXT = """
            import shop.*;
            import std.sync.*;
            process Buy(c: Shop[Buyer]) {
              Start(c);
              c[Seller] ! qiut;
            }
            system  M { new m: Mutex<1>; par { MutexServer<1>(m[Server], 0); } }
            """;

    private static final String CAPABILITIES = """
            {"textDocument": {
              "hover": {"contentFormat": ["markdown"]},
              "publishDiagnostics": {"relatedInformation": true},
              "documentSymbol": {"hierarchicalDocumentSymbolSupport": true},
              "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
              "semanticTokens": {"tokenTypes": ["keyword"], "tokenModifiers": [], "formats": ["relative"], "requests": {}}}}
            """;

    private final Map<String, List<Diagnostic>> latest = new ConcurrentHashMap<>();
    private Process process;
    private LanguageServer server;
    private TextDocumentService documents;
    private TextDocumentIdentifier open;
    private String library;

    @BeforeEach
    void start(@TempDir Path temporary) throws Exception {
        Path folder = temporary.resolve("my project");
        library = Cli.write(folder, "lib/shop.mssr", Editing.SHOP).toUri().toString();
        open = new TextDocumentIdentifier(folder.resolve("unsaved.mssr").toUri().toString());
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        process = new ProcessBuilder(java, "-cp", System.getProperty("java.class.path"), Main.class.getName(), "lsp")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        Launcher<LanguageServer> launcher =
                LSPLauncher.createClientLauncher(this, process.getInputStream(), process.getOutputStream());
        launcher.startListening();
        server = launcher.getRemoteProxy();
        documents = server.getTextDocumentService();
        InitializeParams setup = new InitializeParams();
        setup.setCapabilities(
                new MessageJsonHandler(Map.of()).getGson().fromJson(CAPABILITIES, ClientCapabilities.class));
        setup.setWorkspaceFolders(List.of(new WorkspaceFolder(folder.toUri().toString(), "project")));
        server.initialize(setup).get();
        server.initialized(new InitializedParams());
        documents.didOpen(new DidOpenTextDocumentParams(new TextDocumentItem(open.getUri(), "mssr", 1, TEXT)));
        awaitCodes("protocol-violation");
    }

    @AfterEach
    void stop() throws Exception {
        try {
            server.shutdown().get();
            server.exit();
            assertThat(process.waitFor()).isZero();
        } finally {
            process.destroyForcibly();
        }
    }

    private void awaitCodes(String... codes) throws InterruptedException {
        while (!latest.containsKey(open.getUri())
                || !latest.get(open.getUri()).stream()
                        .map(problem -> problem.getCode().getLeft())
                        .toList()
                        .equals(List.of(codes))) {
            Thread.sleep(10);
        }
    }

    private void type(Range range, String text) {
        documents.didChange(new DidChangeTextDocumentParams(
                new VersionedTextDocumentIdentifier(open.getUri(), 2),
                List.of(new TextDocumentContentChangeEvent(range, text))));
    }

    @Test
    void diagnosticsFollowUnsavedTextInThisAndOtherFiles() throws Exception {
        type(new Range(new Position(4, 14), new Position(4, 18)), "ok");
        awaitCodes();
        documents.didOpen(new DidOpenTextDocumentParams(
                new TextDocumentItem(library, "mssr", 1, Editing.SHOP.replace(": ok;", ": ok(int);"))));
        awaitCodes("payload-type");
        documents.didClose(new DidCloseTextDocumentParams(new TextDocumentIdentifier(library)));
        awaitCodes();
        type(null, "system M { new s; par { s[A][B] ! x;\n s[B][A] ! y; } }");
        awaitCodes("deadlock");
        assertThat(latest.get(open.getUri()).get(0).getRelatedInformation())
                .singleElement()
                .satisfies(other ->
                        assertThat(other.getLocation().getRange().getStart()).isEqualTo(new Position(1, 1)));
    }

    @Test
    void knowsOpenSizesAndMessagesWithASet() throws Exception {
        type(null, """
                const N = 2..*;
                protocol P { roles H, M[1..N]; M[1..N] -> H: ready; }
                process Q(c: P[H]) { c[M[1..N]] ? raedy; }
                """);
        Position label = new Position(2, 34);
        assertThat(documents.completion(new CompletionParams(open, label)).get().getLeft())
                .extracting(CompletionItem::getLabel)
                .containsExactly("ready");
        assertThat(documents
                        .hover(new HoverParams(open, new Position(0, 6)))
                        .get()
                        .getContents()
                        .getRight()
                        .getValue())
                .contains("every size from 2");
        type(new Range(label, new Position(2, 39)), "ready");
        awaitCodes();
    }

    @Test
    void answersEveryRequest() throws Exception {
        Position label = new Position(4, 14);
        Position seller = new Position(4, 5);
        assertThat(documents.completion(new CompletionParams(open, label)).get().getLeft())
                .extracting(CompletionItem::getLabel)
                .containsExactly("ok", "quit");
        assertThat(documents
                        .hover(new HoverParams(open, new Position(4, 2)))
                        .get()
                        .getContents()
                        .getRight()
                        .getValue())
                .contains("Seller ! quit");
        assertThat(documents
                        .codeAction(
                                new CodeActionParams(open, new Range(label, label), new CodeActionContext(List.of())))
                        .get())
                .extracting(action -> action.getRight().getTitle())
                .containsExactly("Change to 'quit'");
        assertThat(documents
                        .references(new ReferenceParams(open, new Position(3, 3), new ReferenceContext(true)))
                        .get())
                .extracting(Location::getUri)
                .containsExactly(library, open.getUri());
        assertThat(documents
                        .rename(new RenameParams(open, seller, "Vendor"))
                        .get()
                        .getChanges())
                .containsOnlyKeys(library, open.getUri());
        assertThatThrownBy(documents.rename(new RenameParams(open, seller, "Buyer"))::get)
                .hasMessageContaining("would cause an error");
        Location mutex = documents
                .definition(new DefinitionParams(open, new Position(6, 20)))
                .get()
                .getLeft()
                .get(0);
        assertThat(Files.readAllLines(Path.of(java.net.URI.create(mutex.getUri())))
                        .get(mutex.getRange().getStart().getLine()))
                .startsWith("protocol Mutex");
        assertThat(documents.documentSymbol(new DocumentSymbolParams(open)).get())
                .extracting(symbol -> symbol.getRight().getName())
                .containsExactly("Buy", "M");
        assertThat(documents.foldingRange(new FoldingRangeRequestParams(open)).get())
                .extracting(range -> range.getStartLine() + "-" + range.getEndLine())
                .containsExactly("2-4");
        assertThat(documents
                        .semanticTokensFull(new SemanticTokensParams(open))
                        .get()
                        .getData())
                .startsWith(0, 0, 6, 0, 0, 1, 0, 6, 0, 0);
        assertThat(documents
                        .formatting(new DocumentFormattingParams(open, new FormattingOptions(2, true)))
                        .get()
                        .get(0)
                        .getNewText())
                .isEqualTo(TEXT.replace("  M", " M"));
    }

    @Override
    public void publishDiagnostics(PublishDiagnosticsParams params) {
        latest.put(params.getUri(), params.getDiagnostics());
    }

    @Override
    public void telemetryEvent(Object event) {}

    @Override
    public void showMessage(MessageParams message) {}

    @Override
    public CompletableFuture<MessageActionItem> showMessageRequest(ShowMessageRequestParams request) {
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public void logMessage(MessageParams message) {}
}
