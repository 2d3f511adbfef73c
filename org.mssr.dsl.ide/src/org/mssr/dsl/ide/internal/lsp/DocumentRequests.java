package org.mssr.dsl.ide.internal.lsp;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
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
import org.eclipse.lsp4j.MarkupContent;
import org.eclipse.lsp4j.MarkupKind;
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
import org.eclipse.lsp4j.TextDocumentPositionParams;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.eclipse.lsp4j.jsonrpc.messages.Either3;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.services.TextDocumentService;
import org.mssr.dsl.ide.internal.features.Completion;
import org.mssr.dsl.ide.internal.features.Folding;
import org.mssr.dsl.ide.internal.features.Formatter;
import org.mssr.dsl.ide.internal.features.Hover;
import org.mssr.dsl.ide.internal.features.Outline;
import org.mssr.dsl.ide.internal.features.QuickFixes;
import org.mssr.dsl.ide.internal.features.Rename;
import org.mssr.dsl.ide.internal.features.Symbols;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.ide.internal.project.Project;
import org.mssr.dsl.ide.internal.project.Workers;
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
    private final Conversions convert;
    private final Executor worker = Executors.newSingleThreadExecutor(Workers.named("MSSR requests"));

    DocumentRequests(Documents documents, Conversions convert) {
        this.documents = documents;
        this.convert = convert;
    }

    @Override
    public void didOpen(DidOpenTextDocumentParams params) {
        documents.edited(
                params.getTextDocument().getUri(), params.getTextDocument().getText());
    }

    @Override
    public void didChange(DidChangeTextDocumentParams params) {
        String uri = params.getTextDocument().getUri();
        String text = Objects.requireNonNullElse(
                documents.projectOf(Documents.keyOf(uri)).text(Documents.keyOf(uri)), "");
        for (TextDocumentContentChangeEvent change : params.getContentChanges()) {
            Range range = change.getRange();
            Source old = range == null ? null : new Source(uri, text);
            text = old == null
                    ? change.getText()
                    : text.substring(0, Conversions.offset(old, range.getStart()))
                            + change.getText()
                            + text.substring(Conversions.offset(old, range.getEnd()));
        }
        documents.edited(uri, text);
    }

    @Override
    public void didClose(DidCloseTextDocumentParams params) {
        documents.closed(params.getTextDocument().getUri());
    }

    @Override
    public void didSave(DidSaveTextDocumentParams params) {
        // The text is known already.
    }

    private <T> CompletableFuture<T> about(
            TextDocumentIdentifier document, BiFunction<Models, MssrResource, T> feature) {
        URI file = Documents.keyOf(document.getUri());
        Project project = documents.projectOf(file);
        return CompletableFuture.supplyAsync(
                () -> {
                    try {
                        return project.text(file) == null
                                ? null
                                : project.read(models -> feature.apply(models, models.file(file)));
                    } catch (CancellationException outdated) {
                        throw new ResponseErrorException(
                                new ResponseError(ResponseErrorCode.ContentModified, "The text has changed.", null));
                    } catch (Rename.Refusal refusal) {
                        throw new ResponseErrorException(
                                new ResponseError(ResponseErrorCode.RequestFailed, refusal.getMessage(), null));
                    }
                },
                worker);
    }

    private <T> CompletableFuture<T> at(TextDocumentPositionParams params, AtOffset<T> feature) {
        return about(
                params.getTextDocument(),
                (models, file) ->
                        feature.answer(models, file.getURI(), Conversions.offset(file.source(), params.getPosition())));
    }

    @Override
    public CompletableFuture<Either<List<CompletionItem>, CompletionList>> completion(CompletionParams params) {
        return at(params, (models, file, offset) -> {
            Source source = models.file(file).source();
            return Either.forLeft(Completion.at(models, file, offset).stream()
                    .map(proposal -> {
                        CompletionItem item = new CompletionItem(proposal.text());
                        item.setKind(Conversions.kind(proposal));
                        item.setDetail(proposal.detail());
                        item.setTextEdit(
                                Either.forLeft(edit(new Span(source, proposal.start(), offset), proposal.text())));
                        return item;
                    })
                    .toList());
        });
    }

    @Override
    public CompletableFuture<org.eclipse.lsp4j.Hover> hover(HoverParams params) {
        return at(
                params,
                (models, file, offset) -> Hover.at(models, file, offset)
                        .map(hover -> new org.eclipse.lsp4j.Hover(
                                new MarkupContent(MarkupKind.MARKDOWN, hover.markdown()),
                                Conversions.range(hover.span())))
                        .orElse(null));
    }

    @Override
    public CompletableFuture<Either<List<? extends Location>, List<? extends LocationLink>>> definition(
            DefinitionParams params) {
        return at(
                params,
                (models, file, offset) -> Either.forLeft(new Symbols(models)
                                .at(file, offset)
                                .map(found -> convert.location(found.symbol().declaration()))
                                .stream()
                                .toList()));
    }

    @Override
    public CompletableFuture<List<? extends Location>> references(ReferenceParams params) {
        boolean withDeclaration =
                params.getContext() == null || params.getContext().isIncludeDeclaration();
        return at(
                params,
                (models, file, offset) -> new Symbols(models)
                        .referencesAt(file, offset).stream()
                                .skip(withDeclaration ? 0 : 1)
                                .map(convert::location)
                                .toList());
    }

    @Override
    public CompletableFuture<Either3<Range, PrepareRenameResult, PrepareRenameDefaultBehavior>> prepareRename(
            PrepareRenameParams params) {
        return at(
                params,
                (models, file, offset) -> Either3.forFirst(
                        Conversions.range(Rename.target(models, file, offset).span())));
    }

    @Override
    public CompletableFuture<WorkspaceEdit> rename(RenameParams params) {
        return at(
                params,
                (models, file, offset) ->
                        edits(Rename.places(models, file, offset, params.getNewName()), params.getNewName()));
    }

    @Override
    public CompletableFuture<List<Either<Command, CodeAction>>> codeAction(CodeActionParams params) {
        return about(params.getTextDocument(), (models, file) -> {
            int start = Conversions.offset(file.source(), params.getRange().getStart());
            int end = Conversions.offset(file.source(), params.getRange().getEnd());
            return QuickFixes.in(models, file.getURI(), start, end).stream()
                    .map(offer -> {
                        CodeAction action = new CodeAction(offer.fix().title());
                        action.setKind(CodeActionKind.QuickFix);
                        action.setDiagnostics(Stream.ofNullable(offer.problem())
                                .map(convert::diagnostic)
                                .toList());
                        action.setEdit(
                                edits(List.of(offer.fix().span()), offer.fix().replacement()));
                        return Either.<Command, CodeAction>forRight(action);
                    })
                    .toList();
        });
    }

    @Override
    public CompletableFuture<List<? extends TextEdit>> formatting(DocumentFormattingParams params) {
        return about(
                params.getTextDocument(),
                (models, file) -> Formatter.format(file)
                        .filter(text -> !text.equals(file.source().text()))
                        .map(text -> edit(
                                new Span(file.source(), 0, file.source().text().length()), text))
                        .stream()
                        .toList());
    }

    @Override
    public CompletableFuture<List<Either<SymbolInformation, DocumentSymbol>>> documentSymbol(
            DocumentSymbolParams params) {
        return about(
                params.getTextDocument(),
                (models, file) -> Outline.of(file).stream()
                        .map(entry -> Either.<SymbolInformation, DocumentSymbol>forRight(Conversions.symbol(entry)))
                        .toList());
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
                        .toList());
    }

    @Override
    public CompletableFuture<SemanticTokens> semanticTokensFull(SemanticTokensParams params) {
        return about(
                params.getTextDocument(),
                (models, file) -> new SemanticTokens(Conversions.semanticTokens(file.source())));
    }

    private WorkspaceEdit edits(List<Span> places, String text) {
        return new WorkspaceEdit(places.stream()
                .collect(Collectors.groupingBy(
                        place -> convert.uri(place.source()),
                        Collectors.mapping(place -> edit(place, text), Collectors.toList()))));
    }

    private static TextEdit edit(Span span, String text) {
        return new TextEdit(Conversions.range(span), text);
    }
}
