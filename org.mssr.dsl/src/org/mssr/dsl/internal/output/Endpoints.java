package org.mssr.dsl.internal.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.resource.Resource;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Workspace;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Diagnostics;
import org.mssr.dsl.internal.generator.JavaGenerator;
import org.mssr.dsl.internal.names.Dependencies;
import org.mssr.dsl.internal.names.StandardLibrary;

/** Generates the Java for a set of checked files, for whichever front end asks. An instance remembers its last result. */
public final class Endpoints {
    private Map<FileAnalysis, Map<String, String>> known = Map.of();

    public static JavaGenerator generator(Consumer<Diagnostic> problems) {
        return new JavaGenerator(
                type -> StandardLibrary.contains(
                        URI.createURI(type.span().source().uri())),
                problems);
    }

    /** What {@link OutputFolder#update} takes. Empty if there are errors, or a limit has kept a protocol unchecked. */
    public static Optional<Map<Path, Map<String, String>>> of(List<FileAnalysis> files, Consumer<Diagnostic> problems) {
        return files.stream().allMatch(FileAnalysis::canGenerate)
                ? new Endpoints().ofWhatIsChecked(files, problems)
                : Optional.empty();
    }

    /** Leaves out each protocol that a limit has kept unchecked. Empty if there are errors. */
    public Optional<Map<Path, Map<String, String>>> ofWhatIsChecked(
            List<FileAnalysis> files, Consumer<Diagnostic> problems) {
        if (files.stream().anyMatch(FileAnalysis::hasErrors)) {
            return Optional.empty();
        }
        Diagnostics found = new Diagnostics();
        JavaGenerator generator = generator(found);
        Map<FileAnalysis, Map<String, String>> made = new IdentityHashMap<>();
        Map<Path, Map<String, String>> generated = new LinkedHashMap<>();
        for (FileAnalysis file : files) {
            if (!Dependencies.contains(URI.createURI(file.source().uri()))) {
                made.put(file, known.containsKey(file) ? known.get(file) : generator.generate(file.types()));
                generated.put(Workspace.pathOf(file.source()), withoutCompiled(made.get(file), file));
            }
        }
        if (!known.isEmpty() && hasClash(made)) {
            // Only a generator that has seen both declarations can report them.
            known = Map.of();
            return ofWhatIsChecked(files, problems);
        }
        known = found.toList().isEmpty() ? made : Map.of();
        found.toList().forEach(problems);
        return found.hasErrors() ? Optional.empty() : Optional.of(generated);
    }

    private static boolean hasClash(Map<FileAnalysis, Map<String, String>> made) {
        Map<String, List<Map.Entry<String, String>>> packages = new HashMap<>();
        return made.values().stream()
                .flatMap(java -> java.entrySet().stream()
                        .collect(Collectors.groupingBy(
                                file -> OutputFolder.folderOf(file.getKey()).toLowerCase(Locale.ROOT)))
                        .entrySet()
                        .stream())
                .anyMatch(its -> !packages.computeIfAbsent(its.getKey(), first -> its.getValue())
                        .equals(its.getValue()));
    }

    /** A template's instance goes to whoever mentions it, but Java allows a package in one module only. */
    private static Map<String, String> withoutCompiled(Map<String, String> java, FileAnalysis file) {
        List<Path> modules = file.uses().stream()
                .limit(1)
                .flatMap(used -> used.getResourceSet().getResources().stream())
                .map(Resource::getURI)
                .filter(Dependencies::contains)
                .map(Dependencies::moduleOf)
                .distinct()
                .toList();
        Map<String, String> rest = new TreeMap<>(java);
        try {
            for (Path module : modules) {
                rest.keySet().removeAll(Dependencies.compiledIn(module, java.keySet()));
            }
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
        return rest;
    }
}
