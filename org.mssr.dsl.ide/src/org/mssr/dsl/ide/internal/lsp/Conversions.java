package org.mssr.dsl.ide.internal.lsp;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.eclipse.lsp4j.CompletionItem;
import org.eclipse.lsp4j.CompletionItemKind;
import org.eclipse.lsp4j.DiagnosticRelatedInformation;
import org.eclipse.lsp4j.DiagnosticSeverity;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.InsertTextFormat;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.MarkupContent;
import org.eclipse.lsp4j.MarkupKind;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.SymbolInformation;
import org.eclipse.lsp4j.SymbolKind;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.mssr.dsl.ide.internal.features.Completion;
import org.mssr.dsl.ide.internal.features.Highlighting;
import org.mssr.dsl.ide.internal.features.Hover;
import org.mssr.dsl.ide.internal.features.Outline;
import org.mssr.dsl.ide.internal.features.Snippets;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.TextReport;
import org.mssr.dsl.internal.syntax.MssrResource;

/** Turns the editor features' values into those of the protocol. Its columns count UTF-16 units from 0. */
final class Conversions {
    /** For each {@link Highlighting.Style}, in order. */
    private static final List<String> TOKEN_TYPES =
            List.of("keyword", "comment", "comment", "string", "number", "class", "method");

    private final Documents documents;
    private final Abilities client;

    Conversions(Documents documents, Abilities client) {
        this.documents = documents;
        this.client = client;
    }

    /** A position beyond its line or the file stands for the end of it. */
    static int offset(Source source, Position position) {
        int lastLine = source.line(source.text().length());
        int line = Math.max(0, position.getLine()) + 1;
        return line > lastLine || line <= 0
                ? source.text().length()
                : source.lineStart(line)
                        + Math.max(
                                0,
                                Math.min(
                                        position.getCharacter(),
                                        source.lineText(line).length()));
    }

    static Position position(Source source, int offset) {
        int line = source.line(offset);
        return new Position(line - 1, offset - source.lineStart(line));
    }

    static Range range(Span span) {
        return new Range(position(span.source(), span.start()), position(span.source(), span.end()));
    }

    static Span span(Source source, Range range) {
        int start = offset(source, range.getStart());
        int end = offset(source, range.getEnd());
        return new Span(source, Math.min(start, end), Math.max(start, end));
    }

    static TextEdit edit(Span span, String text) {
        return new TextEdit(range(span), text);
    }

    String uri(Source source) {
        return documents.uriOf(source);
    }

    Location location(Span span) {
        return new Location(uri(span.source()), range(span));
    }

    org.eclipse.lsp4j.Diagnostic diagnostic(Diagnostic problem) {
        DiagnosticSeverity severity = problem.isError() ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
        var result = new org.eclipse.lsp4j.Diagnostic(
                range(problem.span()),
                TextReport.forEditor(problem),
                severity,
                "mssr",
                problem.code().id());
        if (client.takesRelatedPlaces()) {
            result.setRelatedInformation(problem.related().stream()
                    .map(mark -> new DiagnosticRelatedInformation(location(mark.span()), mark.text()))
                    .toList());
        } else {
            result.setMessage(problem.related().stream()
                    .map(mark -> "\n" + nameOf(mark.span().source()) + ":"
                            + mark.span().line() + ": " + mark.text())
                    .collect(Collectors.joining("", TextReport.forEditor(problem), "")));
        }
        return result;
    }

    private static String nameOf(Source source) {
        return URI.decode(URI.createURI(source.uri()).lastSegment());
    }

    org.eclipse.lsp4j.Hover hover(Hover hover) {
        MarkupContent content = client.prefersMarkdown()
                ? new MarkupContent(MarkupKind.MARKDOWN, hover.markdown())
                : new MarkupContent(MarkupKind.PLAINTEXT, hover.plainText());
        return new org.eclipse.lsp4j.Hover(content, range(hover.span()));
    }

    List<Either<SymbolInformation, DocumentSymbol>> documentSymbols(MssrResource file) {
        return client.takesSymbolTrees()
                ? Outline.of(file).stream()
                        .map(entry -> Either.<SymbolInformation, DocumentSymbol>forRight(tree(entry)))
                        .toList()
                : flat(Outline.of(file), file.model().getName(), "", client.documentSymbolKinds())
                        .map(Either::<SymbolInformation, DocumentSymbol>forLeft)
                        .toList();
    }

