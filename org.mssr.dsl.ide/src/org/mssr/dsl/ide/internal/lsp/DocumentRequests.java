package org.mssr.dsl.ide.internal.lsp;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.eclipse.lsp4j.CodeAction;
import org.eclipse.lsp4j.CodeActionKind;
import org.eclipse.lsp4j.CodeActionParams;
import org.eclipse.lsp4j.Command;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionList;
import org.eclipse.lsp4j.CompletionParams;
import org.eclipse.lsp4j.DefinitionParams;
import org.eclipse.lsp4j.DidChangeTextDocumentParams;
import org.eclipse.lsp4j.DidCloseTextDocumentParams;
import org.eclipse.lsp4j.DidOpenTextDocumentParams;
import org.eclipse.lsp4j.DidSaveTextDocumentParams;
import org.eclipse.lsp4j.DocumentFormattingParams;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.DocumentSymbolParams;
import org.eclipse.lsp4j.FoldingRange;
import org.eclipse.lsp4j.FoldingRangeRequestParams;
import org.eclipse.lsp4j.HoverParams;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.LocationLink;
import org.eclipse.lsp4j.PrepareRenameDefaultBehavior;
import org.eclipse.lsp4j.PrepareRenameParams;
import org.eclipse.lsp4j.PrepareRenameResult;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.ReferenceParams;
import org.eclipse.lsp4j.RenameParams;
import org.eclipse.lsp4j.SemanticTokens;
import org.eclipse.lsp4j.SemanticTokensParams;
import org.eclipse.lsp4j.SymbolInformation;
import org.eclipse.lsp4j.TextDocumentContentChangeEvent;
import org.eclipse.lsp4j.TextDocumentIdentifier;
import org.eclipse.lsp4j.TextDocumentItem;
import org.eclipse.lsp4j.TextDocumentPositionParams;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.jsonrpc.messages.Either3;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.mssr.dsl.ide.internal.features.Completion;
import org.mssr.dsl.ide.internal.features.Folding;
import org.mssr.dsl.ide.internal.features.Hover;
import org.mssr.dsl.ide.internal.features.Rename;
import org.mssr.dsl.ide.internal.features.Snippets;
import org.mssr.dsl.ide.internal.features.Symbols;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.syntax.MssrResource;

/** Answers the requests about one document with the editor features. */
final class DocumentRequests implements TextDocumentService {
    /** A feature that looks at one offset of a file. */
    @FunctionalInterface
    private interface AtOffset<T> {
        T answer(Models models, URI file, int offset);
    }

    private final Documents documents;
    private final Abilities client;
    private final Answers answers;
    private final Conversions convert;
    private final Edits edits;

    DocumentRequests(Documents documents, Abilities client, Answers answers) {
        this.documents = documents;
        this.client = client;
        this.answers = answers;
        this.convert = new Conversions(documents, client);
        this.edits = new Edits(documents, client);
    }

    @Override
    public void didOpen(DidOpenTextDocumentParams params) {
        catchUpWithDisk();
        TextDocumentItem document = params.getTextDocument();
        documents.edited(document.getUri(), document.getVersion(), document.getText());
    }

    @Override
    public void didChange(DidChangeTextDocumentParams params) {
        documents.opened(params.getTextDocument().getUri()).ifPresent(document -> {
            StringBuilder text = new StringBuilder(document.text());
            for (TextDocumentContentChangeEvent change : params.getContentChanges()) {
                Source old = new Source(document.uri(), text.toString());
                Span replaced = change.getRange() == null
                        ? new Span(old, 0, text.length())
                        : Conversions.span(old, change.getRange());
                text.replace(replaced.start(), replaced.end(), change.getText());
            }
            int version = Objects.requireNonNullElse(params.getTextDocument().getVersion(), document.version());
            documents.edited(document.uri(), version, text.toString());
        });
    }

    @Override
    public void didClose(DidCloseTextDocumentParams params) {
        documents.closed(params.getTextDocument().getUri());
    }

    @Override
    public void didSave(DidSaveTextDocumentParams params) {
        catchUpWithDisk();
    }

    private void catchUpWithDisk() {
        documents.catchUp(client.watchesFiles());
    }

    private <T> CompletableFuture<T> about(
            TextDocumentIdentifier document, BiFunction<Models, MssrResource, T> feature) {
        Answers.Subject subject = answers.subject(document);
        return answers.later(() -> subject.ask(feature));
    }

    private static <T> BiFunction<Models, MssrResource, T> at(TextDocumentPositionParams params, AtOffset<T> feature) {
        return (models, file) ->
                feature.answer(models, file.getURI(), Conversions.offset(file.source(), params.getPosition()));
    }

