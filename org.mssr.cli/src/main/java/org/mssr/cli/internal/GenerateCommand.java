package org.mssr.cli.internal;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.output.Endpoints;
import org.mssr.dsl.internal.output.OutputFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(description = "Checks, and then writes the Java endpoints.")
final class GenerateCommand extends CheckingCommand {
    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The source folder to write to.")
    private Path folder;

    private final Endpoints endpoints = new Endpoints();
    private boolean hasNamedRuntime;

    @Override
    int actOn(List<FileAnalysis> files) throws IOException {
        List<Diagnostic> problems = new ArrayList<>(FileAnalysis.diagnosticsOf(files));
        Optional<Map<Path, Map<String, String>>> generated = endpoints.ofWhatIsChecked(files, problems::add);
        int status = show(problems, err());
        // A limit in one file leaves gaps in those that import it.
        Set<Path> unfinished = files.stream().allMatch(FileAnalysis::canGenerate)
                ? Set.of()
                : generated.orElse(Map.of()).keySet();
        if (generated.isEmpty()
                || !unfinished.isEmpty() && generated.get().values().stream().allMatch(Map::isEmpty)) {
            err().println("Nothing was written.");
            return status;
        }
        OutputFolder.Changes changes = write(OutputFolder.forJava(folder), generated.get(), unfinished);
        if (!unfinished.isEmpty()) {
            err().println(
                            "A protocol that the limit left unchecked, or that mentions one, got no new Java. It keeps any that it had.");
        }
        if (changes.files() > 0 && !hasNamedRuntime) {
            hasNamedRuntime = true;
            Optional.ofNullable(System.getProperty("mssr.runtime"))
                    .ifPresent(jar -> out().println("Compile them against " + jar));
        }
        return status;
    }
}
