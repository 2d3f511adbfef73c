package org.mssr.dsl.internal.countedsystems;

import com.google.common.collect.Lists;
import java.util.List;
import java.util.stream.Stream;
import org.mssr.dsl.internal.countedviews.SizedView;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadState;
import org.mssr.dsl.internal.values.IntSet;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.internal.values.Turns;

/**
 * The typing rules that a sample cannot leave to the machine: a receive handles all that its view accepts, and a message
 * that has to be with the least of some members is.
 */
final class TurnCheck {
    private TurnCheck() {}

    /** Throws {@link Unproved}. */
    static void check(ThreadState thread) {
        List<View.Key> used;
        if (thread.step() instanceof Step.Send send) {
            used = List.of(new View.Key(send.peer(), send.label()));
        } else if (thread.step() instanceof Step.Receive receive) {
            used = Lists.transform(receive.branches(), Step.Branch::key);
        } else {
            return;
        }
        Endpoint endpoint = thread.subject();
        if (endpoint == null || endpoint.view() == null) {
            return;
        }
        Span span = thread.step().origin().span();
        for (View.Key key : endpoint.position().byKey().keySet()) {
            boolean isReal =
                    !(endpoint.view() instanceof SizedView view) || isInTurn(thread, view, endpoint.state(), key);
            if (!isReal && used.contains(key)) {
                throw Unproved.suspicion(span, "it may be another member's turn here");
            } else if (isReal && thread.step() instanceof Step.Receive && !used.contains(key)) {
                throw Unproved.suspicion(span, "this may lack a branch for `" + key.label() + "`");
            }
        }
        if (endpoint.view() instanceof SizedView view
                && view.countedState(endpoint.state()).isRace()
                && !view.countedState(endpoint.state()).isExact()) {
            throw Unproved.suspicion(span, "at some size, one of these messages may never come");
        }
    }

    private static boolean isInTurn(ThreadState thread, SizedView view, int state, View.Key key) {
        IntSet among = view.among(state, key);
        if (among.size() < 2) {
            return true;
        }
        // The member whose round it is comes before all that the loop has left.
        return thread.frames().stream()
                        .flatMap(call -> call.slots().values().stream())
                        .flatMap(value -> value instanceof Turns turns && turns.current() != null
                                ? Stream.of(turns)
                                : Stream.empty())
                        .filter(turns ->
                                turns.current().size().equals(key.peer().size()))
                        .filter(turns -> among.without(Members.indicesOf(turns.left()))
                                .equals(turns.current().alone().indices()))
                        .findFirst()
                        .orElseThrow(() -> Unproved.suspicion(
                                thread.step().origin().span(), "it may be another member's turn here"))
                        .current()
                        .index()
                == key.peer().index();
    }
}
