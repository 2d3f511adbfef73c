package org.mssr.dsl.ide.internal.project;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.internal.analysis.Workspace;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.names.StandardLibrary;

/** Gives each source a file that an editor can open. */
public final class SourcePaths {
    private static Path libraryCopies;

    private SourcePaths() {}

    /** A file of the standard library is copied out of the bundle, read-only, for as long as this process lives. */
    public static synchronized Path of(Source source) {
        URI uri = URI.createURI(source.uri());
        if (!StandardLibrary.contains(uri)) {
            return Workspace.pathOf(source);
        }
        try {
            if (libraryCopies == null) {
                libraryCopies = Files.createTempDirectory("mssr-library");
                libraryCopies.toFile().deleteOnExit();
            }
            Path copy = libraryCopies.resolve(uri.lastSegment());
            if (!Files.exists(copy)) {
                Files.writeString(copy, source.text()).toFile().setReadOnly();
                copy.toFile().deleteOnExit();
            }
            return copy;
        } catch (IOException problem) {
            throw new UncheckedIOException(problem);
        }
    }
}
