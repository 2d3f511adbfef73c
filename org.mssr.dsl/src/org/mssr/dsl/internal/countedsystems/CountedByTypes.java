package org.mssr.dsl.internal.countedsystems;

import com.google.common.primitives.Ints;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.process.Step;

/**
 * The paper's first progress theorem, at every size: one session whose protocol has no race and no loop, and one role a
 * thread. It settles members that each talk to all others, which no count can follow.
 */
final class CountedByTypes {
    private final Set<Skeleton.Birth> sessions = new HashSet<>();
    private final Map<Integer, Set<Integer>> silentSteps = new HashMap<>();
    private boolean isPossible = true;

    /** Takes note of a thread that typing has come to. {@code from} is its skeleton before, or negative at the start. */
    void add(Stage stage, int from, int skeleton, Actor actor) {
        Step step = actor.state().step();
        sessions.addAll(stage.info(skeleton).sessions());
        isPossible &= actor.state().endpoints().size() <= 1
                && !(step instanceof Step.Exceed || step instanceof Step.Select)
                && !(from >= 0 && stage.hasOpened());
        Step before = from < 0 ? null : stage.info(from).step();
        if (before instanceof Step.Decide || before instanceof Step.Pick) {
            silentSteps.computeIfAbsent(from, key -> new HashSet<>()).add(skeleton);
        }
    }

    boolean provesFree(SampledProgram program) {
        int skeletons = silentSteps.values().stream().flatMap(Set::stream).reduce(0, Math::max) + 1;
        boolean canSpin = !Digraphs.onCycles(skeletons, from -> Ints.toArray(silentSteps.getOrDefault(from, Set.of())))
                .isEmpty();
        if (!isPossible
                || canSpin
                || sessions.size() != 1
                || sessions.iterator().next().owner() != null) {
            return false;
        }
        return program.root().steps().stream()
                .anyMatch(step -> step instanceof Step.Open open
                        && open.origin()
                                .span()
                                .equals(sessions.iterator().next().origin())
                        && open.protocol() != null
                        && program.hasNoRaceOrLoop(open.protocol()));
    }
}
