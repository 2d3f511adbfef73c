package org.mssr.cli.internal;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Mark;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.reduction.Verdict;

/** Writes the results of a check as one JSON object. Its fields are a promise to users. */
final class JsonReport {
    private final PrintWriter out;
    private final JsonWriter json;
    private final Function<Source, String> fileNames;

    JsonReport(PrintWriter out, Function<Source, String> fileNames, boolean isOneLine) {
        this.out = out;
        this.json = new JsonWriter(out);
        this.fileNames = fileNames;
        json.setIndent(isOneLine ? "" : "  ");
        json.setSerializeNulls(false);
    }

    void write(List<FileAnalysis> files) throws IOException {
        json.beginObject().name("diagnostics").beginArray();
        for (Diagnostic diagnostic : FileAnalysis.diagnosticsOf(files)) {
            write(diagnostic);
        }
        json.endArray().name("systems").beginArray();
        for (FileAnalysis file : files) {
            for (FileAnalysis.CheckedSystem system : file.systems()) {
                Verdict verdict = system.verdict();
                json.beginObject()
                        .name("file")
                        .value(fileNames.apply(file.source()))
                        .name("name")
                        .value(system.name());
                json.name("verdict").value(Words.id(verdict.kind())).name("by").value(Words.id(verdict.by()));
                json.name("states").value(verdict.states()).name("bound").value(verdict.bound());
                writeProviso(verdict);
                writeSizes(verdict.sizes());
                if (!verdict.forEvery().isEmpty()) {
                    json.name("forEvery").beginArray();
                    for (Size size : verdict.forEvery()) {
                        json.value(size.name());
                    }
                    json.endArray();
                }
                json.endObject();
            }
        }
        json.endArray().endObject().flush();
        out.println();
    }

    private void writeSizes(Map<String, Long> sizes) throws IOException {
        if (!sizes.isEmpty()) {
            json.name("sizes").beginObject();
            for (Map.Entry<String, Long> size : sizes.entrySet()) {
                json.name(size.getKey()).value(size.getValue());
            }
            json.endObject();
        }
    }

    private void writeProviso(Verdict verdict) throws IOException {
        Optional<String> proviso = verdict.proviso(fileNames);
        if (proviso.isPresent()) {
            json.name("proviso").value(proviso.get()).name("conditions").beginArray();
            for (Span condition : verdict.conditions()) {
                beginAt(condition);
                json.endObject();
            }
            json.endArray();
        }
    }

    private void write(Diagnostic diagnostic) throws IOException {
        beginAt(diagnostic.span());
        json.name("severity")
                .value(diagnostic.severity())
                .name("code")
                .value(diagnostic.code().id());
        json.name("message").value(diagnostic.message());
        json.name("label")
                .value(orNull(diagnostic.primary().text()))
                .name("hint")
                .value(orNull(diagnostic.hint()));
        writeSizes(diagnostic.sizes());
        json.name("notes").beginArray();
        for (String note : diagnostic.notes()) {
            json.value(note);
        }
        json.endArray().name("related").beginArray();
        for (Mark mark : diagnostic.related()) {
            beginAt(mark.span());
            json.name("message").value(mark.text()).endObject();
        }
        json.endArray().name("trace").beginArray();
        for (TraceStep step : diagnostic.trace().steps()) {
            beginAt(step.span());
            json.name("sender").value(step.sender()).name("receiver").value(step.receiver());
            json.name("message").value(step.text());
            json.name("kind").value(Words.id(step.kind())).endObject();
        }
        json.endArray().endObject();
    }

    private void beginAt(Span span) throws IOException {
        Source source = span.source();
        json.beginObject().name("file").value(fileNames.apply(source));
        json.name("line").value(span.line()).name("column").value(span.column());
        json.name("endLine").value(source.line(span.end())).name("endColumn").value(source.column(span.end()));
    }

    private static String orNull(String text) {
        return text.isEmpty() ? null : text;
    }
}
