package org.mssr.dsl.ide.internal.lsp;

import com.google.common.collect.Multimaps;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.eclipse.lsp4j.CodeAction;
import org.eclipse.lsp4j.CodeActionKind;
import org.eclipse.lsp4j.Command;
import org.eclipse.lsp4j.Range;
import org.eclipse.lsp4j.ResourceOperation;
import org.eclipse.lsp4j.SnippetTextEdit;
import org.eclipse.lsp4j.TextDocumentEdit;
import org.eclipse.lsp4j.TextEdit;
import org.eclipse.lsp4j.VersionedTextDocumentIdentifier;
import org.eclipse.lsp4j.WorkspaceEdit;
import org.eclipse.lsp4j.jsonrpc.messages.Either;
import org.mssr.dsl.ide.internal.features.Formatter;
import org.mssr.dsl.ide.internal.features.QuickFixes;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.internal.diagnostics.Fix;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.syntax.MssrResource;

/** Makes the edits that the client gets. Each throws {@link CancellationException} if its text has changed meanwhile. */
final class Edits {
    static final String APPLY_FIX = "mssr.applyFix";

    /** The argument of that command. The fix is worked out anew, since the text may change before it is picked. */
    record FixCall(String uri, Range range, String title) {}

    private final Documents documents;
    private final Conversions convert;
    private final Abilities client;

    Edits(Documents documents, Abilities client) {
        this.documents = documents;
        this.convert = new Conversions(documents, client);
        this.client = client;
    }

    List<TextEdit> format(MssrResource file) {
        Source source = file.source();
        List<TextEdit> edits = Formatter.format(file)
                .filter(text -> !text.equals(source.text()))
                .map(text -> Conversions.edit(new Span(source, 0, source.text().length()), text))
                .stream()
                .toList();
        requireCurrent(source, version -> {});
        return edits;
    }

    List<Either<Command, CodeAction>> actions(Models models, MssrResource file, Range range) {
        String uri = convert.uri(file.source());
        return offers(models, file, range)
                .<Either<Command, CodeAction>>map(offer -> client.takesCodeActions()
                        ? Either.forRight(action(offer))
                        : Either.forLeft(new Command(
                                offer.fix().title(),
                                APPLY_FIX,
                                List.of(new FixCall(uri, range, offer.fix().title())))))
                .toList();
    }

    WorkspaceEdit fix(Models models, MssrResource file, FixCall call) {
        return offers(models, file, call.range)
                .map(QuickFixes.Offer::fix)
                .filter(fix -> fix.title().equals(call.title))
                .findFirst()
                .map(this::of)
                .orElseThrow(CancellationException::new);
    }

    private static Stream<QuickFixes.Offer> offers(Models models, MssrResource file, Range range) {
        Span span = Conversions.span(file.source(), range);
        return QuickFixes.in(models, file.getURI(), span.start(), span.end()).stream();
    }

    private CodeAction action(QuickFixes.Offer offer) {
        CodeAction action = new CodeAction(offer.fix().title());
        action.setKind(CodeActionKind.QuickFix);
        action.setDiagnostics(
                Stream.ofNullable(offer.problem()).map(convert::diagnostic).toList());
        action.setEdit(of(offer.fix()));
        return action;
    }

    private WorkspaceEdit of(Fix fix) {
        return replacing(List.of(fix.span()), fix.replacement());
    }

    WorkspaceEdit replacing(List<Span> places, String text) {
        // Checking a rename takes long enough for a file to be written meanwhile.
        documents.rereadClosed(places.stream()
                .map(place -> URI.createURI(place.source().uri()))
                .distinct()
                .toList());
        Map<String, List<TextEdit>> plain = new LinkedHashMap<>();
        List<Either<TextDocumentEdit, ResourceOperation>> versioned = new ArrayList<>();
        Multimaps.index(places, Span::source)
                .asMap()
                .forEach((source, spans) -> requireCurrent(source, version -> {
                    String uri = convert.uri(source);
                    List<TextEdit> edits = spans.stream()
                            .map(span -> Conversions.edit(span, text))
                            .toList();
                    plain.put(uri, edits);
                    versioned.add(Either.forLeft(new TextDocumentEdit(
                            new VersionedTextDocumentIdentifier(uri, version),
                            edits.stream()
                                    .map(Either::<TextEdit, SnippetTextEdit>forLeft)
                                    .toList())));
                }));
        return client.takesVersionedEdits() ? new WorkspaceEdit(versioned) : new WorkspaceEdit(plain);
    }

    private void requireCurrent(Source source, Consumer<Integer> useVersion) {
        if (!documents.ifCurrent(URI.createURI(source.uri()), source.text(), useVersion)) {
            throw new CancellationException();
        }
    }
}
