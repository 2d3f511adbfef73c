package org.mssr.dsl.ide.internal.project;

import com.google.common.collect.Iterables;
import com.google.common.collect.Sets;
import com.google.common.collect.Streams;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.nodemodel.ILeafNode;
import org.eclipse.xtext.nodemodel.util.NodeModelUtils;
import org.eclipse.xtext.resource.XtextResourceSet;
import org.mssr.dsl.internal.analysis.Analyser;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.names.Dependencies;
import org.mssr.dsl.internal.syntax.MssrResource;

/** The parsed files of a {@link Project}, for use inside {@link Project#read} only. */
public final class Models {
    private final XtextResourceSet resources = Language.injector().getInstance(XtextResourceSet.class);
    private final Analyser analyser = Language.injector().getInstance(Analyser.class);
    private final Set<URI> members = new TreeSet<>(Comparator.comparing(URI::toString));
    private Map<URI, String> packed = Map.of();
    private Runnable checkCancelled;

    Models() {}

    /** Throws {@link CancellationException} if the file has just been removed. */
    public MssrResource file(URI uri) {
        if (resources.getResource(uri, false) instanceof MssrResource file) {
            return file;
        }
        throw new CancellationException();
    }

    public MssrResource file(Source source) {
        return file(URI.createURI(source.uri()));
    }

    /** The project's own files, without libraries. */
    public List<MssrResource> files() {
        return members.stream().map(this::file).toList();
    }

    /** The other files: those of the jars, and those of the standard library or nearby that imports have led to. */
    public List<MssrResource> borrowed() {
        return Streams.stream(Iterables.filter(resources.getResources(), MssrResource.class))
                .filter(file -> file.syntax() != null && !members.contains(file.getURI()))
                .toList();
    }

    /** Without the verdicts. */
    public FileAnalysis analysis(URI uri) {
        return analyser.analyse(file(uri), Settings.typesOnly(checkCancelled));
    }

    public FileAnalysis analysis(MssrResource file) {
        return analysis(file.getURI());
    }

    /** The innermost element at the start of a span. */
    public EObject elementAt(Span span) {
        ILeafNode leaf = NodeModelUtils.findLeafNodeAtOffset(
                file(span.source()).getParseResult().getRootNode(), span.start());
        return NodeModelUtils.findActualSemanticObjectFor(leaf);
    }

    /** Answers a question about what the project would be with other texts. */
    public <T> T supposing(Map<URI, String> texts, Supplier<T> question) {
        Map<URI, String> actual = new HashMap<>();
        texts.keySet().forEach(uri -> actual.put(uri, file(uri).source().text()));
        apply(texts, checkCancelled);
        try {
            return question.get();
        } finally {
            apply(actual, checkCancelled);
        }
    }

    /** A null text removes its file. */
    void apply(Map<URI, String> texts, Runnable newCheck) {
        checkCancelled = newCheck;
        Set<String> packages = new HashSet<>();
        texts.forEach((uri, text) -> {
            MssrResource file = (MssrResource) resources.getResource(uri, false);
            if (file != null) {
                packages.add(file.model().getName());
                resources.getResources().remove(file);
            }
            if (text == null) {
                members.remove(uri);
            } else {
                packages.add(MssrResource.create(resources, uri, text).model().getName());
                if (!Dependencies.contains(uri)) {
                    members.add(uri);
                }
            }
        });
        packages.remove(null);
        relinkUsersOf(packages);
    }

    /** A module that packs one of the project's own files was built from it, and would declare everything twice. */
    void dependOn(List<Map<URI, String>> modules) {
        Set<String> own = modules.isEmpty()
                ? Set.of()
                : files().stream().map(Dependencies::entryFor).collect(Collectors.toSet());
        Map<URI, String> wanted = new HashMap<>();
        modules.stream()
                .filter(module ->
                        module.keySet().stream().map(Dependencies::entryOf).noneMatch(own::contains))
                .forEach(wanted::putAll);
        Map<URI, String> changes = new HashMap<>();
        Sets.union(packed.keySet(), wanted.keySet()).stream()
                .filter(uri -> !Objects.equals(packed.get(uri), wanted.get(uri)))
                .forEach(uri -> changes.put(uri, wanted.get(uri)));
        packed = wanted;
        apply(changes, checkCancelled);
    }

    /** A file can only depend on a package whose name it spells out, directly or through another such file. */
    private void relinkUsersOf(Set<String> changedPackages) {
        Numbering<String> packages = new Numbering<>();
        changedPackages.forEach(packages::add);
        Set<MssrResource> users = new HashSet<>();
        for (int next = 0; next < packages.size(); next++) {
            String lastSegment = packages.get(next).substring(packages.get(next).lastIndexOf('.') + 1);
            for (MssrResource file : Iterables.filter(resources.getResources(), MssrResource.class)) {
                if (file.source().text().contains(lastSegment)
                        && users.add(file)
                        && file.model().getName() != null) {
                    packages.add(file.model().getName());
                }
            }
        }
        users.forEach(MssrResource::relink);
    }
}
