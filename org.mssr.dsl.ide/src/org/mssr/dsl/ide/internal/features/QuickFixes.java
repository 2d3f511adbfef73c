package org.mssr.dsl.ide.internal.features;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.emf.common.util.URI;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Fix;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.typing.ProcessText;
import org.mssr.dsl.mssr.ChannelAction;
import org.mssr.dsl.mssr.Declaration;
import org.mssr.dsl.mssr.NameUse;
import org.mssr.dsl.mssr.New;
import org.mssr.dsl.mssr.PeerName;
import org.mssr.dsl.mssr.Role;

/** The edits on offer for a stretch of text. */
public final class QuickFixes {
    /** {@code problem} is the diagnostic that the fix answers, or null. */
    public record Offer(Fix fix, Diagnostic problem) {}

    private QuickFixes() {}

    public static List<Offer> in(Models models, URI uri, int start, int end) {
        MssrResource file = models.file(uri);
        List<Offer> offers = new ArrayList<>();
        for (Diagnostic problem : models.analysis(file).diagnostics()) {
            if (problem.span().start() <= end && start <= problem.span().end()) {
                problem.fixes().stream()
                        .filter(fix -> fix.span().source() == file.source())
                        .forEach(fix -> offers.add(new Offer(fix, problem)));
                unplayedRoles(models, problem)
                        .forEach(role ->
                                skeleton(models, file, role).ifPresent(fix -> offers.add(new Offer(fix, problem))));
            }
        }
        new Symbols(models)
                .at(uri, start)
                .flatMap(found ->
                        found.symbol().owner() instanceof Role role ? skeleton(models, file, role) : Optional.empty())
                .ifPresent(fix -> offers.add(new Offer(fix, null)));
        String lineEnd = file.source().text().contains("\r\n") ? "\r\n" : "\n";
        offers.replaceAll(offer -> new Offer(
                new Fix(
                        offer.fix.title(),
                        offer.fix.span(),
                        offer.fix.replacement().replaceAll("\r?\n", lineEnd)),
                offer.problem));
        return offers;
    }

    private static List<Role> unplayedRoles(Models models, Diagnostic problem) {
        if (problem.code() != Code.UNFINISHED_CHANNEL || !(models.elementAt(problem.span()) instanceof New open)) {
            return List.of();
        }
        Set<String> played = EcoreUtil2.eAllOfType(open.eContainer(), PeerName.class).stream()
                .filter(name -> name.eContainer() instanceof NameUse use && use.getTarget() == open.getVariable()
                        || name.eContainer() instanceof ChannelAction action
                                && action.getSubject() == open.getVariable()
                                && action.getRoles().get(0) == name)
                .map(PeerName::getRole)
                .collect(Collectors.toSet());
        return Structure.templateOf(open.getProtocol().getTarget()).getRoles().stream()
                .filter(role -> !played.contains(role.getName()))
                .toList();
    }

    private static Optional<Fix> skeleton(Models models, MssrResource file, Role role) {
        Set<String> taken = file.model().getDeclarations().stream()
                .map(Declaration::getName)
                .collect(Collectors.toSet());
        int end = file.source().text().length();
        return Instances.of(models, role)
                .flatMap(protocol -> protocol.projection().orElseThrow().views().keySet().stream()
                        .filter(member -> member.name().equals(role.getName()))
                        .findFirst()
                        .map(member -> new Fix(
                                "Write a process for " + member,
                                new Span(file.source(), end, end),
                                (file.source().text().endsWith("\n") ? "" : "\n")
                                        + ProcessText.skeleton(protocol, member, taken))));
    }
}
