package org.mssr.dsl.ide.internal.project;

import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Arrays;
import java.util.Optional;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.names.Dependencies;
import org.mssr.dsl.internal.names.StandardLibrary;
import org.mssr.dsl.internal.syntax.TextDecoding;

/**
 * Gives each source a file that an editor can open. A library's file is copied, read-only, to a place that depends only
 * on its URI, since editors open their tabs again after a restart.
 */
public final class SourcePaths {
    /** Beside each copy, with the URI that it is a copy of. */
    private static final String ORIGIN = ".origin";

    private static final int HASH_DIGITS = 12;
    private static Path copies = userCache().resolve("mssr").resolve("sources");

    private SourcePaths() {}

    private static Path userCache() {
        String given = System.getenv("XDG_CACHE_HOME");
        return given == null || given.isEmpty() ? Path.of(System.getProperty("user.home"), ".cache") : Path.of(given);
    }

    /** Instead of the user's cache folder. */
    public static synchronized void keepCopiesIn(Path folder) {
        copies = folder;
    }

    public static boolean isLibrary(URI uri) {
        return StandardLibrary.contains(uri) || Dependencies.contains(uri);
    }

    public static Path of(Source source) {
        URI uri = URI.createURI(source.uri());
        return isLibrary(uri) ? copyOf(uri, source.text()) : of(uri);
    }

    /** Throws {@link UncheckedIOException} if a library no longer has the file. */
    public static Path of(URI uri) {
        if (!isLibrary(uri)) {
            return Path.of(uri.toFileString());
        }
        try {
            String text = Dependencies.contains(uri)
                    ? Dependencies.read(Dependencies.moduleOf(uri)).get(uri)
                    : builtIn(uri);
            if (text == null) {
                throw new NoSuchFileException(URI.decode(uri.lastSegment()));
            }
            return copyOf(uri, text);
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    private static String builtIn(URI uri) throws IOException {
        try (InputStream text = StandardLibrary.open(uri)) {
            return text == null ? null : TextDecoding.read(text).text();
        }
    }

    private static synchronized Path copyOf(URI uri, String text) {
        try {
            try {
                return copy(uri, text);
            } catch (IOException noWritableCache) {
                copies = Files.createTempDirectory("mssr-sources");
                return copy(uri, text);
            }
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }

    /** The library's file of which this is the copy. */
    public static Optional<URI> originOf(Path copy) {
        try {
            URI origin = URI.createURI(Files.readString(copy.resolveSibling(ORIGIN)));
            return Optional.of(origin).filter(uri -> isLibrary(uri) && copy.endsWith(placeOf(uri)));
        } catch (IOException | IllegalArgumentException noCopy) {
            return Optional.empty();
        }
    }

    private static Path placeOf(URI uri) {
        String hash = Hashing.sha256()
                .hashString(uri.toString(), StandardCharsets.UTF_8)
                .toString();
        return Path.of(hash.substring(0, HASH_DIGITS), URI.decode(uri.lastSegment()));
    }

    private static Path copy(URI uri, String text) throws IOException {
        Path copy = copies.resolve(placeOf(uri));
        Files.createDirectories(copy.getParent());
        write(copy.resolveSibling(ORIGIN), uri.toString());
        write(copy, text);
        return copy;
    }

    /** In one step, since other editors may be reading the same copy. */
    private static void write(Path file, String text) throws IOException {
        byte[] content = text.getBytes(StandardCharsets.UTF_8);
        if (!Files.exists(file) || !Arrays.equals(Files.readAllBytes(file), content)) {
            Path whole = Files.write(Files.createTempFile(file.getParent(), ".", null), content);
            file.toFile().setWritable(true);
            Files.move(whole, file, StandardCopyOption.ATOMIC_MOVE);
            file.toFile().setReadOnly();
        }
    }
}
