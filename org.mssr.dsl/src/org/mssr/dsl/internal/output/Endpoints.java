package org.mssr.dsl.internal.output;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.emf.common.util.URI;
import org.eclipse.emf.ecore.resource.Resource;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Workspace;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Diagnostics;
import org.mssr.dsl.internal.generator.JavaGenerator;
import org.mssr.dsl.internal.names.Dependencies;
import org.mssr.dsl.internal.names.StandardLibrary;

/** Generates the Java for a set of checked files, for whichever front end asks. */
public final class Endpoints {
    private Endpoints() {}

    public static JavaGenerator generator(Consumer<Diagnostic> problems) {
        return new JavaGenerator(
                type -> StandardLibrary.contains(
                        URI.createURI(type.span().source().uri())),
                problems);
    }

    /** What {@link OutputFolder#update} takes. Empty if there are errors, or a limit has kept a protocol unchecked. */
    public static Optional<Map<Path, Map<String, String>>> of(List<FileAnalysis> files, Consumer<Diagnostic> problems) {
        if (!files.stream().allMatch(FileAnalysis::canGenerate)) {
            return Optional.empty();
        }
        Diagnostics found = new Diagnostics();
        JavaGenerator generator = generator(found);
        Map<Path, Map<String, String>> generated = new LinkedHashMap<>();
        for (FileAnalysis file : files) {
            if (!Dependencies.contains(URI.createURI(file.source().uri()))) {
                generated.put(Workspace.pathOf(file.source()), withoutCompiled(generator.generate(file.types()), file));
            }
        }
        found.toList().forEach(problems);
        return found.hasErrors() ? Optional.empty() : Optional.of(generated);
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
        try {
            for (Path module : modules) {
                java.keySet().removeAll(Dependencies.compiledIn(module, java.keySet()));
            }
        } catch (IOException unreadable) {
            throw new UncheckedIOException(unreadable);
        }
        return java;
    }
}
