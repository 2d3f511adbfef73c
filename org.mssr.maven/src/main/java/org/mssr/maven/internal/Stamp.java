package org.mssr.maven.internal;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mssr.dsl.internal.analysis.SourceFiles;
import org.mssr.dsl.internal.analysis.Workspace;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.output.SafeFiles;
import org.mssr.dsl.internal.syntax.TextDecoding;

/**
 * Remembers a run that went well: a hash of all that it depended on and wrote, and then each source file that it read.
 * The inputs are hashed before the work, so a file that is saved meanwhile does not count as checked.
 */
final class Stamp {
    private final Path file;
    private final String inputs;
    private final List<Path> outputs;

    Stamp(Path file, List<Path> inputs, List<Path> outputs, String settings) throws IOException {
        this.file = file;
        this.inputs = hash(settings, inputs);
        this.outputs = outputs;
    }

    boolean isCurrent() throws IOException {
        List<String> lines = Files.isRegularFile(file) ? Files.readAllLines(file) : List.of();
        return !lines.isEmpty()
                && lines.get(0)
                        .equals(hashWith(lines.stream().skip(1).map(Path::of).toList()));
    }

    void clear() throws IOException {
        Files.deleteIfExists(file);
    }

    /** Which files an import leads to is known only now, so it does nothing if one is no longer what was checked. */
    void write(List<Source> checked) throws IOException {
        List<Path> sources = checked.stream().map(Workspace::pathOf).toList();
        String text = hashWith(sources) + "\n"
                + sources.stream().map(source -> source + "\n").collect(Collectors.joining());
        for (Source source : checked) {
            Path path = Workspace.pathOf(source);
            if (!Files.isRegularFile(path) || !TextDecoding.read(path).text().equals(source.text())) {
                return;
            }
        }
        SafeFiles.replace(file, text.getBytes(StandardCharsets.UTF_8));
    }

    private String hashWith(List<Path> sources) throws IOException {
        return hash(inputs, Stream.concat(outputs.stream(), sources.stream()).toList());
    }

    private static String hash(String start, List<Path> roots) throws IOException {
        Hasher hasher = Hashing.sha256().newHasher().putUnencodedChars(start);
        for (Path root : roots) {
            hasher.putUnencodedChars(root.toString());
            for (Path one : Files.isDirectory(root) ? filesUnder(root) : List.of(root)) {
                if (Files.isRegularFile(one)) {
                    hasher.putUnencodedChars(one.toString()).putBytes(Files.readAllBytes(one));
                }
            }
        }
        return hasher.hash().toString();
    }

    private static List<Path> filesUnder(Path root) throws IOException {
        try (Stream<Path> tree = Files.walk(root)) {
            return Stream.concat(tree, SourceFiles.under(root).stream())
                    .distinct()
                    .sorted()
                    .toList();
        }
    }
}
