package org.mssr.dsl.internal.expansion;

import java.util.List;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.mssr.Statement;
import org.mssr.dsl.mssr.Variable;

/** What the statics and the enclosing {@code rec}s stand for at one place of an expansion. */
record Env(EObject key, Object value, Env outer, Origin.Binding bindings) {
    static final Env EMPTY = new Env(null, null, null, null);

    Env with(Variable variable, Object itsValue) {
        return new Env(variable, itsValue, this, new Origin.Binding(variable.getName(), itsValue, bindings));
    }

    Env with(List<Variable> variables, List<Object> values) {
        Env inner = this;
        for (int i = 0; i < variables.size(); i++) {
            inner = inner.with(variables.get(i), values.get(i));
        }
        return inner;
    }

    /** Binds what is no variable, and so is left out of messages. */
    Env withHidden(EObject element, Object itsValue) {
        return new Env(element, itsValue, this, bindings);
    }

    /** Without what belongs to statements that do not enclose this one. */
    Env within(Statement statement) {
        Env scope = this;
        while (scope.owner() != null
                && (scope.owner() == statement || !EcoreUtil.isAncestor(scope.owner(), statement))) {
            scope = scope.outer;
        }
        return scope;
    }

    /** The statement that makes the innermost binding, or null. */
    private Statement owner() {
        EObject element = key instanceof Variable ? key.eContainer() : key;
        return element instanceof Statement statement ? statement : null;
    }

    /** Null if the name is not bound. */
    Object get(EObject name) {
        Env scope = this;
        while (scope != null && scope.key != name) {
            scope = scope.outer;
        }
        return scope == null ? null : scope.value;
    }

    boolean bindsEndpointSort() {
        return value instanceof Sort.Channel || outer != null && outer.bindsEndpointSort();
    }

    Origin at(Span span) {
        return new Origin(span, bindings);
    }

    Origin at(EObject element) {
        return at(element instanceof Statement statement ? Locations.headOf(statement) : Locations.of(element));
    }
}
