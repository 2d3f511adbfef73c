package org.mssr.cli.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.TextReport;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.output.SafeFiles;
import org.mssr.scribble.internal.Importer;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(description = "Converts a Scribble or nuScr module to .mssr.")
final class ImportCommand implements Callable<Integer> {
    private static final int LARGEST_BUFFER = 1_000_000;

    @Spec
    private CommandSpec spec;

    @Parameters(paramLabel = "FILE.scr")
    private Path file;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder to write to.")
    private Path folder;

    @Option(names = "--force", description = "Overwrites the .mssr file if it exists.")
    private boolean overwrites;

    @Option(
            names = "--buffer",
            paramLabel = "K",
            description = "Keeps sends buffered, with room for K messages from each role to each other.")
    private Integer buffer;

    @Option(
            names = "--drop-refinements",
            description = "Leaves out refinements and annotations, with a warning at each.")
    private boolean dropsRefinements;

    @Override
    public Integer call() throws IOException {
        if (Files.isDirectory(file)) {
            throw new UsageException(file + ": expected a file, but this is a directory");
        } else if (buffer != null && (buffer < 1 || buffer > LARGEST_BUFFER)) {
            throw new UsageException("--buffer has to be from 1 to " + Words.number(LARGEST_BUFFER));
        }
        List<Diagnostic> problems = new ArrayList<>();
        Optional<Importer.Result> result = Importer.convert(
                file, new Importer.Options(buffer == null ? 0 : buffer, dropsRefinements), problems::add);
        problems.forEach(problem -> spec.commandLine().getErr().println(new TextReport(Source::uri).render(problem)));
        if (result.isPresent()) {
            Path target = folder.resolve(file.getFileName().toString().replaceFirst("(?<=.)\\.[^.]*$", "") + ".mssr");
            if (Files.exists(target, LinkOption.NOFOLLOW_LINKS) && !overwrites) {
                throw new UsageException(target + " exists already; pass --force to overwrite it");
            }
            SafeFiles.replace(target, result.get().text().getBytes(StandardCharsets.UTF_8));
            List<String> refused = result.get().refused();
            String gaps = refused.isEmpty() ? "" : ", without " + Words.and(refused);
            spec.commandLine().getOut().println("Wrote " + target + gaps + ". Run `mssr check` on it next.");
        }
        return Status.of(problems);
    }
}
