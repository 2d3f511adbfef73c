package org.mssr.dsl.ide.internal.features;

import com.google.common.collect.Multimaps;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.eclipse.emf.common.util.URI;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.ide.internal.project.Models;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.Scanner;
import org.mssr.dsl.mssr.Interaction;

/** Renames a symbol in all files, and refuses if the program would no longer mean the same. */
public final class Rename {
    /** Says why a rename cannot be done. */
    public static final class Refusal extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Refusal(String reason) {
            super(reason);
        }
    }

    private Rename() {}

    /** The name at an offset. */
    public static Symbols.Occurrence target(Models models, URI file, int offset) {
        Symbols.Occurrence found =
                new Symbols(models).at(file, offset).orElseThrow(() -> new Refusal("There is nothing to rename here."));
        if (!models.files().contains(MssrResource.of(found.symbol().owner()))) {
            throw new Refusal("`" + found.span().text() + "` is declared outside this project.");
        }
        if (Signal.GONE.equals(found.symbol().label()) && hasUnreliableSender(found.symbol())) {
            throw new Refusal("`gone` says that an unreliable role has left, so it has no other name.");
        }
        return found;
    }

    private static boolean hasUnreliableSender(Symbols.Symbol label) {
        return EcoreUtil2.eAllOfType(label.owner(), Interaction.class).stream()
                .anyMatch(message -> message.getLabel().equals(label.label())
                        && message.getSender().getRole().isUnreliable());
    }

    /** The places to put the new name. */
    public static List<Span> places(Models models, URI file, int offset, String newName) {
        List<Scanner.Piece> pieces = Scanner.scan(newName);
        if (pieces.size() != 1 || !pieces.get(0).isWord() || !pieces.get(0).is(newName)) {
            throw new Refusal("`" + newName + "` is not a name.");
        }
        Symbols.Symbol symbol = target(models, file, offset).symbol();
        if (Signal.GONE.equals(newName) && hasUnreliableSender(symbol)) {
            throw new Refusal("An unreliable role never sends `gone`: that says that it has left.");
        }
        List<Span> places = new Symbols(models).occurrencesOf(symbol);
        Span declaration = symbol.declaration();
        Map<URI, String> renamed = new HashMap<>();
        Multimaps.index(places, Span::source)
                .asMap()
                .forEach((source, spans) -> renamed.put(URI.createURI(source.uri()), replace(source, spans, newName)));
        int moved = places.stream()
                .filter(place -> place.source() == declaration.source() && place.start() < declaration.start())
                .mapToInt(place -> newName.length() - place.length())
                .sum();
        List<Diagnostic> before = errors(models);
        String obstacle = models.supposing(renamed, () -> {
            List<Diagnostic> after = errors(models);
            if (after.size() > before.size()) {
                after.removeIf(error -> before.stream()
                        .anyMatch(old -> old.code() == error.code()
                                && old.span().line() == error.span().line()));
                return "That would cause an error"
                        + after.stream()
                                .findFirst()
                                .map(error -> " on line " + error.span().line() + ": " + error.message())
                                .orElse("")
                        + ".";
            }
            Symbols symbols = new Symbols(models);
            int count = symbols.at(URI.createURI(declaration.source().uri()), declaration.start() + moved)
                    .map(found -> symbols.occurrencesOf(found.symbol()).size())
                    .orElse(0);
            return count == places.size() ? null : "`" + newName + "` already means something else where this is used.";
        });
        if (obstacle != null) {
            throw new Refusal(obstacle);
        }
        return places;
    }

    private static List<Diagnostic> errors(Models models) {
        return models.files().stream()
                .flatMap(file -> models.analysis(file).diagnostics().stream())
                .filter(Diagnostic::isError)
                .collect(Collectors.toList());
    }

    private static String replace(Source source, Collection<Span> spans, String newName) {
        StringBuilder text = new StringBuilder(source.text());
        spans.stream()
                .sorted(Comparator.comparingInt(Span::start).reversed())
                .forEach(span -> text.replace(span.start(), span.end(), newName));
        return text.toString();
    }
}
