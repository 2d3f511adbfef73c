package org.mssr.dsl.internal.names;

import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.TextDecoding;

/**
 * The sources that other modules pack beside their classes, in a jar or in a folder of classes. The URI of such a file has
 * the jar's whole path as its first segment, and then the entry's name.
 */
public final class Dependencies {
    /** Where a module's sources are, each in the folder of its package. */
    public static final String FOLDER = "META-INF/mssr";

    /** It sorts before {@code file}, so a name that is declared twice is reported in the file that the user can change. */
    private static final String SCHEME = "dependency";

    /** No part is hidden, so none is {@code ..}. */
    private static final Pattern SOURCE =
            Pattern.compile(FOLDER + "(?:/[^./\\\\:\\p{Cc}][^/\\\\:\\p{Cc}]*+)++(?<=\\.mssr)");

    private Dependencies() {}

    /** Whether a path that the user gave is a module that has been built, and not its sources. */
    public static boolean isBuilt(Path path) {
        return Files.isDirectory(path)
                ? Files.isDirectory(path.resolve(FOLDER))
                : path.toString().toLowerCase(Locale.ROOT).endsWith(".jar");
    }

    /** The text of each source in a jar or a folder of classes. Most have none. */
    public static Map<URI, String> read(Path module) throws IOException {
        Path root = module.toRealPath();
        Map<URI, String> texts = new TreeMap<>(Comparator.comparing(URI::toString));
        if (Files.isDirectory(root)) {
            for (String entry : sourcesInFolder(root)) {
                texts.put(
                        uriOf(root, entry),
                        TextDecoding.read(root.resolve(entry)).text());
            }
            return texts;
        }
        try (ZipFile jar = new ZipFile(root.toFile())) {
            for (ZipEntry entry : Collections.list(jar.entries())) {
                if (SOURCE.matcher(entry.getName()).matches()) {
                    try (InputStream text = jar.getInputStream(entry)) {
                        texts.put(
                                uriOf(root, entry.getName()),
                                TextDecoding.read(text).text());
                    }
                }
            }
        } catch (ZipException | EOFException damaged) {
            throw new FileSystemException(module.toString(), null, "this is no jar, or a damaged one");
        }
        return texts;
    }

    private static List<String> sourcesInFolder(Path root) throws IOException {
        if (!isBuilt(root)) {
            return List.of();
        }
        try (Stream<Path> files = Files.walk(root.resolve(FOLDER))) {
            return files.filter(Files::isRegularFile)
                    .map(file -> root.relativize(file).toString().replace(File.separatorChar, '/'))
                    .filter(SOURCE.asMatchPredicate())
                    .toList();
        }
    }

    private static URI uriOf(Path root, String entry) {
        String[] segments = Stream.concat(Stream.of(root.toString()), Stream.of(entry.split("/")))
                .map(segment -> URI.encodeSegment(segment, false))
                .toArray(String[]::new);
        return URI.createHierarchicalURI(SCHEME, null, null, segments, null, null);
    }

    public static boolean contains(URI file) {
        return SCHEME.equals(file.scheme());
    }

    /** The jar or the folder that a file was {@link #read} from. */
    public static Path moduleOf(URI file) {
        return Path.of(URI.decode(file.segment(0)));
    }

    /** Where in its module the file is, like {@code META-INF/mssr/acme/shop.mssr}. */
    public static String entryOf(URI file) {
        return file.segmentsList().stream().skip(1).map(URI::decode).collect(Collectors.joining("/"));
    }

    /** What to call the file in a message, if its module is called {@code module}. */
    public static String nameOf(URI file, Path module) {
        return Files.isDirectory(module) ? module.resolve(entryOf(file)).toString() : module + "!/" + entryOf(file);
    }

    /** Where one of a module's own files is packed. */
    public static String entryFor(MssrResource file) {
        String packageName = file.model().getName();
        return FOLDER + "/" + (packageName == null ? "" : packageName.replace('.', '/') + "/")
                + URI.decode(file.getURI().lastSegment());
    }

    /** Those of the Java files, by their relative paths, whose classes the module has. */
    public static Set<String> compiledIn(Path module, Collection<String> javaFiles) throws IOException {
        try (ZipFile jar = Files.isDirectory(module) ? null : new ZipFile(module.toFile())) {
            return javaFiles.stream()
                    .filter(file -> {
                        String entry = file.replaceFirst("\\.java$", ".class");
                        return jar == null ? Files.exists(module.resolve(entry)) : jar.getEntry(entry) != null;
                    })
                    .collect(Collectors.toSet());
        }
    }
}
