package org.mssr.cli.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.output.Endpoints;
import org.mssr.dsl.internal.output.OutputFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Checks, and then writes the Java endpoints.")
final class GenerateCommand extends SourceCommand {
    @Parameters(arity = "1..*", paramLabel = "PATH", description = "A file, or a directory to search for .mssr files.")
    private List<String> paths;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The source folder to write to.")
    private Path folder;

    @Mixin
    private StateLimit limit = new StateLimit();

    @Override
    public Integer call() throws IOException {
        List<FileAnalysis> files = limit.apply(err(), load(paths)::check);
        List<Diagnostic> problems = new ArrayList<>(FileAnalysis.diagnosticsOf(files));
        Optional<Map<Path, Map<String, String>>> generated = Endpoints.of(files, problems::add);
        int status = show(problems, err());
        if (generated.isEmpty()) {
            err().println("Nothing was written.");
            return status;
        }
        OutputFolder.Changes changes = OutputFolder.forJava(folder).update(generated.get());
        show(changes, folder);
        if (changes.files() > 0) {
            Optional.ofNullable(System.getProperty("mssr.runtime"))
                    .ifPresent(jar -> out().println("Compile them against " + jar));
        }
        return status;
    }
}
