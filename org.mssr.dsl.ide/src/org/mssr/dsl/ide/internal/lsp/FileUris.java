package org.mssr.dsl.ide.internal.lsp;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.ide.internal.project.Project;

/** Reads the URIs of clients, which escape more or less than {@link java.net.URI} accepts. */
final class FileUris {
    private static final Pattern FILE =
            Pattern.compile("(?is)file:(?://(?://)?(?<host>(?![a-z](?::|%3a)/)[^/?#]*))?(?<path>[^?#]*).*");
    private static final Pattern DRIVE = Pattern.compile("^/?(\\p{Alpha}:)");
    private static final boolean IS_WINDOWS = File.separatorChar == '\\';

    private FileUris() {}

    /** The name under which a project knows the document. It has no fragment, since EMF gives those a meaning. */
    static URI keyOf(String uri) {
        return pathOf(uri)
                .map(Project::uriOf)
                .orElseGet(() -> URI.createURI("document:/uri/" + URI.encodeSegment(uri, false)));
    }

    /** Empty unless it names a file. */
    static Optional<Path> pathOf(String uri) {
        Matcher parts = FILE.matcher(uri);
        if (!parts.matches()) {
            return Optional.empty();
        }
        String path = URI.decode(parts.group("path"));
        if (IS_WINDOWS) {
            path = DRIVE.matcher(path).replaceFirst(drive -> drive.group(1).toUpperCase(Locale.ROOT));
        }
        try {
            Path local = Path.of(path);
            String host = URI.decode(parts.group("host"));
            boolean isLocal = host == null || host.isEmpty() || host.equalsIgnoreCase("localhost") || isHere(local);
            return Optional.of(isLocal ? local : Path.of("//" + host.toLowerCase(Locale.ROOT) + path))
                    .filter(Path::isAbsolute)
                    .map(Path::normalize);
        } catch (InvalidPathException noFileName) {
            return Optional.empty();
        }
    }

    /** Only Windows has paths for other hosts. Elsewhere, a host whose folder is here is a name of this machine. */
    private static boolean isHere(Path path) {
        return !IS_WINDOWS && path.getNameCount() > 1 && Files.isDirectory(path.getParent());
    }

    static Path pathOf(URI file) {
        return Path.of(file.toFileString());
    }
}
