package org.mssr.dsl.ide.internal.lsp;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.eclipse.lsp4j.CompletionItemKind;
import org.eclipse.lsp4j.DiagnosticRelatedInformation;
import org.eclipse.lsp4j.DiagnosticSeverity;
import org.eclipse.lsp4j.DocumentSymbol;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.Position;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.SymbolKind;
import org.mssr.dsl.ide.internal.features.Completion;
import org.mssr.dsl.ide.internal.features.Highlighting;
import org.mssr.dsl.ide.internal.features.Outline;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.TextReport;

/** Turns the editor features' values into those of the protocol. Its columns count UTF-16 units from 0. */
final class Conversions {
    /** For each {@link Highlighting.Style}, in order. */
    static final List<String> TOKEN_TYPES =
            List.of("keyword", "comment", "comment", "string", "number", "class", "method");

    static final List<String> LEGEND = TOKEN_TYPES.stream().distinct().toList();

    private final Function<Source, String> uris;

    Conversions(Function<Source, String> uris) {
        this.uris = uris;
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

    String uri(Source source) {
        return uris.apply(source);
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
        result.setRelatedInformation(problem.related().stream()
                .map(mark -> new DiagnosticRelatedInformation(location(mark.span()), mark.text()))
                .toList());
        return result;
    }

    static DocumentSymbol symbol(Outline entry) {
        SymbolKind kind = switch (entry.kind()) {
            case "protocol", "local type" -> SymbolKind.Interface;
            case "role" -> SymbolKind.Field;
            case "state" -> SymbolKind.EnumMember;
            case "constant" -> SymbolKind.Constant;
            case "type" -> SymbolKind.Class;
            case "system" -> SymbolKind.Module;
            default -> SymbolKind.Function;
        };
        return new DocumentSymbol(
                entry.name(),
                kind,
                range(entry.whole()),
                range(entry.nameSpan()),
                entry.kind(),
                entry.children().stream().map(Conversions::symbol).toList());
    }

    static CompletionItemKind kind(Completion.Proposal proposal) {
        return switch (proposal.kind()) {
            case "keyword" -> CompletionItemKind.Keyword;
            case "label" -> CompletionItemKind.Method;
            case "role" -> CompletionItemKind.Field;
            case "variable", "constant" -> CompletionItemKind.Variable;
            case "process", "service" -> CompletionItemKind.Function;
            default -> CompletionItemKind.Class;
        };
    }

    /** Five numbers for each line of each run, relative to the one before. */
    static List<Integer> semanticTokens(Source source) {
        List<Integer> data = new ArrayList<>();
        Position previous = new Position(0, 0);
        for (Highlighting.Run run : Highlighting.of(source.text())) {
            for (int line = source.line(run.start()); line <= source.line(run.end()); line++) {
                int start = Math.max(run.start(), source.lineStart(line));
                int length = Math.min(
                                run.end(),
                                source.lineStart(line) + source.lineText(line).length())
                        - start;
                if (length > 0) {
                    Position at = position(source, start);
                    int lines = at.getLine() - previous.getLine();
                    int type = LEGEND.indexOf(TOKEN_TYPES.get(run.style().ordinal()));
                    data.addAll(List.of(
                            lines, at.getCharacter() - (lines == 0 ? previous.getCharacter() : 0), length, type, 0));
                    previous = at;
                }
            }
        }
        return data;
    }
}
