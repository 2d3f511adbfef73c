package org.mssr.dsl.ui.internal.workspace;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.core.filebuffers.FileBuffers;
import org.eclipse.core.filebuffers.ITextFileBuffer;
import org.eclipse.core.filesystem.EFS;
import org.eclipse.core.filesystem.IFileStore;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResourceChangeEvent;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.Adapters;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.emf.common.util.URI;
import org.eclipse.jface.text.IDocument;
import org.eclipse.ui.IWorkbenchPart;
import org.eclipse.ui.texteditor.ITextEditor;
import org.mssr.dsl.ide.internal.project.BackgroundChecker;
import org.mssr.dsl.ide.internal.project.Project;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.ui.internal.project.Nature;

/** The files as the user sees them, unsaved text included, and their latest diagnostics. */
public final class LiveFiles implements BackgroundChecker.Listener {
    public static final LiveFiles INSTANCE = new LiveFiles();

    private final BackgroundChecker checker = new BackgroundChecker(this);
    private final Map<IProject, Project> projects = new ConcurrentHashMap<>();
    private final Map<IDocument, OpenFile> open = new ConcurrentHashMap<>();
    private final Map<IProject, Long> libraryVersions = new ConcurrentHashMap<>();
    private final Multiset<IDocument> viewers = HashMultiset.create();
    private final Map<URI, FileAnalysis> latest = new ConcurrentHashMap<>();
    private final List<Consumer<URI>> observers = new CopyOnWriteArrayList<>();

    private LiveFiles() {
        ResourcesPlugin.getWorkspace()
                .addResourceChangeListener(this::resourcesChanged, IResourceChangeEvent.POST_CHANGE);
    }

    /** Called on the UI thread for each viewer that shows the document. */
    public void connect(IDocument document) {
        viewers.add(document);
        ITextFileBuffer buffer = FileBuffers.getTextFileBufferManager().getTextFileBuffer(document);
        IFileStore store = buffer == null ? null : buffer.getFileStore();
        if (store != null && EFS.SCHEME_FILE.equals(store.toURI().getScheme()) && !open.containsKey(document)) {
            URI uri = Project.uriOf(Path.of(store.toURI()));
            Optional<IProject> owner = Resources.fileOf(uri).map(IFile::getProject);
            owner.ifPresent(this::reloadLibraries);
            Project project = owner.map(this::projectOf).orElseGet(Project::new);
            open.put(document, new OpenFile(document, uri, project));
        }
        edited(document);
    }

    public synchronized void edited(IDocument document) {
        find(document).ifPresent(file -> {
            file.project().put(file.uri(), document.get());
            checker.changed(file.project(), file.uri());
        });
    }

    public void disconnect(IDocument document) {
        viewers.remove(document);
        OpenFile file = viewers.contains(document) ? null : open.remove(document);
        if (file != null) {
            latest.remove(file.uri());
            file.project().reload(file.uri());
            checker.changed(file.project(), file.uri());
        }
    }

    public Optional<OpenFile> find(IDocument document) {
        return Optional.ofNullable(document).map(open::get);
    }

    public Optional<OpenFile> find(IWorkbenchPart part) {
        return Optional.ofNullable(Adapters.adapt(part, ITextEditor.class))
                .filter(editor -> editor.getDocumentProvider() != null)
                .flatMap(editor -> find(editor.getDocumentProvider().getDocument(editor.getEditorInput())));
    }

    /** Empty while the file's current text has not been checked. */
    public Optional<FileAnalysis> analysisOf(OpenFile file) {
        return Optional.ofNullable(latest.get(file.uri()))
                .filter(known -> known.source().text().equals(file.project().text(file.uri())));
    }

