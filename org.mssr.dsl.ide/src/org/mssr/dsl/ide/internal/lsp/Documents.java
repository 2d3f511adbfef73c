package org.mssr.dsl.ide.internal.lsp;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.ide.internal.project.BackgroundChecker;
import org.mssr.dsl.ide.internal.project.Project;
import org.mssr.dsl.ide.internal.project.SourcePaths;
import org.mssr.dsl.internal.analysis.SourceFiles;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.names.StandardLibrary;

/** The projects of a client's workspace, and which of their files it has open. */
final class Documents {
    private static final List<String> BUILD_FILES = List.of("pom.xml", "build.gradle", "build.gradle.kts", ".project");

    private final BackgroundChecker checker;
    private final Consumer<URI> onRemoved;
    private final List<Path> folders = new CopyOnWriteArrayList<>();
    private final Map<Object, Project> projects = new ConcurrentHashMap<>();
    private final Map<URI, Project> owners = new ConcurrentHashMap<>();

    /** Clients differ in how they spell a URI, and know a document only by their own spelling. */
    private final Map<URI, String> open = new ConcurrentHashMap<>();

    Documents(BackgroundChecker checker, Consumer<URI> onRemoved) {
        this.checker = checker;
        this.onRemoved = onRemoved;
    }

    static URI keyOf(String uri) {
        Path file = pathOf(uri);
        return file != null ? Project.uriOf(file) : URI.createURI(uri);
    }

    /** Null unless it is a file on this machine. */
    static Path pathOf(String uri) {
        try {
            return uri.startsWith("file:")
                    ? Path.of(java.net
                            .URI
                            .create(uri.replace(" ", "%20").replaceFirst("^file://(?=/)", "file:"))
                            .getPath()
                            .replaceFirst("^/(?=\\w:)", ""))
                    : null;
        } catch (IllegalArgumentException malformed) {
            return null;
        }
    }

    String uriOf(URI file) {
        return open.getOrDefault(
                file, file.isFile() ? Path.of(file.toFileString()).toUri().toString() : file.toString());
    }

    String uriOf(Source source) {
        URI file = URI.createURI(source.uri());
        return StandardLibrary.contains(file) ? SourcePaths.of(file).toUri().toString() : uriOf(file);
    }

    void addFolder(Path folder) throws IOException {
        folders.add(folder);
        for (Path file : SourceFiles.under(folder)) {
            changedOnDisk(Project.uriOf(file));
        }
    }

    Project projectOf(URI file) {
        return owners.computeIfAbsent(
                file,
                key -> projects.computeIfAbsent(
                        file.isFile() ? rootOf(Path.of(file.toFileString())) : file, root -> new Project()));
    }

    /** Modules that are built apart may declare the same names, so each is a project of its own. */
    private Path rootOf(Path file) {
        for (Path folder = file.getParent(); folder != null && isInWorkspace(folder); folder = folder.getParent()) {
            if (folders.contains(folder)
                    || BUILD_FILES.stream().map(folder::resolve).anyMatch(Files::exists)) {
                return folder;
            }
        }
        return file.getParent();
    }

    private boolean isInWorkspace(Path path) {
        return folders.stream().anyMatch(path::startsWith);
    }

    void edited(String uri, String text) {
        URI file = keyOf(uri);
        open.put(file, uri);
        projectOf(file).put(file, text);
        checker.changed(projectOf(file), file);
    }

    void closed(String uri) {
        URI file = keyOf(uri);
        Project project = projectOf(file);
        if (file.isFile() && isInWorkspace(Path.of(file.toFileString()))) {
            project.reload(file);
        } else {
            project.put(file, null);
        }
        announce(project, file);
        open.remove(file);
    }

    void changedOnDisk(URI file) {
        if (!open.containsKey(file) && projectOf(file).reload(file)) {
            announce(projectOf(file), file);
        }
    }

    private void announce(Project project, URI file) {
        if (project.text(file) == null) {
            onRemoved.accept(file);
        }
        checker.changed(project, file);
    }
}
