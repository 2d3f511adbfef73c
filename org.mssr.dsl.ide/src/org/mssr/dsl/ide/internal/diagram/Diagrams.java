package org.mssr.dsl.ide.internal.diagram;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.ide.internal.features.Instances;
import org.mssr.dsl.ide.internal.features.Symbols;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Mark;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.LocalType;
import org.mssr.dsl.mssr.ProcessDefinition;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.Role;
import org.mssr.dsl.mssr.RoleReference;
import org.mssr.dsl.mssr.SessionType;
import org.mssr.dsl.mssr.SystemDefinition;

/** Picks the diagrams for a file, or for one place in it. */
public final class Diagrams {
    private static final int LONGEST_NAME = 60;

    private Diagrams() {}

    public static List<Diagram> of(MssrResource file, FileAnalysis analysis) {
        return of(file, analysis, true);
    }

    /** Without {@code drawsTypical}, the analysis has given each open size a value, and the pictures are for that. */
    public static List<Diagram> of(MssrResource file, FileAnalysis analysis, boolean drawsTypical) {
        Function<SessionType, Typical> typical = drawsTypical ? Typical::of : any -> Typical.NONE;
        List<Diagram> all = new ArrayList<>();
        for (Protocol protocol : Iterables.filter(file.model().getDeclarations(), Protocol.class)) {
            ofProtocol(protocol, analysis, typical.apply(protocol)).ifPresent(all::add);
        }
        Stream.concat(analysis.protocols().stream(), analysis.types().stream().filter(TypeName::isLocal))
                .forEach(type -> {
                    SessionType declaration = declarationOf(type, file);
                    all.addAll(ofViews(type, declaration, typical.apply(declaration), role -> true));
                });
        analysis.systems().forEach(system -> ofDeadlock(system).ifPresent(all::add));
        return all;
    }

    /** A deadlock, a role's view, or else the picture of the declaration around the offset. {@code whole} has the verdicts. */
    public static Optional<Diagram> at(Models models, URI file, int offset, FileAnalysis whole) {
        return deadlockAt(offset, whole, stuck -> List.of(stuck.primary()))
                .or(() -> deadlockAt(offset, whole, Diagnostic::related))
                .or(() -> declaredAt(models, file, offset, whole));
    }

    private static Optional<Diagram> deadlockAt(
            int offset, FileAnalysis whole, Function<Diagnostic, List<Mark>> marks) {
        return whole.systems().stream()
                .filter(system -> system.problem().map(marks).orElse(List.of()).stream()
                        .map(Mark::span)
                        .anyMatch(span -> span.source() == whole.source() && span.contains(offset)))
                .flatMap(system -> ofDeadlock(system).stream())
                .findFirst();
    }

    private static Optional<Diagram> declaredAt(Models models, URI file, int offset, FileAnalysis whole) {
        Optional<Role> role = new Symbols(models)
                .at(file, offset)
                .map(found -> found.symbol().owner())
                .filter(Role.class::isInstance)
                .map(Role.class::cast);
        Declaration around = models.file(file).model().getDeclarations().stream()
                .filter(one -> Locations.of(one).contains(offset))
                .findFirst()
                .orElse(null);
        return role.flatMap(named -> viewOf(models, named)).or(() -> {
            if (around instanceof Protocol protocol) {
                return ofProtocol(protocol, whole, Typical.of(protocol));
            } else if (around instanceof SystemDefinition) {
                return whole.systems().stream()
                        .filter(system -> system.name().equals(around.getName()))
                        .findFirst()
                        .flatMap(Diagrams::ofDeadlock);
            } else if (around instanceof ProcessDefinition) {
                return EcoreUtil2.eAllOfType(around, RoleReference.class).stream()
                        .findFirst()
                        .flatMap(first -> viewOf(models, first.getRole()));
            }
            return around instanceof LocalType local
                    ? whole.types().stream()
                            .filter(type -> type.name().equals(local.getName()))
                            .flatMap(type -> ofViews(type, local, Typical.of(local), any -> true).stream())
                            .findFirst()
                    : Optional.empty();
        });
    }

