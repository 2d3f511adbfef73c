package org.mssr.javac.internal;

import java.util.List;
import java.util.Set;

/**
 * Something whose value a path can know.
 *
 * @param name a holder, or the text of an expression
 * @param variables the holders on which the value depends
 */
record Term(Object name, Set<Object> variables) {
    static Term of(Object holder) {
        return new Term(holder, holder instanceof Slot slot ? Set.of(slot, slot.owner()) : Set.of(holder));
    }

    /** Whether this has the given value, as a term of its own. */
    Term being(Object value) {
        return new Term(List.of(name, value), variables);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Term term && name.equals(term.name) && variables.equals(term.variables);
    }

    @Override
    public int hashCode() {
        return name.hashCode();
    }
}
