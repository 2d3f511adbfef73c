package org.mssr.dsl.internal.generator;

import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;

/**
 * The classes of one role or family, before they have names. Many states of the runtime's table may share one.
 *
 * @param shapeOf for each view, the number of each state's shape
 */
record Shapes(List<Shape> all, Map<RoleId, int[]> shapeOf) {
    /** A message without its peer's index, or with it where the peers really differ. */
    record Message(String peer, String label, Integer index, boolean isSet) {}

    /**
     * @param isWithMember whether the peer is in a family
     * @param needsIndex whether a send has several members to pick from
     * @param targets the shapes that can follow. Where there are several, the sets at run time decide.
     */
    record Branch(Signal signal, boolean isWithMember, boolean needsIndex, SortedSet<Integer> targets) {}

    /** @param statics for each that all its states know, whether it is an index rather than a set */
    record Shape(
            View.Kind kind,
            boolean isRace,
            String name,
            String domain,
            Map<Message, Branch> branches,
            Map<String, Boolean> statics) {
        int[] targets() {
            return branches.values().stream()
                    .flatMap(branch -> branch.targets.stream())
                    .mapToInt(Integer::intValue)
                    .toArray();
        }

        /** Where its first message stands in the source. */
        int position() {
            return branches.isEmpty()
                    ? -1
                    : branches.values().iterator().next().signal.origin().span().start();
        }
    }
}
