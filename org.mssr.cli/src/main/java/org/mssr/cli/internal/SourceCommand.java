package org.mssr.cli.internal;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.analysis.Workspace;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.TextReport;
import org.mssr.dsl.internal.output.OutputFolder;
import org.mssr.dsl.internal.syntax.MssrResource;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** What the commands that read {@code .mssr} files share. */
abstract class SourceCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(
            names = {"-I", "--include"},
            paramLabel = "PATH",
            description = "Where else to look for imported packages: a file, a directory or a jar.")
    private List<Path> includes = new ArrayList<>();

    private Workspace workspace;

    final PrintWriter out() {
        return spec.commandLine().getOut();
    }

    final PrintWriter err() {
        return spec.commandLine().getErr();
    }

    final List<Path> includes() {
        return includes;
    }

    final Workspace load(List<String> paths) throws IOException {
        workspace = Language.workspace();
        return reload(paths);
    }

    /** Keeps what is known of the files that have not changed. */
    final Workspace reload(List<String> paths) throws IOException {
        workspace.restart();
        for (String path : paths) {
            if (path.endsWith(".jar") && Files.isRegularFile(Path.of(path))) {
                throw new UsageException(path + ": a jar can only be imported from; put -I before each one");
            }
            workspace.add(path);
        }
        for (Path path : includes) {
            workspace.include(path);
        }
        return workspace;
    }

    /** The first result is that of the file, and the others are of the files that it uses. */
    final List<FileAnalysis> typeCheck() {
        return workspace.check(Settings.typesOnly(() -> {}));
    }

    final MssrResource loadOne(String file) throws IOException {
        if (load(List.of(file)).files().size() != 1) {
            throw new UsageException(file + ": expected one .mssr file, but found "
                    + workspace.files().size());
        }
        return workspace.files().get(0);
    }

    final Workspace workspace() {
        return workspace;
    }

    final String nameOf(Source source) {
        return workspace == null ? source.uri() : workspace.nameOf(source);
    }

    /** Prints the diagnostics, and returns the status that they make. */
    final int show(List<Diagnostic> diagnostics, PrintWriter to) {
        TextReport report = new TextReport(this::nameOf);
        diagnostics.forEach(diagnostic -> to.println(report.render(diagnostic)));
        to.flush();
        return Status.of(diagnostics);
    }

    /** Ctrl-C waits for this. Files that the folder's record does not list would be in the way of the next run. */
    final OutputFolder.Changes write(
            OutputFolder output, Map<Path, Map<String, String>> generated, Set<Path> unfinished) throws IOException {
        OutputFolder.Changes changes;
        Main.WRITING.lock();
        try {
            changes = output.update(generated, unfinished);
        } finally {
            Main.WRITING.unlock();
        }
        changes.warnings().forEach(warning -> err().println("mssr: " + warning));
        out().println(changes.describe(output.folder()));
        return changes;
    }

    /** The systems that {@code --system} picks: all of them if it is null. */
    static List<FileAnalysis.CheckedSystem> systemsOf(FileAnalysis file, String wanted) {
        List<FileAnalysis.CheckedSystem> picked = file.systems().stream()
                .filter(system -> wanted == null || system.name().equals(wanted))
                .toList();
        if (picked.isEmpty()) {
            throw wanted == null
                    ? new UsageException("this file declares no `system`")
                    : UsageException.unknown(
                            "system",
                            wanted,
                            file.systems().stream()
                                    .map(FileAnalysis.CheckedSystem::name)
                                    .toList());
        }
        return picked;
    }
}
