package org.mssr.javac.internal;

import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import javax.lang.model.element.Element;

/** The values that all paths of one fact agree on. They keep a flag like {@code done} in step with a state. */
final class Knowledge {
    static final Knowledge NONE = new Knowledge(Map.of());

    private final Map<Term, Object> values;

    private Knowledge(Map<Term, Object> values) {
        this.values = values;
    }

    /** Null if it is not known. */
    Object valueOf(Term term) {
        return values.get(term);
    }

    /** Null if it is not known. */
    Boolean is(Term term, Object value) {
        Object known = values.get(term);
        if (known == null || known == Code.Reference.NOT_NULL && value != Code.Reference.NULL) {
            return (Boolean) values.get(term.being(value));
        }
        return known.equals(value);
    }

    Knowledge with(Term term, Object value) {
        Map<Term, Object> more = new HashMap<>(values);
        more.put(term, value);
        return new Knowledge(more);
    }

    /** Null if no value is left. */
    Knowledge butNot(Term term, Object value) {
        if (value instanceof Boolean truth) {
            return with(term, !truth);
        } else if (value instanceof Element constant) {
            Knowledge fewer = with(term.being(value), false);
            for (Element other : Code.constantsOf(constant.asType())) {
                if (fewer.is(term, other) == null) {
                    return fewer;
                }
            }
            return null;
        }
        return value == Code.Reference.NULL ? with(term, Code.Reference.NOT_NULL) : with(term.being(value), false);
    }

    Knowledge without(Collection<Object> variables) {
        return part(variables, false);
    }

    Knowledge about(Collection<Object> variables) {
        return part(variables, true);
    }

    private Knowledge part(Collection<Object> variables, boolean isAbout) {
        Map<Term, Object> kept = new HashMap<>();
        for (Map.Entry<Term, Object> entry : values.entrySet()) {
            if (Collections.disjoint(entry.getKey().variables(), variables) != isAbout) {
                kept.put(entry.getKey(), entry.getValue());
            }
        }
        return new Knowledge(kept);
    }

    Knowledge shared(Knowledge other) {
        Map<Term, Object> both = new HashMap<>(values);
        both.entrySet().retainAll(other.values.entrySet());
        return new Knowledge(both);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Knowledge knowledge && values.equals(knowledge.values);
    }

    @Override
    public int hashCode() {
        return values.hashCode();
    }
}
