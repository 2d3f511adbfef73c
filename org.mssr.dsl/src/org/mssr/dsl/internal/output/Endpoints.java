package org.mssr.dsl.internal.output;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Workspace;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Diagnostics;
import org.mssr.dsl.internal.generator.JavaGenerator;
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
            generated.put(Workspace.pathOf(file.source()), generator.generate(file.types()));
        }
        found.toList().forEach(problems);
        return found.hasErrors() ? Optional.empty() : Optional.of(generated);
    }
}
