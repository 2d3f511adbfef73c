package org.mssr.cli.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.output.SafeFiles;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A command that checks files and then acts on the results: once, or after every change. */
abstract class CheckingCommand extends SourceCommand {
    @Parameters(arity = "1..*", paramLabel = "PATH", description = "A file, or a directory to search for .mssr files.")
    private List<String> paths;

    @Mixin
    private StateLimit limit = new StateLimit();

    @Option(names = "--watch", description = "Does it again whenever a file changes, until Ctrl-C.")
    private boolean watches;

    /** Returns the exit status. */
    abstract int actOn(List<FileAnalysis> files) throws IOException;

    final List<String> paths() {
        return paths;
    }

    final boolean watches() {
        return watches;
    }

    @Override
    public final Integer call() throws IOException {
        return watches ? watch() : actOn(limit.apply(err(), load(paths)::check));
    }

    /** Ends when the thread is interrupted, or nobody reads the output any more. */
    private int watch() throws IOException {
        List<Path> roots =
                Stream.concat(paths.stream().map(Path::of), includes().stream()).toList();
        for (Path root : roots) {
            if (!Files.exists(root)) {
                throw new NoSuchFileException(root.toString());
            } else if (!Files.isDirectory(root) && !Files.isRegularFile(root)) {
                throw new UsageException(root + ": only a file or a directory can be watched");
            }
        }
        load(List.of());
        WarmUp.beforeWatching(paths);
        int status = Status.FINE;
        try (Watcher watcher = new Watcher(roots)) {
            status = round(watcher);
            say("Watching for changes. Press Ctrl-C to stop.");
            while (!out().checkError()) {
                announce(watcher.awaitChanges());
                status = round(watcher);
            }
        } catch (InterruptedException stop) {
            Thread.currentThread().interrupt();
        }
        return status;
    }

    private int round(Watcher watcher) {
        // The clock that dates files lags a little.
        FileTime start = FileTime.from(Instant.now().minusMillis(10));
        try {
            reload(paths);
            return actOn(limit.apply(err(), workspace()::check, () -> {
                if (watcher.hasChanges()) {
                    throw new CancellationException();
                }
            }));
        } catch (CancellationException outdated) {
            return Status.UNDECIDED;
        } catch (IOException | UncheckedIOException problem) {
            say("mssr: "
                    + SafeFiles.explain(
                            problem instanceof IOException plain ? plain : (IOException) problem.getCause()));
            return Status.USAGE;
        } finally {
            out().flush();
            err().flush();
            watcher.alsoWatch(workspace().searchedFolders(), start);
        }
    }

    /** One file can be watched under several names. */
    private void announce(Collection<Path> changes) {
        Path here = Path.of("").toAbsolutePath();
        List<Path> files = changes.stream()
                .map(file -> file.toAbsolutePath().normalize())
                .map(file -> file.startsWith(here) ? here.relativize(file) : file)
                .distinct()
                .toList();
        String others = files.size() > 1 ? " and " + Words.count(files.size() - 1, "other file") : "";
        say(files.isEmpty() ? "" : "\n" + files.get(0) + others + " changed.");
    }

    private void say(String line) {
        err().println(line);
        err().flush();
    }
}