    @Override
    public CompletableFuture<Either<List<CompletionItem>, CompletionList>> completion(CompletionParams params) {
        return about(params.getTextDocument(), at(params, (models, file, offset) -> {
            Source source = models.file(file).source();
            Span word = new Span(source, Snippets.startAt(source.text(), offset), offset);
            Stream<Snippets.Snippet> snippets =
                    client.takesSnippets() ? Snippets.at(source.text(), offset).stream() : Stream.empty();
            return Either.forLeft(Stream.concat(
                            Completion.at(models, file, offset).stream()
                                    .map(proposal -> Conversions.item(proposal, source, offset)),
                            snippets.filter(snippet -> snippet.name().startsWith(word.text()))
                                    .map(snippet -> Conversions.item(snippet, word)))
                    .toList());
        }));
    }

    @Override
    public CompletableFuture<org.eclipse.lsp4j.Hover> hover(HoverParams params) {
        return about(
                params.getTextDocument(),
                at(params, Hover::at).andThen(hover -> hover.map(convert::hover).orElse(null)));
    }

    @Override
    public CompletableFuture<Either<List<? extends Location>, List<? extends LocationLink>>> definition(
            DefinitionParams params) {
        Answers.Subject subject = answers.subject(params.getTextDocument());
        return answers.later(() -> {
            catchUpWithDisk();
            return subject.ask(at(
                    params,
                    (models, file, offset) -> Either.forLeft(new Symbols(models)
                                    .at(file, offset)
                                    .map(found ->
                                            convert.location(found.symbol().declaration()))
                                    .stream()
                                    .toList())));
        });
    }

    @Override
    public CompletableFuture<List<? extends Location>> references(ReferenceParams params) {
        boolean withDeclaration =
                params.getContext() == null || params.getContext().isIncludeDeclaration();
        Answers.Subject subject = answers.subject(params.getTextDocument());
        return answers.later(() -> {
            catchUpWithDisk();
            return subject.askEach(at(params, (models, file, offset) -> new Symbols(models).referencesAt(file, offset)))
                    .flatMap(places -> places.stream().skip(withDeclaration ? 0 : 1))
                    .map(convert::location)
                    .distinct()
                    .toList();
        });
    }

    @Override
    public CompletableFuture<Either3<Range, PrepareRenameResult, PrepareRenameDefaultBehavior>> prepareRename(
            PrepareRenameParams params) {
        return about(
                params.getTextDocument(),
                at(params, Rename::target).andThen(name -> Either3.forFirst(Conversions.range(name.span()))));
    }

    @Override
    public CompletableFuture<WorkspaceEdit> rename(RenameParams params) {
        Answers.Subject subject = answers.subject(params.getTextDocument());
        String name = params.getNewName();
        return answers.later(() -> {
            // Even a client that watches files tells of a change only after a while.
            documents.rescan();
            return subject.edit(at(
                    params,
                    (models, file, offset) -> edits.replacing(Rename.places(models, file, offset, name), name)));
        });
    }

    @Override
    public CompletableFuture<List<Either<Command, CodeAction>>> codeAction(CodeActionParams params) {
        List<String> only =
                params.getContext() == null ? null : params.getContext().getOnly();
        boolean isWanted =
                only == null || only.contains(CodeActionKind.QuickFix) || only.contains(CodeActionKind.Empty);
        if (!isWanted || !client.takesCodeActions() && !client.appliesEdits()) {
            return CompletableFuture.completedFuture(List.of());
        }
        Answers.Subject subject = answers.subject(params.getTextDocument());
        return answers.later(() -> subject.edit((models, file) -> edits.actions(models, file, params.getRange())));
    }

    @Override
    public CompletableFuture<List<? extends TextEdit>> formatting(DocumentFormattingParams params) {
        Answers.Subject subject = answers.subject(params.getTextDocument());
        return answers.later(() -> subject.edit((models, file) -> edits.format(file)));
    }

    @Override
    public CompletableFuture<List<Either<SymbolInformation, DocumentSymbol>>> documentSymbol(
            DocumentSymbolParams params) {
        return about(params.getTextDocument(), (models, file) -> convert.documentSymbols(file));
    }

    @Override
    public CompletableFuture<List<FoldingRange>> foldingRange(FoldingRangeRequestParams params) {
        // A block's last line stays visible, since it may go on with `else`.
        return about(
                params.getTextDocument(),
                (models, file) -> Folding.of(file.source()).stream()
                        .map(span -> new FoldingRange(
                                span.line() - 1,
                                file.source().line(span.end()) - (span.text().startsWith("{") ? 2 : 1)))
                        .filter(range -> range.getEndLine() > range.getStartLine())
                        .limit(client.mostFolds())
                        .toList());
    }

    @Override
    public CompletableFuture<SemanticTokens> semanticTokensFull(SemanticTokensParams params) {
        return about(
                params.getTextDocument(), (models, file) -> new SemanticTokens(convert.semanticTokens(file.source())));
    }
}