    Stream<SymbolInformation> workspaceSymbols(MssrResource file, String query) {
        return flat(Outline.of(file), file.model().getName(), query, client.workspaceSymbolKinds());
    }

    private DocumentSymbol tree(Outline entry) {
        return new DocumentSymbol(
                entry.name(),
                kind(entry, client.documentSymbolKinds()),
                range(entry.whole()),
                range(entry.nameSpan()),
                entry.kind(),
                entry.children().stream().map(this::tree).toList());
    }

    private Stream<SymbolInformation> flat(List<Outline> entries, String owner, String query, List<SymbolKind> kinds) {
        return entries.stream()
                .flatMap(entry -> Stream.concat(
                        Stream.of(entry)
                                .filter(one -> one.matches(query))
                                .map(one -> new SymbolInformation(
                                        one.name(), kind(one, kinds), location(one.nameSpan()), owner)),
                        flat(entry.children(), entry.name(), query, kinds)));
    }

    private static SymbolKind kind(Outline entry, List<SymbolKind> known) {
        return switch (entry.kind()) {
            case "protocol", "local type" -> SymbolKind.Interface;
            case "role" -> SymbolKind.Field;
            case "state" -> known.contains(SymbolKind.EnumMember) ? SymbolKind.EnumMember : SymbolKind.Enum;
            case "constant" -> SymbolKind.Constant;
            case "sort parameter" ->
                known.contains(SymbolKind.TypeParameter) ? SymbolKind.TypeParameter : SymbolKind.Class;
            case "type" -> SymbolKind.Class;
            case "system" -> SymbolKind.Module;
            default -> SymbolKind.Function;
        };
    }

    static CompletionItem item(Completion.Proposal proposal, Source source, int offset) {
        CompletionItem item = new CompletionItem(proposal.text());
        item.setKind(kind(proposal));
        item.setDetail(proposal.detail());
        item.setTextEdit(Either.forLeft(edit(new Span(source, proposal.start(), offset), proposal.text())));
        return item;
    }

    static CompletionItem item(Snippets.Snippet snippet, Span word) {
        CompletionItem item = new CompletionItem(snippet.name());
        item.setKind(CompletionItemKind.Snippet);
        item.setDetail(snippet.description());
        item.setInsertTextFormat(InsertTextFormat.Snippet);
        item.setTextEdit(Either.forLeft(edit(word, snippet.body())));
        return item;
    }

    private static CompletionItemKind kind(Completion.Proposal proposal) {
        return switch (proposal.kind()) {
            case "keyword" -> CompletionItemKind.Keyword;
            case "label" -> CompletionItemKind.Method;
            case "role" -> CompletionItemKind.Field;
            case "variable", "constant" -> CompletionItemKind.Variable;
            case "process", "service" -> CompletionItemKind.Function;
            default -> CompletionItemKind.Class;
        };
    }

    /** The types of token that the client knows. */
    List<String> legend() {
        return TOKEN_TYPES.stream()
                .distinct()
                .filter(client.tokenTypes()::contains)
                .toList();
    }

    /** Five numbers for each line of each run, relative to the one before. */
    List<Integer> semanticTokens(Source source) {
        List<String> legend = legend();
        List<Integer> data = new ArrayList<>();
        Position previous = new Position(0, 0);
        for (Highlighting.Run run : Highlighting.of(source.text())) {
            int type = legend.indexOf(TOKEN_TYPES.get(run.style().ordinal()));
            for (int line = source.line(run.start()); type >= 0 && line <= source.line(run.end()); line++) {
                int start = Math.max(run.start(), source.lineStart(line));
                int length = Math.min(
                                run.end(),
                                source.lineStart(line) + source.lineText(line).length())
                        - start;
                if (length > 0) {
                    Position at = position(source, start);
                    int lines = at.getLine() - previous.getLine();
                    data.addAll(List.of(
                            lines, at.getCharacter() - (lines == 0 ? previous.getCharacter() : 0), length, type, 0));
                    previous = at;
                }
            }
        }
        return data;
    }
}