    private static Optional<Diagram> viewOf(Models models, Role role) {
        return Instances.of(models, role).flatMap(type -> {
            SessionType declaration =
                    declarationOf(type, models.file(type.span().source()));
            return ofViews(
                            type,
                            declaration,
                            Typical.of(declaration),
                            member -> member.name().equals(role.getName()))
                    .stream()
                    .findFirst();
        });
    }

    private static SessionType declarationOf(TypeName type, MssrResource file) {
        return Iterables.find(
                Iterables.filter(file.model().getDeclarations(), SessionType.class),
                declaration ->
                        Locations.nameOf(declaration).start() == type.span().start());
    }

    private static Optional<Diagram> ofProtocol(Protocol declaration, FileAnalysis analysis, Typical typical) {
        Protocol template = Structure.templateOf(declaration);
        if (template == null) {
            return Optional.empty();
        }
        Sequence sequence = Sequences.of(template, typical);
        Span name = Locations.nameOf(declaration);
        Optional<Projection> checked = analysis.types().stream()
                .filter(type -> type.span().equals(name))
                .findFirst()
                .flatMap(TypeName::projection);
        return Optional.of(new Diagram(
                fileName(declaration.getName()),
                name,
                () -> SequenceLayout.of(sequence),
                () -> Mermaid.of(sequence),
                () -> checked.map(projection -> Dot.of(StateMachines.ofGraph(
                                "protocol " + name.text(), template, typical, projection.graph())))
                        .orElseGet(() -> Dot.of(sequence))));
    }

    /** Members of a family that differ only in indices share the picture of the first, as do all of an open one. */
    private static List<Diagram> ofViews(
            TypeName type, SessionType declaration, Typical typical, Predicate<RoleId> isWanted) {
        SessionType source = type.isLocal() ? declaration : Structure.templateOf(declaration);
        List<Diagram> diagrams = new ArrayList<>();
        Set<List<Object>> shapes = new HashSet<>();
        type.projection().map(Projection::views).orElse(Map.of()).forEach((role, view) -> {
            List<Object> shape = view.states().stream()
                    .<Object>map(state -> List.of(
                            state.kind(),
                            state.transitions().stream()
                                    .map(move -> move.peer().name() + " " + move.label())
                                    .sorted()
                                    .toList()))
                    .toList();
            boolean isTypical = typical.families().contains(role.name());
            if (isWanted.test(role) && shapes.add(List.of(role.name(), isTypical ? List.of() : shape))) {
                String title =
                        type.isLocal() ? "local " + type : typical.nameOf(role.name(), role.toString()) + " in " + type;
                ProtocolGraph graph = type.projection().orElseThrow().graph();
                StateMachine machine = StateMachines.ofView(title, source, typical, graph, role, view);
                String name = fileName(type.toString())
                        + (type.isLocal() ? "" : "-" + fileName(isTypical ? role.name() : role.toString()));
                diagrams.add(new Diagram(
                        name,
                        type.span(),
                        () -> StateLayout.of(machine),
                        () -> Mermaid.of(machine),
                        () -> Dot.of(machine)));
            }
        });
        return diagrams;
    }

    private static Optional<Diagram> ofDeadlock(FileAnalysis.CheckedSystem system) {
        return system.problem()
                .filter(problem -> !problem.trace().waits().isEmpty())
                .map(stuck -> {
                    Sequence sequence = Deadlocks.of(system.name(), stuck);
                    String name = fileName(system.name()) + "-" + stuck.code().id();
                    return new Diagram(
                            name,
                            stuck.span(),
                            () -> SequenceLayout.of(sequence),
                            () -> Mermaid.of(sequence),
                            () -> Dot.of(sequence));
                });
    }

    private static String fileName(String name) {
        String plain = name.replaceAll("[^\\p{L}\\p{M}\\p{N}_]+$", "").replaceAll("[^\\p{L}\\p{M}\\p{N}_]+", "_");
        int room = plain.chars().allMatch(character -> character < 128) ? LONGEST_NAME : LONGEST_NAME / 2;
        return plain.substring(0, plain.offsetByCodePoints(0, Math.min(room, plain.codePointCount(0, plain.length()))));
    }
}
