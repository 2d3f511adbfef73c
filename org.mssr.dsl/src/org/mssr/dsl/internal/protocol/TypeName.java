package org.mssr.dsl.internal.protocol;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.mssr.dsl.internal.diagnostics.Span;

/**
 * A protocol, an instance of one or a local type, by the name that a user gave it. Types may mention each other and
 * themselves in payloads, so the meaning is looked up only when it is needed.
 */
public interface TypeName {
    /** The declaration's own name. */
    String name();

    /** Empty for a file without a package. */
    String packageName();

    /** The statics as text, and then the sorts that are no defaults. Empty unless this names a template directly, like {@code Pool<8>}. */
    List<String> arguments();

    String documentation();

    /** The name in the declaration. */
    Span span();

    boolean isLocal();

    /** The names of the roles and families that may vanish. */
    Set<String> unreliable();

    /** How many messages each role can queue for each other one. It is 0 for a rendezvous, and if the capacity has errors. */
    int buffer();

    /** The {@code buffer} line. Empty without one. */
    Optional<Span> bufferSpan();

    /** What an instance declaration stands for; any other type gives itself. */
    TypeName resolved();

    /** Empty if the type has errors, or while it is being computed. */
    Optional<Projection> projection();

    /** The views at every size. Empty unless the type is a symmetric protocol that counting proves well formed. */
    default Optional<CountedProjection> counted() {
        return Optional.empty();
    }

    /** Whether {@link #projection} cannot stand for the type: it has an open size, a message with a set, or no room. */
    default boolean needsCounting() {
        return false;
    }
}
