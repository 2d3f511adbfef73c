package org.mssr.dsl.ide.internal.lsp;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.ide.internal.project.BackgroundChecker;
import org.mssr.dsl.ide.internal.project.Project;
import org.mssr.dsl.ide.internal.project.SourcePaths;
import org.mssr.dsl.internal.diagnostics.Source;

/**
 * The projects of a client's workspace, made of what is on disk and of what the client has open. Nothing here waits for
 * a project's lock, since the checker holds that while it publishes.
 */
final class Documents {
    /** Clients differ in how they spell a URI, and know a document only by their own spelling. */
    record Open(String uri, URI file, int version, String text) {}

    private final BackgroundChecker checker;
    private final Consumer<URI> onRemoved;
    private final Consumer<IOException> onUnreadable;
    private final Folders folders = new Folders();

    /** By spelling. If a file has several, the one that was edited last comes last. */
    private final Map<String, Open> open = new LinkedHashMap<>();

    /** The workspace's sources, as they were when last read. */
    private final Map<URI, String> saved = new LinkedHashMap<>();

    /** The open files that have been among those. */
    private final Set<URI> onceSaved = new HashSet<>();

    private final Map<Object, Project> projects = new HashMap<>();
    private final Map<URI, Project> owners = new HashMap<>();
    private Options options = new Options(List.of());

    Documents(BackgroundChecker checker, Consumer<URI> onRemoved, Consumer<IOException> onUnreadable) {
        this.checker = checker;
        this.onRemoved = onRemoved;
        this.onUnreadable = onUnreadable;
    }

    synchronized void changeFolders(List<String> added, List<String> removed) {
        removed.forEach(folders::remove);
        added.forEach(folders::add);
        rescan();
    }

    synchronized void configure(Options newOptions) {
        options = newOptions;
        arrange();
    }

    /** The jars and the folders of classes that the file's imports see. */
    private List<Path> librariesOf(URI file) {
        return options.librariesIn(
                file.isFile() ? folders.around(FileUris.pathOf(file)) : Optional.empty(), onUnreadable);
    }

    synchronized Optional<Open> opened(String uri) {
        return Optional.ofNullable(open.get(uri));
    }

    private Optional<Open> opened(URI file) {
        return open.values().stream()
                .filter(document -> document.file.equals(file))
                .reduce((earlier, later) -> later);
    }

    synchronized URI fileOf(String uri) {
        return opened(uri).map(Open::file).orElseGet(() -> FileUris.keyOf(uri));
    }

    synchronized Optional<Project> projectOf(URI file) {
        return Optional.ofNullable(owners.get(file));
    }

    synchronized List<Project> projects() {
        return List.copyOf(projects.values());
    }

    /** The folder whose sources are checked together with the file. */
    synchronized Optional<Path> rootOf(URI file) {
        return file.isFile() ? folders.rootOf(FileUris.pathOf(file)) : Optional.empty();
    }

    synchronized String uriOf(URI file) {
        return opened(file)
                .map(Open::uri)
                .orElseGet(() -> file.isFile() ? folders.uriOf(FileUris.pathOf(file)) : URI.decode(file.lastSegment()));
    }

    String uriOf(Source source) {
        URI file = URI.createURI(source.uri());
        return uriOf(SourcePaths.isLibrary(file) ? Project.uriOf(SourcePaths.of(source)) : file);
    }

    /** The library's file of which this is a copy. */
    static Optional<URI> originOf(URI file) {
        return file.isFile() ? SourcePaths.originOf(FileUris.pathOf(file)) : Optional.empty();
    }

    /** Whether a result for this text of the file is still of use. If so, {@code use} gets the version, or null. */
    synchronized boolean ifCurrent(URI file, String text, Consumer<Integer> use) {
        boolean isCurrent =
                owners.containsKey(file) && text.equals(owners.get(file).text(file));
        if (isCurrent) {
            use.accept(opened(file).map(Open::version).orElse(null));
        }
        return isCurrent;
    }

    synchronized void edited(String uri, int version, String text) {
        URI file = fileOf(uri);
        if (owners.containsKey(file) && opened(file).isEmpty() && !uriOf(file).equals(uri)) {
            // Its problems will come under this spelling from now on.
            onRemoved.accept(file);
        }
        boolean isNew = open.remove(uri) == null;
        open.put(uri, new Open(uri, file, version, text));
        if (isNew) {
            arrange();
        }
        owners.get(file).put(file, text);
        check(owners.get(file), file);
    }

    synchronized void closed(String uri) {
        Open document = open.get(uri);
        if (document != null) {
            // Its problems go under the spelling that they came under. Those of the file on disk follow.
            onRemoved.accept(document.file);
            open.remove(uri);
            // It may have been saved for the first time.
            rootOf(document.file).ifPresent(root -> saved.putIfAbsent(document.file, document.text));
            reread(List.of(document.file));
            projectOf(document.file).ifPresent(project -> check(project, document.file));
        }
    }

