package org.mssr.dsl.internal.process;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.mssr.dsl.internal.graphs.Digraphs;

/** Finds the slots that each step or a later one reads. That decides how {@code par} splits endpoints. */
final class Liveness {
    private Liveness() {}

    static BitSet[] of(List<Step> steps, int slotCount) {
        BitSet[] live = new BitSet[steps.size()];
        Arrays.setAll(live, step -> new BitSet());
        int[][] predecessors =
                Digraphs.reversed(steps.size(), step -> steps.get(step).next());
        BitSet stale = new BitSet();
        stale.set(0, steps.size());
        for (int number = steps.size() - 1; number >= 0; number = stale.length() - 1) {
            stale.clear(number);
            Step step = steps.get(number);
            BitSet now = new BitSet();
            for (int successor = 0; successor < step.next().length; successor++) {
                BitSet after = (BitSet) live[step.next()[successor]].clone();
                step.written(successor).forEach(after::clear);
                now.or(after);
            }
            step.expressions().forEach(expression -> expression.reads().forEach(read -> now.set(read.slot())));
            if (step instanceof Step.Broken || step instanceof Step.Exceed) {
                // What follows might have used anything, so no endpoint is blamed for being dropped before it.
                now.set(0, slotCount);
            }
            if (!now.equals(live[number])) {
                live[number] = now;
                Arrays.stream(predecessors[number]).forEach(stale::set);
            }
        }
        return live;
    }
}