    /** The project's files, with each that is in no editor as it is on disk now. */
    public Project reload(IProject owner) {
        Project project = projects.computeIfAbsent(owner, any -> new Project());
        try {
            Set<URI> files = new HashSet<>(project.files());
            Resources.sourcesOf(owner).forEach(file -> files.add(Resources.uriOf(file)));
            files.forEach(uri -> reloadIfClosed(project, uri));
        } catch (CoreException problem) {
            Resources.log("list the files of " + owner.getName(), problem);
        }
        return project;
    }

    private synchronized boolean reloadIfClosed(Project project, URI uri) {
        return !isOpen(uri) && project.reload(uri);
    }

    /** Returns a number that changes whenever the sources in the project's libraries do. */
    public long reloadLibraries(IProject owner) {
        Project project = projectOf(owner);
        if (BuildPath.applyTo(project, owner)) {
            libraryVersions.merge(owner, 1L, Long::sum);
            checkAll(project);
        }
        return libraryVersions.getOrDefault(owner, 0L);
    }

    /** Checks everything anew, after a limit has changed. */
    public void recheck() {
        known().forEach(project -> {
            project.recheck();
            checkAll(project);
        });
    }

    private void checkAll(Project project) {
        project.files().stream().findFirst().ifPresent(first -> checker.changed(project, first));
    }

    /** Each project that is built or has been edited, and each file from elsewhere that is open. */
    public List<Project> all() {
        Nature.projects().forEach(this::reloadLibraries);
        return known();
    }

    private List<Project> known() {
        return Stream.concat(projects.values().stream(), open.values().stream().map(OpenFile::project))
                .distinct()
                .toList();
    }

    /** With models of its own, which the caller may change. */
    public Project copyOfProjectWith(URI uri) {
        Project copy = new Project();
        copy.reload(uri);
        Resources.fileOf(uri).map(IFile::getProject).ifPresent(owner -> {
            Project live = projectOf(owner);
            live.files().forEach(file -> copy.put(file, live.text(file)));
            BuildPath.applyTo(copy, owner);
        });
        open.values().stream()
                .filter(file -> file.uri().equals(uri))
                .forEach(file -> copy.put(uri, file.project().text(uri)));
        return copy;
    }

    /** Tells the observer, on the checker's thread, of each open file that has been checked. Returns how to stop that. */
    public Runnable observe(Consumer<URI> observer) {
        observers.add(observer);
        return () -> observers.remove(observer);
    }

    private Project projectOf(IProject owner) {
        Project project = projects.get(owner);
        return project != null ? project : reload(owner);
    }

    private void resourcesChanged(IResourceChangeEvent event) {
        projects.keySet().removeIf(project -> !project.isAccessible());
        try {
            for (IFile file : Resources.sourcesIn(event.getDelta())) {
                Project project = projects.get(file.getProject());
                URI uri = Resources.uriOf(file);
                if (project != null && reloadIfClosed(project, uri)) {
                    checker.changed(project, uri);
                }
            }
        } catch (CoreException problem) {
            Resources.log("follow a change", problem);
        }
    }

    private boolean isOpen(URI uri) {
        return open.values().stream().anyMatch(file -> file.uri().equals(uri));
    }

    @Override
    public void checked(URI uri, FileAnalysis analysis) {
        if (isOpen(uri)) {
            latest.put(uri, analysis);
            observers.forEach(observer -> observer.accept(uri));
        }
        IFile file = Resources.fileOf(uri).orElse(null);
        Project project = file == null ? null : projects.get(file.getProject());
        try {
            if (project != null) {
                // Unsaved text does not outlive Eclipse, so its markers must not.
                boolean isKept = Nature.isOn(file.getProject())
                        && analysis.source().text().equals(Project.textOnDisk(uri));
                Markers.replaceAsChecked(
                        file, analysis, isKept, () -> analysis.source().text().equals(project.text(uri)));
            }
        } catch (CoreException problem) {
            if (file.isAccessible()) {
                failed(uri, problem);
            }
        }
    }

    @Override
    public void failed(URI file, Throwable problem) {
        Resources.log("check " + file, problem);
    }
}
