package org.mssr.dsl.internal.countedviews;

import com.google.common.collect.Lists;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.countedviews.CountedGraph.Arc;
import org.mssr.dsl.internal.counting.Census;
import org.mssr.dsl.internal.counting.Sample;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.Size;

/** Decides whether a family is open: whether the members that have never spoken make no difference to any run. */
final class Openness {
    private static final int SILENT = 1;

    private final CountedGraph graph;

    private Openness(CountedGraph graph) {
        this.graph = graph;
    }

    static boolean holds(CountedGraph graph, Size size) {
        boolean hasOneFamily =
                graph.protocol.families().values().stream().filter(size::equals).count() == 1;
        return size.isOpen() && hasOneFamily && new Openness(graph).holdsEverywhere(size);
    }

    private boolean holdsEverywhere(Size size) {
        int[] colours = graph.sizes.stream()
                .mapToInt(one -> graph.colourOf(one, one.equals(size) ? SILENT : 0))
                .toArray();
        Numbering<Census> nodes = new Numbering<>();
        Lists.cartesianProduct(Lists.transform(graph.sizes, one -> Sample.startCounts(one, graph.many, 0)))
                .forEach(counts -> nodes.add(graph.start(
                        colours, counts.stream().mapToInt(Integer::intValue).toArray())));
        for (int next = 0; next < nodes.size(); next++) {
            Census node = nodes.get(next);
            List<Arc> arcs = arcsOf(node);
            arcs.forEach(arc -> nodes.add(arc.target()));
            if (!arcs.stream().allMatch(arc -> !involvesSilent(arc) || isInvitation(arc))
                    || !isSameWithout(node, arcs)) {
                return false;
            }
        }
        return true;
    }

    private List<Arc> arcsOf(Census node) {
        return graph.arcs(node, (edge, tags, member) -> 0);
    }

    private static boolean involvesSilent(Arc arc) {
        return Arrays.stream(Viewpoint.tagsOf(arc)).anyMatch(tag -> tag == SILENT);
    }

    private boolean isInvitation(Arc arc) {
        Unfolding.Edge edge = arc.rule().edge();
        if (!graph.at(arc.from()).node().isRace()) {
            return false;
        }
        int receiver = graph.memberAt(edge, edge.signal().receiver());
        return receiver < 0 || arc.tagOf(receiver) != SILENT;
    }

    private boolean isSameWithout(Census node, List<Arc> arcs) {
        Set<List<Object>> others = stepsOf(arcs);
        // A race that only silent members could enter has no counterpart without them, and no run either.
        if (others.isEmpty() && !arcs.isEmpty()) {
            return true;
        }
        try {
            return others.equals(stepsOf(arcsOf(withoutSilent(node))));
        } catch (Unproved different) {
            return false;
        }
    }

    private Set<List<Object>> stepsOf(List<Arc> arcs) {
        Set<List<Object>> steps = new HashSet<>();
        arcs.stream()
                .filter(arc -> !involvesSilent(arc))
                .forEach(arc -> steps.add(List.of(
                        arc.rule().edge().signal() == null
                                ? ""
                                : arc.rule().edge().signal().origin().span(),
                        Arrays.toString(arc.rule().from()),
                        withoutSilent(arc.target()))));
        return steps;
    }

    private Census withoutSilent(Census node) {
        int[] counts = IntStream.range(0, node.colours.length)
                .map(at -> CountedGraph.tag(node.colours[at]) == SILENT ? 0 : node.counts[at])
                .toArray();
        return Census.of(node.control, node.colours, counts, colour -> graph.many);
    }
}
