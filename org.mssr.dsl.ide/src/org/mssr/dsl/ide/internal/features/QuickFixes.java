package org.mssr.dsl.ide.internal.features;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.eclipse.emf.common.util.URI;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Fix;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.protocol.TypeName;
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

    private static final Pattern NUMBERED_PEER = Pattern.compile("\\[\\d+]] [!?]");

    private final Models models;
    private final MssrResource file;
    private final List<Offer> offers = new ArrayList<>();

    /** Processes that have to be type checked before they are offered. */
    private final List<Offer> unchecked = new ArrayList<>();

    private QuickFixes(Models models, MssrResource file) {
        this.models = models;
        this.file = file;
    }

    public static List<Offer> in(Models models, URI uri, int start, int end) {
        return new QuickFixes(models, models.file(uri)).between(start, end);
    }

    private List<Offer> between(int start, int end) {
        for (Diagnostic problem : models.analysis(file).diagnostics()) {
            if (problem.span().start() <= end && start <= problem.span().end()) {
                problem.fixes().stream()
                        .filter(fix -> fix.span().source() == file.source() && !fitsOneSizeOnly(fix))
                        .forEach(fix -> offers.add(new Offer(fix, problem)));
                unplayedRoles(problem).forEach(role -> offerSkeleton(role, problem));
            }
        }
        new Symbols(models).at(file.getURI(), start).ifPresent(found -> {
            if (found.symbol().owner() instanceof Role role) {
                offerSkeleton(role, null);
            }
        });
        unchecked.stream().filter(offer -> isWellTyped(offer.fix)).forEach(offers::add);
        String lineEnd = file.source().text().contains("\r\n") ? "\r\n" : "\n";
        offers.replaceAll(offer -> new Offer(
                new Fix(
                        offer.fix.title(),
                        offer.fix.span(),
                        offer.fix.replacement().replaceAll("\r?\n", lineEnd)),
                offer.problem));
        return offers;
    }

    /** A problem is found at the least size that has it, and its fix would add the members of that size by number. */
    private boolean fitsOneSizeOnly(Fix fix) {
        return NUMBERED_PEER.matcher(fix.replacement()).find() && Written.hasOpenSize(file);
    }

    private List<Role> unplayedRoles(Diagnostic problem) {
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

    private void offerSkeleton(Role role, Diagnostic problem) {
        Instances.of(models, role)
                .ifPresent(protocol -> protocol.projection().orElseThrow().views().keySet().stream()
                        .filter(member -> member.name().equals(role.getName()))
                        .findFirst()
                        .ifPresent(member -> offerSkeleton(role, protocol, member, problem)));
    }

    private void offerSkeleton(Role role, TypeName protocol, RoleId member, Diagnostic problem) {
        Set<String> taken = file.model().getDeclarations().stream()
                .map(Declaration::getName)
                .collect(Collectors.toSet());
        boolean isCounted = protocol.needsCounting();
        boolean hasMemberPeers = protocol.projection().orElseThrow().views().get(member).states().stream()
                .flatMap(state -> state.transitions().stream())
                .anyMatch(move -> move.peer().isMember());
        if (isCounted && hasMemberPeers && member.isMember()) {
            return;
        }
        String text = isCounted && hasMemberPeers
                ? SourceSkeleton.of(role, taken)
                : ProcessText.skeleton(protocol, member, taken);
        if (isCounted && member.isMember()) {
            // The sort would name one member, and the process is for all of them.
            text = text.replace("(c: " + new Sort.Channel(protocol, member), "(c");
        }
        int end = file.source().text().length();
        Fix fix = new Fix(
                "Write a process for " + (isCounted ? member.name() : member),
                new Span(file.source(), end, end),
                (file.source().text().endsWith("\n") ? "" : "\n") + text);
        (isCounted ? unchecked : offers).add(new Offer(fix, problem));
    }

    /** Parses the file anew, so its elements are stale afterwards. */
    private boolean isWellTyped(Fix addition) {
        URI uri = file.getURI();
        return models.supposing(
                Map.of(uri, file.source().text() + addition.replacement()),
                () -> models.analysis(uri).diagnostics().stream()
                        .noneMatch(problem ->
                                problem.span().start() >= addition.span().start()));
    }
}
