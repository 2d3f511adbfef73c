package org.mssr.dsl.internal.output;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import org.mssr.dsl.internal.syntax.TextDecoding;

/**
 * The record of what was generated into a folder. After a version line, each line holds a file's SHA-256, its path and
 * the source that it came from, parted by tabs. Paths are relative to the folder.
 */
final class Manifest {

    private static final String HEADER = "# MSSR generated files, format 1";

    /** One generated file. Several sources can need the same one. */
    record Entry(String hash, String path, String source) {}

    private Manifest() {}

    static List<Entry> read(Path file) throws IOException {
        if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            return List.of();
        }
        List<String> lines =
                TextDecoding.decode(Files.readAllBytes(file)).text().lines().toList();
        if (lines.isEmpty() || !lines.get(0).equals(HEADER)) {
            throw new FileSystemException(file.toString(), null, "this version of MSSR did not write it; move it away");
        }
        return lines.stream()
                .map(line -> line.split("\t", 3))
                .filter(fields -> fields.length == 3 && staysInside(fields[1]))
                .map(fields -> new Entry(fields[0], fields[1], fields[2]))
                .toList();
    }

    private static boolean staysInside(String path) {
        return path.matches("([^/\\\\:.\\x00][^/\\\\:\\x00]*/)*[^/\\\\:.\\x00][^/\\\\:\\x00]*");
    }

    static String text(Collection<Entry> entries) {
        return entries.stream()
                .sorted(Comparator.comparing(Entry::path).thenComparing(Entry::source))
                .map(entry -> String.join("\t", entry.hash, entry.path, entry.source) + "\n")
                .collect(Collectors.joining("", HEADER + "\n", ""));
    }

    /** Ignores line ends, which version control may have changed. */
    static String hash(String content) {
        return Hashing.sha256()
                .hashString(content.replace("\r\n", "\n"), StandardCharsets.UTF_8)
                .toString();
    }
}
