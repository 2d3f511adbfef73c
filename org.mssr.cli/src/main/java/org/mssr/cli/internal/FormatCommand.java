package org.mssr.cli.internal;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.mssr.dsl.ide.internal.features.Formatter;
import org.mssr.dsl.internal.analysis.Workspace;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.output.SafeFiles;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.TextDecoding;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(description = "Formats files in place, keeping their comments, encoding and line ends.")
final class FormatCommand extends SourceCommand {
    @Option(names = "--check", description = "Changes nothing, and fails if a file would change.")
    private boolean onlyChecks;

    @Parameters(arity = "1..*", paramLabel = "PATH", description = "A file, or a directory to search for .mssr files.")
    private List<String> paths;

    @Override
    public Integer call() throws IOException {
        List<Diagnostic> problems = new ArrayList<>();
        boolean wouldChange = false;
        for (MssrResource file : load(paths).files()) {
            problems.addAll(file.syntax().diagnostics());
            Optional<String> formatted = Formatter.format(file)
                    .filter(text -> !text.equals(file.source().text()));
            if (formatted.isPresent()) {
                wouldChange |= onlyChecks;
                if (!onlyChecks) {
                    rewrite(file.source(), formatted.get());
                }
                out().println(nameOf(file.source()) + (onlyChecks ? ": not formatted" : ": formatted"));
            }
        }
        out().flush();
        int status = show(problems, err());
        return wouldChange ? Status.ERRORS : status;
    }

    private void rewrite(Source source, String formatted) throws IOException {
        Path file = Workspace.pathOf(source);
        if (!Files.isRegularFile(file) || !Files.isWritable(file)) {
            throw new AccessDeniedException(nameOf(source));
        }
        byte[] bytes = Files.readAllBytes(file);
        TextDecoding.Decoded old = TextDecoding.decode(bytes);
        if (!Arrays.equals(old.encode(source.text()), bytes)) {
            throw new FileSystemException(
                    nameOf(source),
                    null,
                    "it has bytes that are no text in " + old.charset() + ", and they would be lost");
        }
        SafeFiles.replace(file, old.encode(formatted));
    }
}
