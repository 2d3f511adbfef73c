package org.mssr.dsl.internal.analysis;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.typing.EndpointUse;
import org.mssr.dsl.internal.typing.Typing;

/**
 * All that checking finds out about one file.
 *
 * @param diagnostics in the order of their positions
 * @param types the protocols, instances and local types that the file declares, without templates
 * @param instances for each template that the file declares, the instances that it uses
 * @param endpoints where type checking found each endpoint in which state, also in the processes of other files
 * @param uses the other files that its names lead to
 */
public record FileAnalysis(
        Source source,
        List<Diagnostic> diagnostics,
        List<TypeName> types,
        Map<String, List<TypeName>> instances,
        List<CheckedSystem> systems,
        Set<EndpointUse> endpoints,
        Set<MssrResource> uses) {

    /**
     * One {@code system} declaration.
     *
     * @param typing empty unless it is well typed
     * @param verdict undecided for a well-typed system until progress is asked for
     * @param problem what deciding progress found
     */
    public record CheckedSystem(Optional<Typing> typing, Verdict verdict, Optional<Diagnostic> problem) {
        /** One of which no more is known than type checking says. */
        static CheckedSystem byTypes(String name, Optional<Typing> typing, Verdict.Kind kind) {
            return new CheckedSystem(
                    typing, new Verdict(name, kind, Verdict.Procedure.TYPES, 0, null), Optional.empty());
        }

        public String name() {
            return verdict.system();
        }

        /** Expects a well-typed system. */
        public Definition definition() {
            return typing.orElseThrow().definition();
        }
    }

    public static List<Diagnostic> diagnosticsOf(List<FileAnalysis> files) {
        return files.stream().flatMap(file -> file.diagnostics().stream()).toList();
    }

    /** The protocols that the file declares, and the instances of its templates that it uses without naming them. */
    public List<TypeName> protocols() {
        Set<TypeName> named = types.stream().map(TypeName::resolved).collect(Collectors.toSet());
        Stream<TypeName> unnamed =
                instances.values().stream().flatMap(List::stream).filter(type -> !named.contains(type));
        return Stream.concat(types.stream().filter(type -> !type.isLocal()), unnamed)
                .toList();
    }

    public boolean hasErrors() {
        return diagnostics.stream().anyMatch(Diagnostic::isError);
    }

    /** An undecided exploration leaves the protocols whole, and any other limit may not. */
    public boolean canGenerate() {
        return !hasErrors()
                && diagnostics.stream()
                        .filter(diagnostic -> diagnostic.code() == Code.LIMIT)
                        .allMatch(limit ->
                                systems.stream().anyMatch(system -> system.problem.equals(Optional.of(limit))));
    }
}
