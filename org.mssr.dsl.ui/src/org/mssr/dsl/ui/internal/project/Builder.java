package org.mssr.dsl.ui.internal.project;

import com.google.common.collect.Maps;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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
import org.eclipse.core.runtime.CoreException;
import org.eclipse.core.runtime.IProgressMonitor;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.ide.internal.project.Project;
import org.mssr.dsl.ide.internal.project.Workers;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.output.Endpoints;
import org.mssr.dsl.internal.output.OutputFolder;
import org.mssr.dsl.internal.output.SafeFiles;
import org.mssr.dsl.ui.internal.workspace.LiveFiles;
import org.mssr.dsl.ui.internal.workspace.Markers;
import org.mssr.dsl.ui.internal.workspace.Resources;

/** Checks the saved files and writes their Java to {@code src-gen}. Only files that a change affects are analysed again. */
public final class Builder extends IncrementalProjectBuilder {
    public static final String ID = "org.mssr.dsl.ui.builder";

    private static final ExecutorService WORKER = Executors.newCachedThreadPool(Workers.named("MSSR builder"));

    private Project saved = new Project();

    @Override
    protected IProject[] build(int kind, Map<String, String> arguments, IProgressMonitor monitor) throws CoreException {
        IResourceDelta delta = kind == FULL_BUILD ? null : getDelta(getProject());
        boolean isBlocked = getProject().findMarkers(Markers.TYPE, false, IResource.DEPTH_ZERO).length > 0;
        if (delta != null
                && Resources.sourcesIn(delta).isEmpty()
                && !isBlocked
                && (output().exists() || delta.findMember(output().getProjectRelativePath()) == null)) {
            return null;
        }
        Map<URI, IFile> sources = new LinkedHashMap<>();
        Resources.sourcesOf(getProject()).forEach(file -> sources.put(Resources.uriOf(file), file));
        saved.files().stream().filter(uri -> !sources.containsKey(uri)).forEach(gone -> saved.put(gone, null));
        sources.keySet().forEach(saved::reload);
        Map<URI, FileAnalysis> checked;
        try {
            // The workers have the stack that deep nesting needs.
            checked =
                    CompletableFuture.supplyAsync(() -> check(monitor), WORKER).join();
        } catch (CompletionException problem) {
            forgetLastBuiltState();
            if (problem.getCause() instanceof CancellationException) {
                return null;
            }
            throw problem;
        }
        List<Diagnostic> problems = new ArrayList<>(FileAnalysis.diagnosticsOf(List.copyOf(checked.values())));
        write(Endpoints.of(generatable(checked), problems::add).orElse(Map.of()), monitor);
        for (Map.Entry<URI, FileAnalysis> file : checked.entrySet()) {
            List<Diagnostic> own = problems.stream()
                    .filter(problem ->
                            problem.span().source() == file.getValue().source())
                    .toList();
            Markers.replace(
                    sources.get(file.getKey()), own, true, () -> !LiveFiles.INSTANCE.differsFrom(getProject(), saved));
        }
        return null;
    }

    /** Gives way to a save that is waiting for the workspace. */
    private Map<URI, FileAnalysis> check(IProgressMonitor monitor) {
        Map<URI, FileAnalysis> checked = new LinkedHashMap<>();
        for (URI file : saved.files()) {
            checked.put(file, saved.check(file, interim -> {}, () -> {
                if (monitor.isCanceled() || isInterrupted()) {
                    throw new CancellationException();
                }
            }));
        }
        return checked;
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
    }
}
