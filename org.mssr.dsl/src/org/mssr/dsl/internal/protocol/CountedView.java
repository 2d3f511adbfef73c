package org.mssr.dsl.internal.protocol;

import java.util.List;
import java.util.Map;
import org.mssr.dsl.internal.diagnostics.Span;

/**
 * The view of one role, or of each member of a family, at every size. In a state, the indices of each size are parted
 * into <em>cells</em>, within which the role cannot tell them apart. A message takes its peer out of a cell, and then
 * cells are renumbered or joined. So whoever keeps the indices of each cell can follow the view at any size.
 *
 * <p>The sends of a state are exactly those of the plain view. Its receives include those of the plain view.
 *
 * @param role without an index for a counted family
 * @param size that of a counted family, and otherwise null
 * @param starts a start has a cell for the role's own index, and one for the others of each size that has any. The one
 *     to take is that whose cells have the right counts.
 */
public record CountedView(RoleId role, Size size, List<Integer> starts, List<State> states) {
    /** The cell of a peer that is in no counted family. */
    public static final int NO_CELL = -1;

    /** {@code count} is from 1 to {@link CountedProjection#many}. The cell of the role's own index holds no other. */
    public record Cell(Size size, int count, boolean isOwn) {}

    /** The value of a static: the indices of these cells. An empty set has none. */
    public record Known(List<Integer> cells, boolean isIndex) {}

    /**
     * The kind, {@code isRace}, the name and the domain are those of a {@link View.Position}.
     *
     * @param places the statements at which the role's next message may stand, in the order of the source
     * @param statics the sets and indices of the enclosing {@code state} whose value the role knows here
     * @param isExact whether the plain view is sure to have each of the receives too
     */
    public record State(
            View.Kind kind,
            boolean isRace,
            List<Cell> cells,
            List<Move> moves,
            String name,
            String domain,
            List<Span> places,
            Map<String, Known> statics,
            boolean isExact) {}

    /** Whether a message is part of one to or from a set, as the single role at the other end sees it. */
    public enum SetPart {
        NONE,
        FIRST,
        LATER
    }

    /**
     * A message with one role, or with any member whose index is in a cell.
     *
     * @param signal for its label, payload and source. The indices of its roles mean nothing.
     * @param peer without an index if there is a cell
     * @param among empty, or else the cells whose least index is the only possible peer. That is how a message to a set
     *     and a {@code for} go through their members.
     */
    public record Move(
            Signal signal, RoleId peer, int cell, List<Integer> among, SetPart part, List<Outcome> outcomes) {
        /** Null if the cell cannot have so many others. */
        public Outcome outcome(int others) {
            return outcomes.stream()
                    .filter(one -> one.others == others)
                    .findFirst()
                    .orElse(null);
        }
    }

    /**
     * Where a move leads.
     *
     * @param others the count of the peer's cell without the peer, from 0 to {@link CountedProjection#many}. It is 0
     *     if there is no cell.
     * @param cells for each old cell, the new cell of its indices other than the peer's, or {@link #NO_CELL} if it has
     *     none left
     * @param peerCell the new cell of the peer's index
     * @param skipped the role's messages to or from a set that come right after the move, but whose set is empty
     */
    public record Outcome(int others, int target, List<Integer> cells, int peerCell, List<Signal> skipped) {}
}
