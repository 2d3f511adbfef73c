package org.mssr.dsl.ide.internal.project;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.internal.names.StandardLibrary;

/** Gives each source a file that an editor can open. */
public final class SourcePaths {
    private static Path libraryCopies;

    private SourcePaths() {}

    /** A file of the standard library is copied out of the bundle, read-only, for as long as this process lives. */
    public static synchronized Path of(URI uri) {
        if (!StandardLibrary.contains(uri)) {
            return Path.of(uri.toFileString());
        }
        try {
            if (libraryCopies == null) {
                libraryCopies = Files.createTempDirectory("mssr-library");
                libraryCopies.toFile().deleteOnExit();
            }
            Path copy = libraryCopies.resolve(uri.lastSegment());
            if (!Files.exists(copy)) {
                try (InputStream text = StandardLibrary.open(uri)) {
                    Files.copy(text, copy);
                }
                copy.toFile().setReadOnly();
                copy.toFile().deleteOnExit();
            }
            return copy;
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }
}
