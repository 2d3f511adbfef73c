package org.mssr.dsl.internal.generator;

import java.util.Optional;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.protocol.CountedProjection;
import org.mssr.dsl.internal.protocol.CountedView;
import org.mssr.dsl.internal.protocol.CountedView.Move;
import org.mssr.dsl.internal.protocol.CountedView.SetPart;
import org.mssr.dsl.internal.protocol.Sort;

/** Refuses counted views for which no Java methods would be right at every size. */
final class CountedLimits {
    private CountedLimits() {}

    static Optional<Diagnostic> check(CountedProjection table) {
        return table.views().stream()
                .flatMap(view -> view.states().stream()
                        .flatMap(state -> state.moves().stream().map(move -> check(view, state, move))))
                .flatMap(Optional::stream)
                .findFirst();
    }

    private static Optional<Diagnostic> check(CountedView view, CountedView.State state, Move move) {
        String label = Words.code(move.signal().label());
        if (move.part() != SetPart.NONE && move.signal().sorts().stream().anyMatch(Sort.Channel.class::isInstance)) {
            return Optional.of(refusal(move, "one call cannot pass an endpoint in each " + label + " of a set")
                    .withHint("use a `for` over the members instead."));
        }
        for (Move other : state.moves()) {
            if (move.part() == SetPart.LATER && other.part() != SetPart.LATER) {
                return Optional.of(refusal(move, view.role() + " cannot tell when " + label + " is complete")
                        .also(other.signal().origin().span(), "this may come instead")
                        .withHint("tell " + view.role() + " which members are in the set."));
            } else if (move.peer().name().equals(other.peer().name())
                    && move.signal().label().equals(other.signal().label())
                    && !move.signal().sorts().equals(other.signal().sorts())) {
                return Optional.of(
                        refusal(move, "for " + view.role() + ", the payload of " + label + " depends on the member")
                                .also(other.signal().origin().span(), "the other payload")
                                .withHint("give the two messages different labels."));
            }
        }
        return Optional.empty();
    }

    private static Diagnostic refusal(Move move, String problem) {
        return Diagnostic.error(Code.LIMIT, move.signal().origin().span(), "no Java can be generated: " + problem);
    }
}
