package org.mssr.dsl.internal.generator;

import java.util.Optional;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.diagnostics.Words;

/** Refuses an API that no Java compiler could turn into class files. */
final class ClassFileLimits {
    /** A method has 255 parameter slots, and a long or a double takes two. */
    private static final int MOST_PAYLOADS = 120;

    /** Keeps a receive's method within 64 KB, and a class within 65,535 constants. */
    private static final int MOST_PARTS_IN_A_STATE = 2_500;

    private static final int MOST_STATES_AND_MOVES = 20_000;

    private ClassFileLimits() {}

    static Optional<Diagnostic> check(Api api) {
        for (Api.RoleClass role : api.roles()) {
            int classes = 0;
            for (Api.StateClass state : role.states()) {
                classes += 1 + state.moves.size();
                int parts = 0;
                for (Api.Move move : state.moves) {
                    parts += 3 + move.fields().size();
                    if (move.fields().size() > MOST_PAYLOADS) {
                        return tooLarge(
                                move.signal().origin().span(),
                                "this message has more than " + MOST_PAYLOADS + " payloads");
                    } else if (parts > MOST_PARTS_IN_A_STATE) {
                        return tooLarge(
                                move.signal().origin().span(), role.name() + " has too many branches at this point");
                    }
                }
            }
            if (classes > MOST_STATES_AND_MOVES) {
                return tooLarge(
                        api.type().span(),
                        role.name() + " has " + Words.count(role.states().size(), "state"));
            }
        }
        return Optional.empty();
    }

    private static Optional<Diagnostic> tooLarge(Span span, String problem) {
        return Optional.of(Diagnostic.error(Code.LIMIT, span, problem + ", which a Java class file cannot hold")
                .withHint("split it up. This limit is Java's, and cannot be raised."));
    }
}
