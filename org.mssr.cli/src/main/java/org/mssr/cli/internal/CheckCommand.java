package org.mssr.cli.internal;

import java.io.IOException;
import java.util.List;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.protocol.Size;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Runs every check, and reports all problems.")
final class CheckCommand extends CheckingCommand {
    /** How to print the results. */
    enum Format {
        TEXT,
        JSON
    }

    @Option(names = "--format", paramLabel = "text|json", description = "How to print the results.")
    private Format format = Format.TEXT;

    @Override
    int actOn(List<FileAnalysis> files) throws IOException {
        List<Diagnostic> diagnostics = FileAnalysis.diagnosticsOf(files);
        if (files.isEmpty()) {
            err().println("mssr: found no .mssr file in " + Words.or(paths()));
        }
        if (format == Format.JSON) {
            new JsonReport(out(), this::nameOf, watches()).write(files);
            return Status.of(diagnostics);
        }
        int status = show(diagnostics, out());
        for (FileAnalysis file : files) {
            file.provedProtocols()
                    .forEach((name, sizes) -> out().println(nameOf(file.source()) + ": protocol " + name
                            + ": well formed " + Size.forEvery(sizes)));
            file.systems()
                    .forEach(system -> out().println(nameOf(file.source()) + ": system " + system.name() + ": "
                            + system.verdict().describe(this::nameOf)));
        }
        long errors = diagnostics.stream().filter(Diagnostic::isError).count();
        String found = diagnostics.isEmpty()
                ? "no problems"
                : Words.count(errors, "error") + " and " + Words.count(diagnostics.size() - errors, "warning");
        out().println("Checked " + Words.count(files.size(), "file") + ": " + found + ".");
        return status;
    }
}
