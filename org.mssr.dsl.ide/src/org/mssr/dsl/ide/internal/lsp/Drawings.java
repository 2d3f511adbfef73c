package org.mssr.dsl.ide.internal.lsp;

import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.eclipse.lsp4j.Location;
import org.eclipse.lsp4j.TextDocumentPositionParams;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.mssr.dsl.ide.internal.diagram.Diagram;
import org.mssr.dsl.ide.internal.diagram.Diagrams;
import org.mssr.dsl.ide.internal.diagram.Picture;
import org.mssr.dsl.ide.internal.diagram.Svg;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.mssr.Protocol;

/** Draws the diagram for a position. That may wait for a system's verdict, so it does not hold up the other requests. */
final class Drawings {
    /** A part of the picture that leads to the source. */
    record Link(double x, double y, double width, double height, Location target) {}

    /** {@code name} can be a file's name. */
    record Drawing(String name, String title, double width, double height, String svg, List<Link> links) {}

    private final Documents documents;
    private final Conversions convert;
    private final Answers answers;
    private final AtomicLong requests = new AtomicLong();

    Drawings(Documents documents, Conversions convert) {
        this.documents = documents;
        this.convert = convert;
        this.answers = new Answers(documents, "MSSR diagrams");
    }

    CompletableFuture<Drawing> at(TextDocumentPositionParams params) {
        URI uri = documents.fileOf(params.getTextDocument().getUri());
        Answers.Subject subject = answers.subject(params.getTextDocument());
        long request = requests.incrementAndGet();
        return answers.later(() -> {
            FileAnalysis whole = documents
                    .projectOf(uri)
                    .map(project -> project.check(uri, interim -> {}, () -> requireThat(requests.get() == request)))
                    .orElse(null);
            Diagram diagram = whole == null
                    ? null
                    : subject.ask((models, file) -> {
                        boolean isLibrary = !file.getURI().equals(uri);
                        requireThat(isLibrary || whole.source() == file.source());
                        return pick(
                                models,
                                file,
                                Conversions.offset(file.source(), params.getPosition()),
                                isLibrary ? models.analysis(file) : whole);
                    });
            return diagram == null ? null : draw(diagram);
        });
    }

    /** Where there is nothing to draw, the file's first protocol will do. Null if it has none. */
    private static Diagram pick(Models models, MssrResource file, int offset, FileAnalysis analysis) {
        Stream<Integer> protocols = file.model().getDeclarations().stream()
                .filter(Protocol.class::isInstance)
                .map(protocol -> Locations.nameOf(protocol).start());
        return Stream.concat(Stream.of(offset), protocols)
                .flatMap(place -> Diagrams.at(models, file.getURI(), place, analysis).stream())
                .findFirst()
                .orElse(null);
    }

    private static void requireThat(boolean isUpToDate) {
        if (!isUpToDate) {
            throw new CancellationException();
        }
    }

    private Drawing draw(Diagram diagram) {
        try {
            Picture picture = diagram.picture();
            List<Link> links = picture.links().stream()
                    .map(link ->
                            new Link(link.x(), link.y(), link.width(), link.height(), convert.location(link.span())))
                    .toList();
            return new Drawing(
                    diagram.name(), picture.title(), picture.width(), picture.height(), Svg.of(picture), links);
        } catch (Budget.Exhausted tooLarge) {
            throw Answers.error(
                    ResponseErrorCode.RequestFailed,
                    tooLarge.diagnostic(diagram.subject(), "This").message());
        }
    }
}
