package org.mssr.dsl.ide.internal.lsp;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.mssr.dsl.internal.analysis.SourceFiles;

/** A client's workspace folders: which files are their sources, and which of those are built together. */
final class Folders {
    private static final int MANY_FOLDERS = 5000;
    private static final List<String> BUILD_FILES = List.of("pom.xml", "build.gradle", "build.gradle.kts", ".project");

    /** With the URIs as the client spells them. */
    private final Map<Path, String> folders = new TreeMap<>();

    private int searched;

    void add(String uri) {
        FileUris.pathOf(uri).ifPresent(folder -> folders.put(folder, uri.replaceFirst("(?s)/*([?#].*)?$", "")));
    }

    void remove(String uri) {
        FileUris.pathOf(uri).ifPresent(folders::remove);
    }

    List<Path> sources(Consumer<IOException> onFailure) {
        searched = 0;
        return folders.keySet().stream()
                .filter(Files::isDirectory)
                .flatMap(folder -> SourceFiles.under(folder, onFailure, inner -> searched++).stream())
                .toList();
    }

    /** Whether the last search was too long to repeat at each save, as is that of a home folder. */
    boolean areLarge() {
        return searched > MANY_FOLDERS;
    }

    static boolean isSource(Path file) {
        return file.toString().endsWith(".mssr");
    }

    static boolean isBuildFile(Path file) {
        return BUILD_FILES.stream().anyMatch(file::endsWith);
    }

    /** The innermost workspace folder that holds the path. */
    Optional<Path> around(Path path) {
        return folders.keySet().stream().filter(path::startsWith).max(Comparator.comparingInt(Path::getNameCount));
    }

    /** Whether a search for sources would get to this path, if it existed. */
    boolean reach(Path path) {
        Path top = around(path).orElse(null);
        Path step = path;
        while (top != null && !step.equals(top) && !SourceFiles.isLeftOut(step)) {
            step = step.getParent();
        }
        return step.equals(top);
    }

    /** Modules that are built apart may declare the same names, so each is a project. Empty if the file is in none. */
    Optional<Path> rootOf(Path file) {
        if (!isSource(file) || !reach(file) || folders.containsKey(file)) {
            return Optional.empty();
        }
        Path folder = file.getParent();
        while (!folders.containsKey(folder)
                && BUILD_FILES.stream().map(folder::resolve).noneMatch(Files::exists)) {
            folder = folder.getParent();
        }
        return Optional.of(folder);
    }

    /** Starts as the client spells the file's folder, with its host and its drive letter. */
    String uriOf(Path file) {
        return around(file)
                .filter(Files::isDirectory)
                .map(folder -> folders.get(folder) + "/"
                        + folder.toUri().relativize(file.toUri()).getRawPath())
                .orElseGet(() -> file.toUri().toString());
    }
}
