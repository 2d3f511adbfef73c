package org.mssr.dsl.internal.analysis;

import java.io.IOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.FileVisitResult;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.SimpleFileVisitor;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** Finds the {@code .mssr} files of a directory. */
public final class SourceFiles {
    /** Each folder that a build writes to, with the files beside it that show such a build. */
    private static final Map<String, List<String>> OUTPUTS =
            Map.of("target", List.of("pom.xml"), "build", List.of("build.gradle", "build.gradle.kts"));

    private SourceFiles() {}

    /** In a fixed order, and without what {@link #isLeftOut}. */
    public static List<Path> under(Path directory) throws IOException {
        List<IOException> failures = new ArrayList<>();
        List<Path> found = under(directory, failures::add);
        if (!failures.isEmpty()) {
            throw failures.get(0);
        }
        return found;
    }

    /** Tells {@code onFailure} of what cannot be read, and goes on. */
    public static List<Path> under(Path directory, Consumer<IOException> onFailure) {
        return under(directory, onFailure, folder -> {});
    }

    /** Also tells {@code onFolder} of each folder, before it is searched. */
    public static List<Path> under(Path directory, Consumer<IOException> onFailure, Consumer<Path> onFolder) {
        List<Path> found = new ArrayList<>();
        SimpleFileVisitor<Path> search = new SimpleFileVisitor<>() {
            @Override
            public FileVisitResult preVisitDirectory(Path folder, BasicFileAttributes attributes) {
                if (!folder.equals(directory) && isLeftOut(folder)) {
                    return FileVisitResult.SKIP_SUBTREE;
                }
                onFolder.accept(folder);
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFile(Path file, BasicFileAttributes attributes) {
                if (file.toString().endsWith(".mssr") && !isLeftOut(file) && !attributes.isOther()) {
                    found.add(file);
                }
                return FileVisitResult.CONTINUE;
            }

            @Override
            public FileVisitResult visitFileFailed(Path file, IOException problem) {
                if (!(problem instanceof FileSystemLoopException) && (file.equals(directory) || !isLeftOut(file))) {
                    onFailure.accept(problem);
                }
                return FileVisitResult.CONTINUE;
            }
        };
        try {
            Files.walkFileTree(directory, EnumSet.of(FileVisitOption.FOLLOW_LINKS), Integer.MAX_VALUE, search);
        } catch (IOException problem) {
            onFailure.accept(problem);
        }
        found.sort(Comparator.comparing(Path::toString));
        return found;
    }

    /** Whether a search passes over this file or folder: it is hidden, or the output of Maven or Gradle. */
    public static boolean isLeftOut(Path path) {
        String name = String.valueOf(path.getFileName());
        return name.startsWith(".")
                || OUTPUTS.getOrDefault(name, List.of()).stream()
                        .anyMatch(build -> Files.exists(path.resolveSibling(build)));
    }
}
