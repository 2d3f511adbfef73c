package org.mssr.dsl.ui.internal.launch;

import com.google.common.collect.Lists;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.TextReport;
import org.mssr.dsl.internal.diagnostics.Trace;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.ui.internal.preferences.Limits;
import org.mssr.dsl.ui.internal.workspace.Place;
import org.mssr.dsl.ui.internal.workspace.Resources;

/** What a run writes to its console, and the place behind each position in that. */
final class Transcript {
    private static final Pattern LINE_AND_COLUMN = Pattern.compile(":\\d+:\\d+");

    /** Part of a line that leads to the source. */
    record Link(int start, int length, Place place) {}

    private final PrintWriter out;
    private final Map<Source, String> fileNames = new HashMap<>();
    private final TextReport report = new TextReport(source -> fileNames.computeIfAbsent(source, Transcript::nameOf));
    private final Map<String, Place> places = new ConcurrentHashMap<>();

    Transcript(PrintWriter out) {
        this.out = out;
    }

    private static String nameOf(Source source) {
        URI uri = URI.createURI(source.uri());
        return Resources.fileOf(uri)
                .map(file -> file.getProjectRelativePath().toString())
                .orElse(URI.decode(uri.lastSegment()));
    }

    void print(String line) {
        out.println(line);
    }

    void print(long number, TraceStep step) {
        print(number + ". " + step + "  (" + position(step.span()) + ")");
    }

    /** Without its trace, which has been shown step by step. */
    void print(Diagnostic problem) {
        // The report starts with this position, which has to be known as a link.
        position(problem.span());
        List<String> others = problem.related().stream()
                .filter(mark -> !mark.span().equals(problem.span()))
                .map(mark -> "  also " + position(mark.span()))
                .distinct()
                .toList();
        print(report.render(Limits.withOwnHint(problem).withTrace(Trace.NONE)).stripTrailing());
        others.forEach(this::print);
    }

    private String position(Span span) {
        String position = report.position(span);
        places.computeIfAbsent(position, any -> Place.of(span, ""));
        return position;
    }

    /** A file's name can hold any character, so a position is known by having been written. The last one counts. */
    Optional<Link> linkIn(String line) {
        List<MatchResult> ends = LINE_AND_COLUMN.matcher(line).results().toList();
        return Lists.reverse(ends).stream()
                .flatMap(end -> places.entrySet().stream()
                        .filter(known -> line.startsWith(
                                known.getKey(), end.end() - known.getKey().length()))
                        .max(Comparator.comparingInt(known -> known.getKey().length()))
                        .map(known -> new Link(
                                end.end() - known.getKey().length(),
                                known.getKey().length(),
                                known.getValue()))
                        .stream())
                .findFirst();
    }
}
