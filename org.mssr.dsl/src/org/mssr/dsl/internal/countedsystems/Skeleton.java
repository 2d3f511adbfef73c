package org.mssr.dsl.internal.countedsystems;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mssr.dsl.internal.countedviews.SizedViews;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.typing.Round;

/**
 * A thread without its members. Each index and each set in it is replaced by a hole, which refers to one of the
 * thread's <em>marks</em>. What a member is to the thread is its {@link Trait}.
 *
 * @param owner null, or the hole of {@link Actor#owner}
 * @param indexMarks the bits of the marks that are a single index
 */
record Skeleton(List<Frame> frames, Object owner, long indexMarks) {
    record Hole(int mark, boolean isIndex) {}

    record Role(String name, Object index) {}

    /** A session is named after its {@code new} and a member, so that each member can have one of its own. */
    record Birth(String name, Span origin, int ordinal, Object owner) {
        /** What tells it from the other sessions of its owner. */
        List<Object> key() {
            return List.of(origin, ordinal);
        }
    }

    /**
     * An endpoint.
     *
     * @param view null, a plain view, or the {@link SizedViews} that have it
     * @param departed single roles, and for each family a {@link Role} whose index is a set
     */
    record End(Birth session, Object role, Object view, int state, List<Object> cells, Set<Object> departed) {}

    record Going(Object current, Object left) {}

    /** What finds a step in each expansion of its process. {@code peer} is null unless it is a send. */
    record Where(Span span, Class<?> kind, List<Object> bindings, Object peer) {}

    /** The first {@code statics} of the step's bindings are those of the process. */
    record Frame(
            Span process,
            List<Sort> sorts,
            int statics,
            Where where,
            Map<Definition.Slot, Object> slots,
            Round round) {}

    /** The slots of one member in one frame, like {@code s[Client[i]]}. The slot's role has no index. */
    record Share(int frame, Definition.Slot slot) {}

    /** The bits of the marks that hold a member, and the values of its own slots. */
    record Trait(long marks, Map<Share, Object> shares) {
        boolean fills(Hole hole) {
            return (marks >> hole.mark & 1) != 0;
        }
    }
}
