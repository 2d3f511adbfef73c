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
import org.mssr.dsl.internal.output.SafeFiles;

/** Remembers a run that went well: a hash of all that it depended on, and then each source file that it read. */
final class Stamp {
    private final Path file;
    private final List<Path> watched;
    private final String settings;

    Stamp(Path file, List<Path> watched, String settings) {
        this.file = file;
        this.watched = watched;
        this.settings = settings;
    }

    boolean isCurrent() throws IOException {
        List<String> lines = Files.isRegularFile(file) ? Files.readAllLines(file) : List.of();
        return !lines.isEmpty()
                && lines.get(0).equals(hash(lines.stream().skip(1).map(Path::of).toList()));
    }

    void clear() throws IOException {
        Files.deleteIfExists(file);
    }

    void write(List<Path> sources) throws IOException {
        String text = hash(sources) + "\n"
                + sources.stream().map(source -> source + "\n").collect(Collectors.joining());
        SafeFiles.replace(file, text.getBytes(StandardCharsets.UTF_8));
    }

    private String hash(List<Path> sources) throws IOException {
        Hasher hasher = Hashing.sha256().newHasher().putUnencodedChars(settings);
        for (Path root : Stream.concat(watched.stream(), sources.stream()).toList()) {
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
