package org.mssr.dsl.ide.internal.features;

import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.mssr.Protocol;

/** Finds the checked protocol that a piece of source stands for. For a template, that is an instance in use. */
public final class Instances {
    private Instances() {}

    /** For the protocol that holds the element. Empty if it has errors. */
    public static Optional<TypeName> of(Models models, EObject element) {
        Protocol protocol = EcoreUtil2.getContainerOfType(element, Protocol.class);
        if (protocol == null) {
            return Optional.empty();
        }
        Span name = Locations.nameOf(protocol);
        return Stream.concat(Stream.of(MssrResource.of(protocol)), models.files().stream())
                .distinct()
                .map(models::analysis)
                .flatMap(file -> Stream.concat(
                        file.protocols().stream(), file.systems().stream().flatMap(Instances::openedBy)))
                .filter(type ->
                        (type.span().equals(name) || type.resolved().span().equals(name))
                                && type.projection().isPresent())
                .findFirst();
    }

    private static Stream<TypeName> openedBy(FileAnalysis.CheckedSystem system) {
        return system.typing().stream()
                .flatMap(typing -> typing.opened().stream())
                .flatMap(open -> Stream.ofNullable(open.protocol()));
    }
}
