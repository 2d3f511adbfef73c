package org.mssr.cli.internal;

import com.google.common.io.MoreFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.mssr.dsl.ide.internal.diagram.Diagram;
import org.mssr.dsl.ide.internal.diagram.Diagrams;
import org.mssr.dsl.ide.internal.diagram.Svg;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Workspace;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.output.OutputFolder;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.syntax.MssrResource;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Draws protocols, views, deadlocks and recordings, as SVG, Mermaid and DOT.")
final class DiagramCommand extends SourceCommand {
    @Parameters(paramLabel = "FILE", description = "A .mssr file, or the .jsonl recording of a session.")
    private String file;

    @Option(names = "--out", required = true, paramLabel = "DIR", description = "The folder to write to.")
    private Path folder;

    @Mixin
    private StateLimit limit = new StateLimit();

    @Mixin
    private SizeOption sizes = new SizeOption();

    @Override
    public Integer call() throws IOException {
        return file.toLowerCase(Locale.ROOT).endsWith(".jsonl") ? drawRecording() : drawSource();
    }

    private int drawRecording() throws IOException {
        if (sizes.isGiven()) {
            throw new UsageException("--size is for .mssr files; a recording has the members that it had");
        }
        List<Diagnostic> problems = new ArrayList<>();
        String name = MoreFiles.getNameWithoutExtension(Path.of(file)).replaceAll("[^\\p{L}\\p{M}\\p{N}-]", "_")
                + "-recording";
        Optional<Diagram> diagram =
                RecordingReader.read(Path.of(file), problems::add).map(events -> events.diagram(name));
        return diagram.isEmpty()
                ? show(problems, err())
                : draw(List.of(diagram.get()), Path.of(file).toRealPath(), problems);
    }

    private int drawSource() throws IOException {
        MssrResource model = loadOne(file);
        List<Size> open = sizes.apply(model);
        List<FileAnalysis> files = limit.apply(err(), workspace()::check);
        List<Diagnostic> problems = new ArrayList<>(FileAnalysis.diagnosticsOf(files));
        // A deadlock is an error, but it is what the user came to see.
        if (problems.stream()
                .anyMatch(
                        problem -> problem.isError() && problem.trace().waits().isEmpty())) {
            return show(problems, err());
        }
        return draw(
                Diagrams.of(model, files.get(0), !open.isEmpty()),
                Workspace.pathOf(files.get(0).source()),
                problems);
    }

    private int draw(List<Diagram> diagrams, Path source, List<Diagnostic> problems) throws IOException {
        Map<String, String> texts = new HashMap<>();
        Set<String> taken = new HashSet<>();
        for (Diagram diagram : diagrams) {
            String name = diagram.name();
            while (!taken.add(name.toLowerCase(Locale.ROOT))) {
                name += "_";
            }
            texts.put(name + ".mmd", diagram.mermaid());
            texts.put(name + ".dot", diagram.dot());
            try {
                texts.put(name + ".svg", Svg.of(diagram.picture()));
            } catch (Budget.Exhausted tooLarge) {
                problems.add(tooLarge.diagnostic(diagram.subject(), "the picture " + name + ".svg"));
            }
        }
        int status = show(problems, err());
        write(OutputFolder.forDiagrams(folder), Map.of(source, texts), Set.of());
        return status;
    }
}
