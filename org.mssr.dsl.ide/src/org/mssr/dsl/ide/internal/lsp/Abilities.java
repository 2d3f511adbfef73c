package org.mssr.dsl.ide.internal.lsp;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.lsp4j.ClientCapabilities;
import org.eclipse.lsp4j.MarkupKind;
import org.eclipse.lsp4j.SymbolKind;
import org.eclipse.lsp4j.SymbolKindCapabilities;
import org.eclipse.lsp4j.TextDocumentClientCapabilities;
import org.eclipse.lsp4j.WorkspaceClientCapabilities;

/** What the client has declared that it understands. What it has left out, it does not. */
final class Abilities {
    private volatile Optional<ClientCapabilities> declared = Optional.empty();

    void declare(ClientCapabilities capabilities) {
        declared = Optional.ofNullable(capabilities);
    }

    private <T> Optional<T> document(Function<TextDocumentClientCapabilities, T> part) {
        return declared.map(ClientCapabilities::getTextDocument).map(part);
    }

    private <T> Optional<T> workspace(Function<WorkspaceClientCapabilities, T> part) {
        return declared.map(ClientCapabilities::getWorkspace).map(part);
    }

    boolean prefersMarkdown() {
        return document(all -> all.getHover())
                .map(hover -> hover.getContentFormat())
                .flatMap(formats -> formats.stream().findFirst())
                .filter(MarkupKind.MARKDOWN::equals)
                .isPresent();
    }

    boolean takesSnippets() {
        return document(all -> all.getCompletion())
                .map(completion -> completion.getCompletionItem())
                .map(item -> item.getSnippetSupport())
                .orElse(false);
    }

    boolean takesRelatedPlaces() {
        return document(all -> all.getPublishDiagnostics())
                .map(diagnostics -> diagnostics.getRelatedInformation())
                .orElse(false);
    }

    boolean takesCodeActions() {
        return document(all -> all.getCodeAction())
                .map(action -> action.getCodeActionLiteralSupport())
                .isPresent();
    }

    /** The way to a quick fix for a client that takes only commands. */
    boolean appliesEdits() {
        return workspace(all -> all.getApplyEdit()).orElse(false);
    }

    boolean takesVersionedEdits() {
        return workspace(all -> all.getWorkspaceEdit())
                .map(edit -> edit.getDocumentChanges())
                .orElse(false);
    }

    boolean preparesRename() {
        return document(all -> all.getRename())
                .map(rename -> rename.getPrepareSupport())
                .orElse(false);
    }

    boolean takesSymbolTrees() {
        return document(all -> all.getDocumentSymbol())
                .map(symbols -> symbols.getHierarchicalDocumentSymbolSupport())
                .orElse(false);
    }

    /** Beyond those of the protocol's first version, which every client knows. */
    List<SymbolKind> documentSymbolKinds() {
        return kindsOf(document(all -> all.getDocumentSymbol()).map(symbols -> symbols.getSymbolKind()));
    }

    List<SymbolKind> workspaceSymbolKinds() {
        return kindsOf(workspace(all -> all.getSymbol()).map(symbols -> symbols.getSymbolKind()));
    }

    private static List<SymbolKind> kindsOf(Optional<SymbolKindCapabilities> kinds) {
        return kinds.map(SymbolKindCapabilities::getValueSet).orElse(List.of());
    }

    List<String> tokenTypes() {
        return document(all -> all.getSemanticTokens())
                .map(tokens -> tokens.getTokenTypes())
                .orElse(List.of());
    }

    int mostFolds() {
        return document(all -> all.getFoldingRange())
                .map(folding -> folding.getRangeLimit())
                .filter(limit -> limit >= 0)
                .orElse(Integer.MAX_VALUE);
    }

    boolean watchesFiles() {
        return workspace(all -> all.getDidChangeWatchedFiles())
                .map(watching -> watching.getDynamicRegistration())
                .orElse(false);
    }
}
