package org.mssr.dsl.ui.internal.project;

import com.google.common.collect.Iterables;
import com.google.common.collect.Maps;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import org.eclipse.core.resources.IFile;
import org.eclipse.core.resources.IFolder;
import org.eclipse.core.resources.IMarker;
import org.eclipse.core.resources.IProject;
import org.eclipse.core.resources.IResource;
import org.eclipse.core.resources.IResourceDelta;
import org.eclipse.core.resources.IncrementalProjectBuilder;
import org.eclipse.core.resources.ResourcesPlugin;
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.core.runtime.jobs.Job;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.ide.internal.project.Project;
import org.mssr.dsl.ide.internal.project.Workers;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.output.Endpoints;
import org.mssr.dsl.internal.output.OutputFolder;
import org.mssr.dsl.internal.output.SafeFiles;
import org.mssr.dsl.ui.internal.workspace.BuildPath;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;
import org.mssr.dsl.ui.internal.workspace.Markers;
import org.mssr.dsl.ui.internal.workspace.Resources;

/**
 * Checks the saved files and writes their Java to {@code src-gen}. It shares the editors' analyses, unless an editor has
 * unsaved text. Only files that a change affects are analysed again.
 */
public final class Builder extends IncrementalProjectBuilder {
    public static final String ID = "org.mssr.dsl.ui.builder";

    private static final ExecutorService WORKER = Executors.newCachedThreadPool(Workers.named("MSSR builder"));
    private static final Job REBUILD = Job.create("Building MSSR projects", monitor -> {
        for (IProject project : Nature.projects()) {
            project.build(FULL_BUILD, ID, null, monitor);
        }
    });

    private record Result(
            Map<URI, FileAnalysis> checked, List<Diagnostic> problems, Map<Path, Map<String, String>> java) {}

    /** The saved files, for as long as the editors have other text. */
    private Project saved = new Project();

    /** Of the libraries in the last build, or -1. */
    private long libraryVersion = -1;

    /** For a change that is in no file. */
    public static void rebuildAll() {
        if (ResourcesPlugin.getWorkspace().isAutoBuilding()) {
            REBUILD.schedule();
        }
    }

    @Override
    protected IProject[] build(int kind, Map<String, String> arguments, IProgressMonitor monitor) throws CoreException {
        IResourceDelta delta = kind == FULL_BUILD ? null : getDelta(getProject());
        long libraries = LiveFiles.INSTANCE.reloadLibraries(getProject());
        boolean isBlocked = getProject().findMarkers(Markers.TYPE, false, IResource.DEPTH_ZERO).length > 0;
        if (delta == null) {
            saved = new Project();
        }
        if (delta == null
                || libraries != libraryVersion
                || !Resources.sourcesIn(delta).isEmpty()
                || isBlocked
                || !output().exists() && delta.findMember(output().getProjectRelativePath()) != null) {
            build(monitor);
            libraryVersion = libraries;
        }
        return getProject().getReferencedProjects();
    }

    private void build(IProgressMonitor monitor) throws CoreException {
        Map<URI, IFile> sources = new LinkedHashMap<>();
        Resources.sourcesOf(getProject()).forEach(file -> sources.put(Resources.uriOf(file), file));
        Map<URI, String> texts = new HashMap<>();
        sources.keySet().forEach(uri -> texts.compute(uri, (key, none) -> Project.textOnDisk(uri)));
        Project live = LiveFiles.INSTANCE.reload(getProject());
        Optional<Result> shared = textsOf(live).equals(texts) ? compile(live, texts, monitor) : Optional.empty();
        if (shared.isPresent()) {
            saved = new Project();
        }
        Result result = shared.or(() -> compile(savedAs(texts), texts, monitor)).orElse(null);
        if (result == null) {
            forgetLastBuiltState();
            return;
        }
        write(result.java, monitor);
        for (Map.Entry<URI, FileAnalysis> file : result.checked.entrySet()) {
            List<Diagnostic> own = result.problems.stream()
                    .filter(problem ->
                            problem.span().source() == file.getValue().source())
                    .toList();
            Markers.replaceAsBuilt(
                    sources.get(file.getKey()),
                    file.getValue(),
                    own,
                    () -> textsOf(live).equals(texts));
        }
    }