    /** Takes note of paths that were created, changed or deleted. A folder stands for all that is or was in it. */
    synchronized void changedOnDisk(List<Path> paths) {
        if (paths.stream().anyMatch(this::changesWhichFilesThereAre)) {
            rescan();
        } else {
            reread(paths.stream().map(Project::uriOf).toList());
        }
    }

    private boolean changesWhichFilesThereAre(Path path) {
        if (Folders.isBuildFile(path)) {
            return folders.reach(path.getParent());
        } else if (!folders.reach(path) || saved.containsKey(Project.uriOf(path))) {
            return false;
        }
        return Folders.isSource(path)
                || Files.isDirectory(path)
                || saved.keySet().stream().map(FileUris::pathOf).anyMatch(source -> source.startsWith(path));
    }

    /** Searches the workspace, and reads all of its sources. */
    synchronized void rescan() {
        saved.clear();
        folders.sources(onUnreadable).forEach(file -> saved.put(Project.uriOf(file), null));
        reread(List.copyOf(saved.keySet()));
    }

    /** A client that watches files will tell of new ones, which spares the search. A file that is gone may have moved. */
    synchronized void catchUp(boolean isWatched) {
        if ((isWatched || folders.areLarge())
                && saved.keySet().stream().map(FileUris::pathOf).allMatch(Files::exists)) {
            reread(List.copyOf(saved.keySet()));
        } else {
            rescan();
        }
    }

    /** The others are as the client has them. */
    synchronized void rereadClosed(Collection<URI> files) {
        if (files.stream().anyMatch(file -> opened(file).isEmpty())) {
            reread(files);
        }
    }

    private void reread(Collection<URI> files) {
        files.stream().filter(saved::containsKey).forEach(file -> saved.put(file, Project.textOnDisk(file)));
        saved.values().removeIf(Objects::isNull);
        arrange();
    }

    /** Gives each project the files and the texts that it should have now. */
    private void arrange() {
        Map<URI, String> texts = currentTexts();
        Map<URI, Project> before = Map.copyOf(owners);
        owners.clear();
        texts.keySet().forEach(file -> owners.put(file, projects.computeIfAbsent(groupOf(file), key -> new Project())));
        projects.values().retainAll(Set.copyOf(owners.values()));
        Map<Project, URI> changed = new HashMap<>();
        before.forEach((file, project) -> {
            if (owners.get(file) != project) {
                project.put(file, null);
                onRemoved.accept(file);
                checker.changed(project, file);
            }
        });
        texts.forEach((file, text) -> {
            if (owners.get(file).put(file, text)) {
                changed.put(owners.get(file), file);
            }
        });
        for (Project project : projects.values()) {
            URI any = project.files().get(0);
            if (project.reloadBorrowed() | project.setLibraries(librariesOf(any), onUnreadable)) {
                changed.putIfAbsent(project, any);
            }
        }
        changed.forEach(this::check);
    }

    /** A file that links give several paths counts once, and under the path by which it is open. */
    private Map<URI, String> currentTexts() {
        Map<URI, String> texts = new HashMap<>();
        Set<List<Object>> seen = new HashSet<>();
        for (Open document : open.values()) {
            texts.put(document.file, document.text);
            seen.add(identityOf(document.file));
        }
        onceSaved.addAll(saved.keySet());
        onceSaved.retainAll(texts.keySet());
        saved.forEach((file, text) -> {
            if (!texts.containsKey(file) && seen.add(identityOf(file))) {
                texts.put(file, text);
            }
        });
        return texts;
    }

    private List<Object> identityOf(URI file) {
        try {
            return List.of(groupOf(file), file.isFile() ? FileUris.pathOf(file).toRealPath() : file);
        } catch (IOException notOnDisk) {
            return List.of(file);
        }
    }

    /** Open files that are no sources of the workspace see those that are open beside them. */
    private Object groupOf(URI file) {
        if (!file.isFile() || hasMoved(file)) {
            return file;
        }
        return rootOf(file).<Object>map(root -> root).orElseGet(() -> file.trimSegments(1));
    }

    /** An editor keeps a file open under its old path when its folder is renamed, and it must not clash with itself. */
    private boolean hasMoved(URI file) {
        return onceSaved.contains(file)
                && !saved.containsKey(file)
                && saved.keySet().stream()
                        .anyMatch(other -> other.lastSegment().equals(file.lastSegment())
                                && rootOf(other).equals(rootOf(file)));
    }

    /** A library's problems are not the user's to mend. */
    private void check(Project project, URI file) {
        if (originOf(file).isEmpty()) {
            checker.changed(project, file);
        }
    }
}
