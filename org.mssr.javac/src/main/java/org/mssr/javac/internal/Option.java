package org.mssr.javac.internal;

import java.util.LinkedHashSet;
import java.util.Set;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.util.ElementFilter;

/** One thing that a value can be: a state, perhaps inside the record of a message. Each exists once. */
final class Option {
    /** What a role owes to the others in a state. */
    enum Duty {
        ENDED,
        MAY_STOP,
        MUST_ACT
    }

    /** An empty {@code Optional}, or the null that stands for it. */
    static final Option ABSENT = new Option(null, null, "", Duty.ENDED);

    /** Null for a bare state. */
    final TypeElement message;

    final TypeElement state;
    final String role;
    final Duty duty;

    Option(TypeElement message, TypeElement state, String role, Duty duty) {
        this.message = message;
        this.state = state;
        this.role = role;
        this.duty = duty;
    }

    /** The names of the methods that use the state up. */
    Set<String> steps() {
        Set<String> names = new LinkedHashSet<>();
        for (ExecutableElement method : ElementFilter.methodsIn(state.getEnclosedElements())) {
            if (method.getModifiers().contains(Modifier.PUBLIC) && Api.usesUp(method)) {
                names.add(method.getSimpleName().toString());
            }
        }
        return names;
    }

    /** Whether this is a race that comes round again, so that closing it may be a server's way to shut down. */
    boolean isServed() {
        return steps().contains("serve");
    }
}
