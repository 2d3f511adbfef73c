package org.mssr.dsl.internal.countedviews;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.CountedView;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.values.Member;

/** A protocol that is expanded one node at a time, at whichever sizes it is asked for. */
public interface Unfolding {
    /**
     * Where the protocol stands.
     *
     * @param control all but the counted indices. It is compared with {@code equals}.
     * @param marks the sets of counted indices that the statics hold there, an index as a set of one
     * @param name the {@code rec} or {@code state} that was entered on the way, or null
     */
    record Place(Object control, List<Object> marks, String name) {}

    /** A static that users can name, with the place of its value among the marks. */
    record Static(String name, int mark, boolean isIndex) {}

    /**
     * A message, or with no signal the start of a {@code for}'s next round.
     *
     * @param members the counted indices that take part: the sender's first, or the one that the round is for
     * @param among a set of which the edge's {@code leader} has to be the least, or null
     * @param order negative, or what the edges share of which only that for the least member is real
     * @param skipped the messages on the way to the target whose set is empty
     */
    record Edge(
            Signal signal,
            List<Member> members,
            Object among,
            Member leader,
            int order,
            SetEnd set,
            Place target,
            List<Signal> skipped) {}

    /** How a message belongs to one with a set, and whether the set sends. */
    record SetEnd(CountedView.SetPart part, boolean sends) {
        public static final SetEnd NONE = new SetEnd(CountedView.SetPart.NONE, false);
    }

    /** {@code domain} is the name after {@code exists}, or null. */
    record Node(Span span, boolean isRace, String domain, List<Static> statics, List<Edge> edges) {}

    Span span();

    /** Each role in the order of declaration. A counted family stands once and without an index. */
    List<RoleId> roles();

    /** The size of each counted family, by its name. */
    Map<String, Size> families();

    /** The names of the roles and families that may vanish. */
    Set<String> unreliable();

    boolean hasBuffer();

    Place start(Map<Size, Long> sizes);

    Node at(Place place, Map<Size, Long> sizes);
}
