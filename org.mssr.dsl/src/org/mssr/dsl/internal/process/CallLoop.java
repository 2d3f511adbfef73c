package org.mssr.dsl.internal.process;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.graphs.IntList;
import org.mssr.dsl.internal.graphs.Numbering;

/**
 * Processes that call each other in a circle that has no service on it, as seen from the one that was entered first.
 * The instances of a template count as one process.
 *
 * @param members their declarations, so ordered that only a call that comes round leads to the same or an earlier one
 */
public record CallLoop(List<Span> members) {
    public static final CallLoop NONE = new CallLoop(List.of());

    static CallLoop enteredAt(Definition entry) {
        Numbering<Definition> reached = new Numbering<>();
        Numbering<Span> declarations = new Numbering<>();
        List<IntList> calls = new ArrayList<>();
        reached.add(entry);
        for (int next = 0; next < reached.size(); next++) {
            int caller = declarations.numberOf(reached.get(next).origin().span());
            while (calls.size() <= caller) {
                calls.add(new IntList());
            }
            reached.get(next)
                    .calls()
                    .map(Step.Invoke::callee)
                    .filter(callee -> !callee.isService())
                    .forEach(callee -> {
                        reached.add(callee);
                        calls.get(caller)
                                .add(declarations.numberOf(callee.origin().span()));
                    });
        }
        int[][] edges = calls.stream().map(IntList::toArray).toArray(int[][]::new);
        if (!Digraphs.onCycles(edges.length, caller -> edges[caller]).get(0)) {
            return NONE;
        }
        int[] components = Digraphs.components(edges.length, caller -> edges[caller]);
        int[] ranks = Digraphs.ranks(edges.length, caller -> edges[caller]);
        return new CallLoop(IntStream.range(0, edges.length)
                .filter(member -> components[member] == components[0])
                .boxed()
                .sorted(Comparator.comparingInt(member -> ranks[member]))
                .map(declarations::get)
                .toList());
    }

    public boolean contains(Definition process) {
        return members.contains(process.origin().span());
    }

    /** For two members. */
    public boolean comesRound(Definition caller, Definition callee) {
        return members.indexOf(callee.origin().span())
                <= members.indexOf(caller.origin().span());
    }
}
