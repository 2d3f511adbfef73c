package org.mssr.dsl.ide.internal.diagram;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.eclipse.emf.common.util.URI;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.ide.internal.features.Instances;
import org.mssr.dsl.ide.internal.features.Symbols;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.ProcessDefinition;
import org.mssr.dsl.mssr.Protocol;
import org.mssr.dsl.mssr.Role;
import org.mssr.dsl.mssr.RoleReference;
import org.mssr.dsl.mssr.SystemDefinition;

/** Picks the diagrams for a file, or for one place in it. */
public final class Diagrams {
    private static final int LONGEST_NAME = 60;

    private Diagrams() {}

    public static List<Diagram> of(MssrResource file, FileAnalysis analysis) {
        List<Diagram> all = new ArrayList<>();
        for (Protocol protocol : Iterables.filter(file.model().getDeclarations(), Protocol.class)) {
            ofProtocol(protocol, analysis).ifPresent(all::add);
        }
        Stream.concat(analysis.protocols().stream(), analysis.types().stream().filter(TypeName::isLocal))
                .forEach(type -> all.addAll(ofViews(type, role -> true)));
        analysis.systems().forEach(system -> ofDeadlock(system).ifPresent(all::add));
        return all;
    }

    /** A role's view, or else the picture of the declaration around the offset. {@code whole} has the verdicts. */
    public static Optional<Diagram> at(Models models, URI file, int offset, FileAnalysis whole) {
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
                return ofProtocol(protocol, whole);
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
            return whole.types().stream()
                    .filter(type -> around != null && type.name().equals(around.getName()))
                    .flatMap(type -> ofViews(type, any -> true).stream())
                    .findFirst();
        });
    }

    private static Optional<Diagram> viewOf(Models models, Role role) {
        return Instances.of(models, role)
                .flatMap(type -> ofViews(type, member -> member.name().equals(role.getName())).stream()
                        .findFirst());
    }

    private static Optional<Diagram> ofProtocol(Protocol declaration, FileAnalysis analysis) {
        Protocol template = Structure.templateOf(declaration);
        if (template == null) {
            return Optional.empty();
        }
        Sequence sequence = Sequences.of(template);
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
                () -> checked.map(projection -> Dot.of(StateMachine.of("protocol " + name.text(), projection.graph())))
                        .orElseGet(() -> Dot.of(sequence))));
    }

    /** Members of a family that differ only in indices share the picture of the first. */
    private static List<Diagram> ofViews(TypeName type, Predicate<RoleId> isWanted) {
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
            if (isWanted.test(role) && shapes.add(List.of(role.name(), shape))) {
                StateMachine machine = StateMachine.of(type.isLocal() ? "local " + type : role + " in " + type, view);
                String name = fileName(type.toString()) + (type.isLocal() ? "" : "-" + fileName(role.toString()));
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
                    Sequence sequence = Sequences.of(system.name(), stuck);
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
