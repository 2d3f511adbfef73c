package org.mssr.dsl.ide.internal.features;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.eclipse.emf.ecore.EObject;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Named;
import org.mssr.dsl.mssr.Rec;
import org.mssr.dsl.mssr.Variable;

/** A declaration with its roles and states. {@code kind} is a word like "protocol". */
public record Outline(String name, String kind, Span whole, Span nameSpan, List<Outline> children) {
    public static List<Outline> of(MssrResource file) {
        return of(file.model().getDeclarations());
    }

    /** Whether the name has the query's characters in their order, in either case. */
    public boolean matches(String query) {
        String letters = name.toLowerCase(Locale.ROOT);
        int next = 0;
        for (char wanted : query.strip().toLowerCase(Locale.ROOT).toCharArray()) {
            next = letters.indexOf(wanted, next) + 1;
            if (next == 0) {
                return false;
            }
        }
        return true;
    }

    private static List<Outline> of(List<? extends EObject> elements) {
        List<Outline> entries = new ArrayList<>();
        for (Named named : Iterables.filter(elements, Named.class)) {
            Span name = Locations.nameOf(named);
            if (name.length() > 0 && !(named instanceof Variable || named instanceof Rec)) {
                entries.add(new Outline(
                        named.getName(), Structure.kindOf(named), Locations.of(named), name, of(named.eContents())));
            }
        }
        entries.sort(Comparator.comparingInt(entry -> entry.whole.start()));
        return entries;
    }
}
