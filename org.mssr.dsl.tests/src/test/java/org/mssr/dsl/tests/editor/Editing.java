package org.mssr.dsl.tests.editor;

import com.google.common.collect.Lists;
import java.util.Comparator;
import java.util.List;
import org.eclipse.emf.common.util.URI;
import org.mssr.dsl.ide.internal.features.Completion;
import org.mssr.dsl.ide.internal.features.Hover;
import org.mssr.dsl.ide.internal.features.QuickFixes;
import org.mssr.dsl.ide.internal.features.Rename;
import org.mssr.dsl.ide.internal.project.Project;
import org.mssr.dsl.internal.diagnostics.Fix;
import org.mssr.dsl.internal.diagnostics.Span;

/** A project with one file open at a cursor, which the text marks with {@code ^}. */
final class Editing {
    static final URI FILE = URI.createURI("memory:/open.mssr");
    static final URI LIBRARY = URI.createURI("memory:/shop.mssr");
    static final String SHOP = """
            package shop;
            /** A *shop* <b>. */
            protocol Shop {
              roles Seller, Buyer, Distributor;
              exists Visitors {
                /** Asks. */
                Buyer -> Seller: purchase { Seller -> Buyer: price(int); choice { Buyer -> Seller: ok; Buyer -> Seller: quit; } }
                Distributor -> Seller: deliver { Seller -> Distributor: restock(string); }
              }
            }
            local Decide { choice { Seller ! ok; Seller ! quit; } }
            process Start(c) { c[Seller] ! purchase; c[Seller] ? price(amount); }
            """;

    final Project project = new Project();
    final int offset;

    Editing(String text) {
        offset = text.indexOf('^');
        project.put(LIBRARY, SHOP);
        project.put(FILE, text.replace("^", ""));
    }

    static Editing withShop(String text) {
        return new Editing("import shop.*; " + text);
    }

    List<String> proposals() {
        return project.read(models -> Completion.at(models, FILE, offset)).stream()
                .map(Completion.Proposal::text)
                .toList();
    }

    String hover() {
        return project.read(models -> Hover.at(models, FILE, offset))
                .map(Hover::markdown)
                .orElse("");
    }

    List<String> problems() {
        return project.files().stream()
                .flatMap(file -> project.check(file, interim -> {}, () -> {}).diagnostics().stream())
                .map(problem -> problem.code().id() + "@" + problem.span().text())
                .toList();
    }

    void rename(String newName) {
        Lists.reverse(project.read(models -> Rename.places(models, FILE, offset, newName)).stream()
                        .sorted(Comparator.comparingInt(Span::start))
                        .toList())
                .forEach(place -> replace(place, newName));
    }

    void applyFix(String title) {
        List<QuickFixes.Offer> offers = project.read(models -> QuickFixes.in(models, FILE, offset, offset));
        Fix fix = offers.stream()
                .map(QuickFixes.Offer::fix)
                .filter(one -> one.title().startsWith(title))
                .findFirst()
                .orElseThrow();
        replace(fix.span(), fix.replacement());
    }

    private void replace(Span span, String text) {
        URI file = URI.createURI(span.source().uri());
        project.put(
                file,
                new StringBuilder(project.text(file))
                        .replace(span.start(), span.end(), text)
                        .toString());
    }
}
