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
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.typing.EndpointUse;
import org.mssr.dsl.internal.typing.Typing;
import org.mssr.dsl.mssr.SystemDefinition;

/**
 * All that checking finds out about one file.
 *
 * @param diagnostics in the order of their positions
 * @param types the protocols, instances and local types that the file declares, without templates
 * @param instances for each template that the file declares, the instances that it uses
 * @param provedProtocols the open sizes of each protocol that is well formed at every value of them
 * @param endpoints where type checking found each endpoint in which state, also in the processes of other files
 * @param uses the other files that its names lead to
 */
public record FileAnalysis(
        Source source,
        List<Diagnostic> diagnostics,
        List<TypeName> types,
        Map<String, List<TypeName>> instances,
        Map<String, List<Size>> provedProtocols,
        List<CheckedSystem> systems,
        Set<EndpointUse> endpoints,
        Set<MssrResource> uses) {

    /** One {@code system} declaration. */
    public static final class CheckedSystem {
        private final Optional<Typing> typing;
        private final Optional<Counted> large;
        private final Verdict verdict;
        private final List<Diagnostic> problems;

        /** Null unless it is well typed. */
        final Decision decision;

        final Span span;

        private CheckedSystem(
                Span span,
                Optional<Typing> typing,
                Optional<Counted> large,
                Decision decision,
                Verdict verdict,
                List<Diagnostic> problems) {
            this.span = span;
            this.typing = typing;
            this.large = large;
            this.decision = decision;
            this.verdict = verdict;
            this.problems = problems;
        }

        /** One that is not well typed, or has met a limit before that was known. */
        static CheckedSystem failed(SystemDefinition system, Verdict.Kind kind, Map<String, Long> sizes) {
            return new CheckedSystem(
                    Locations.nameOf(system),
                    Optional.empty(),
                    Optional.empty(),
                    null,
                    byTypes(system, kind).at(sizes),
                    List.of());
        }

        static CheckedSystem typed(
                SystemDefinition system, Optional<Typing> typing, Optional<Counted> large, Decision decision) {
            return new CheckedSystem(
                    Locations.nameOf(system),
                    typing,
                    large,
                    decision,
                    byTypes(system, Verdict.Kind.UNDECIDED),
                    List.of());
        }

        private static Verdict byTypes(SystemDefinition system, Verdict.Kind kind) {
            return new Verdict(system.getName(), kind, Verdict.Procedure.TYPES, 0, null);
        }

        CheckedSystem decided(Verdict newVerdict, List<Diagnostic> found) {
            return new CheckedSystem(span, typing, large, decision, newVerdict, found);
        }

        /** Of a well-typed system that is not {@link #large}. Open sizes have their typical values in it. */
        public Optional<Typing> typing() {
            return typing;
        }

        /** Of a well-typed system whose fixed sizes are too large to expand. */
        public Optional<Counted> large() {
            return large;
        }

        /** Undecided for a well-typed system until progress is asked for. */
        public Verdict verdict() {
            return verdict;
        }

        /** What deciding progress found. */
        public List<Diagnostic> problems() {
            return problems;
        }

        public Optional<Diagnostic> problem() {
            return problems.stream().findFirst();
        }

        public String name() {
            return verdict.system();
        }

        /** Expects a system that has a {@link #typing}. */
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
                        .allMatch(limit -> systems.stream().anyMatch(system -> system.problems.contains(limit)));
    }
}