    private static Map<URI, String> textsOf(Project project) {
        Map<URI, String> texts = new HashMap<>();
        project.files().forEach(uri -> texts.put(uri, project.text(uri)));
        return texts;
    }

    private Project savedAs(Map<URI, String> texts) {
        Iterables.concat(saved.files(), texts.keySet()).forEach(uri -> saved.put(uri, texts.get(uri)));
        BuildPath.applyTo(saved, getProject());
        return saved;
    }

    /** Empty if the project's texts change meanwhile, or a save is waiting for the workspace. */
    private Optional<Result> compile(Project project, Map<URI, String> texts, IProgressMonitor monitor) {
        Runnable checkCancelled = () -> {
            if (monitor.isCanceled() || isInterrupted()) {
                throw new CancellationException();
            }
        };
        try {
            // The workers have the stack that deep nesting needs.
            return CompletableFuture.supplyAsync(
                            () -> {
                                Map<URI, FileAnalysis> checked = new LinkedHashMap<>();
                                for (URI file : project.files()) {
                                    checkCancelled.run();
                                    checked.put(file, project.check(file, interim -> {}, checkCancelled));
                                }
                                return project.read(models -> generate(models, checked, texts));
                            },
                            WORKER)
                    .join();
        } catch (CompletionException | CancellationException problem) {
            if (problem instanceof CancellationException || problem.getCause() instanceof CancellationException) {
                return Optional.empty();
            }
            forgetLastBuiltState();
            throw problem;
        }
    }

    private static Optional<Result> generate(Models models, Map<URI, FileAnalysis> checked, Map<URI, String> texts) {
        if (!Maps.transformValues(checked, file -> file.source().text()).equals(texts)
                || checked.keySet().stream()
                        .anyMatch(uri ->
                                models.file(uri).source() != checked.get(uri).source())) {
            return Optional.empty();
        }
        List<Diagnostic> problems = new ArrayList<>(FileAnalysis.diagnosticsOf(List.copyOf(checked.values())));
        return Optional.of(new Result(
                checked,
                problems,
                Endpoints.of(generatable(checked), problems::add).orElse(Map.of())));
    }

    /** A file with errors keeps its old Java, and so do the files that use it. */
    private static List<FileAnalysis> generatable(Map<URI, FileAnalysis> checked) {
        Map<URI, FileAnalysis> sound = new LinkedHashMap<>(Maps.filterValues(checked, FileAnalysis::canGenerate));
        boolean hasShrunk = true;
        while (hasShrunk) {
            hasShrunk = sound.values()
                    .removeIf(file -> file.uses().stream()
                            .map(used -> used.getURI())
                            .anyMatch(used -> checked.containsKey(used) && !sound.containsKey(used)));
        }
        return List.copyOf(sound.values());
    }

    @Override
    protected void clean(IProgressMonitor monitor) throws CoreException {
        saved = new Project();
        getProject().deleteMarkers(Markers.TYPE, false, IResource.DEPTH_INFINITE);
        write(
                Resources.sourcesOf(getProject()).stream()
                        .collect(Collectors.toMap(
                                file -> file.getLocation().toFile().toPath(), file -> Map.of())),
                monitor);
    }

    private IFolder output() {
        return getProject().getFolder("src-gen");
    }

    private void write(Map<Path, Map<String, String>> generated, IProgressMonitor monitor) throws CoreException {
        getProject().deleteMarkers(Markers.TYPE, false, IResource.DEPTH_ZERO);
        try {
            for (String warning : OutputFolder.forJava(
                            output().getLocation().toFile().toPath())
                    .update(generated)
                    .warnings()) {
                getProject()
                        .createMarker(
                                Markers.TYPE,
                                Map.of(IMarker.MESSAGE, warning, IMarker.SEVERITY, IMarker.SEVERITY_WARNING));
            }
        } catch (IOException problem) {
            getProject()
                    .createMarker(
                            Markers.TYPE,
                            Map.of(
                                    IMarker.MESSAGE,
                                    SafeFiles.explain(problem),
                                    IMarker.SEVERITY,
                                    IMarker.SEVERITY_ERROR));
        }
        output().refreshLocal(IResource.DEPTH_INFINITE, monitor);
        // Java does not build while a source folder is missing.
        if (!output().exists() && BuildPath.hasSourceFolder(output())) {
            output().create(true, true, monitor);
        }
    }
}
