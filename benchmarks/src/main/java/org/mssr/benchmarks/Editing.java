package org.mssr.benchmarks;

import com.google.common.math.Quantiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Function;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.InitializeParams;
import org.eclipse.lsp4j.MessageActionItem;
import org.eclipse.lsp4j.MessageParams;
import org.eclipse.lsp4j.PublishDiagnosticsParams;
import org.eclipse.lsp4j.ShowMessageRequestParams;
import org.eclipse.lsp4j.TextDocumentContentChangeEvent;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.VersionedTextDocumentIdentifier;
import org.eclipse.lsp4j.jsonrpc.Launcher;
import org.eclipse.lsp4j.launch.LSPLauncher;
import org.eclipse.lsp4j.services.LanguageClient;
import org.eclipse.lsp4j.services.LanguageServer;

/** The time from an edit to its diagnostics, as a client of {@code mssr lsp} sees it. */
final class Editing implements LanguageClient {
    private static final int WARM_UP = 60;
    private static final int EDITS = 100;

    private final BlockingQueue<PublishDiagnosticsParams> published = new LinkedBlockingQueue<>();

    private Editing() {}

    static void run() throws IOException, InterruptedException, ExecutionException {
        String satellite = Files.readString(Path.of("examples/src/main/mssr/satellite.mssr"))
                .replaceFirst("package .*\n", "");
        StringBuilder large = new StringBuilder();
        for (int copy = 0; large.toString().lines().count() < 1000; copy++) {
            large.append(satellite.replaceAll("\\b(Satellite|Control|Operate|Measure|Main)\\b", "$1" + copy));
        }
        Process process = new ProcessBuilder(Run.MSSR, "lsp")
                .redirectError(ProcessBuilder.Redirect.INHERIT)
                .start();
        ExecutorService threads = Executors.newCachedThreadPool();
        try {
            Editing client = new Editing();
            Launcher<LanguageServer> launcher = LSPLauncher.createClientLauncher(
                    client, process.getInputStream(), process.getOutputStream(), threads, Function.identity());
            launcher.startListening();
            LanguageServer server = launcher.getRemoteProxy();
            server.initialize(new InitializeParams()).get();
            List<Double> misspelt = client.latencies(server, "untitled:a.mssr", large.toString(), "! tik;");
            List<Double> halfTyped = client.latencies(server, "untitled:b.mssr", large.toString(), "! ");
            double baseline = Report.median(client.latencies(server, "untitled:c.mssr", satellite, "! tik;"));
            report("a wrong label", misspelt, baseline);
            report("a half-typed statement", halfTyped, baseline);
            server.shutdown().get();
            server.exit();
            process.waitFor();
        } finally {
            process.destroy();
            threads.shutdownNow();
        }
    }

    private static void report(String edit, List<Double> millis, double baseline) {
        double slow = Quantiles.percentiles().index(95).compute(millis);
        Report.row(
                "Edit to diagnostics in 1,000 lines, " + edit + " (95th percentile " + Report.number(slow) + " ms)",
                "ms",
                Report.median(millis),
                "the satellite alone",
                baseline,
                "100 ms at most",
                slow <= 100);
    }

    /** Breaks the text and mends it in turn. */
    private List<Double> latencies(LanguageServer server, String uri, String text, String mistake)
            throws InterruptedException {
        server.getTextDocumentService()
                .didOpen(new DidOpenTextDocumentParams(new TextDocumentItem(uri, "mssr", 0, text)));
        published.take();
        List<Double> millis = new ArrayList<>();
        for (int edit = 1; edit <= WARM_UP + EDITS; edit++) {
            boolean isBroken = edit % 2 == 1;
            String edited = isBroken ? text.replaceFirst("! tick;", mistake) : text;
            long start = System.nanoTime();
            server.getTextDocumentService()
                    .didChange(new DidChangeTextDocumentParams(
                            new VersionedTextDocumentIdentifier(uri, edit),
                            List.of(new TextDocumentContentChangeEvent(edited))));
            PublishDiagnosticsParams answer = published.take();
            while (!answer.getUri().equals(uri) || answer.getDiagnostics().isEmpty() == isBroken) {
                answer = published.take();
            }
            millis.add((System.nanoTime() - start) / 1e6);
        }
        return millis.subList(WARM_UP, millis.size());
    }

    @Override
    public void publishDiagnostics(PublishDiagnosticsParams diagnostics) {
        published.add(diagnostics);
    }

    @Override
    public void showMessage(MessageParams message) {
        System.err.println(message.getMessage());
    }

    @Override
    public void logMessage(MessageParams message) {
        showMessage(message);
    }

    @Override
    public CompletableFuture<MessageActionItem> showMessageRequest(ShowMessageRequestParams request) {
        return CompletableFuture.completedFuture(null);
    }

    @Override
    public void telemetryEvent(Object event) {
        // The server sends none.
    }
}
