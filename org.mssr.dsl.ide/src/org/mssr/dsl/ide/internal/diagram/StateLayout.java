package org.mssr.dsl.ide.internal.diagram;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.elk.alg.layered.LayeredLayoutProvider;
import org.eclipse.elk.alg.layered.options.CycleBreakingStrategy;
import org.eclipse.elk.alg.layered.options.LayeredMetaDataProvider;
import org.eclipse.elk.alg.layered.options.LayeredOptions;
import org.eclipse.elk.core.data.LayoutMetaDataService;
import org.eclipse.elk.core.math.ElkPadding;
import org.eclipse.elk.core.options.CoreOptions;
import org.eclipse.elk.core.options.Direction;
import org.eclipse.elk.core.util.NullElkProgressMonitor;
import org.eclipse.elk.graph.ElkEdge;
import org.eclipse.elk.graph.ElkEdgeSection;
import org.eclipse.elk.graph.ElkLabel;
import org.eclipse.elk.graph.ElkNode;
import org.eclipse.elk.graph.util.ElkGraphUtil;
import org.mssr.dsl.ide.internal.diagram.Picture.Ink;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Limit;

/** Lays out a state machine with the Eclipse Layout Kernel, which keeps room for each label. */
final class StateLayout {
    private static final double NODE = 26;
    private static final double MARGIN = 12;
    private static final String LEGEND = "orange: a race; double: may stop";

    static {
        // In Eclipse, the kernel's service loader cannot see the bundle that has the algorithm.
        LayoutMetaDataService.getInstance().registerLayoutMetaDataProviders(new LayeredMetaDataProvider());
    }

    private StateLayout() {}

    static Picture of(StateMachine machine) {
        new Budget(Limit.PICTURE, () -> {}).spend(machine.links().size());
        ElkNode graph = ElkGraphUtil.createGraph();
        graph.setProperty(CoreOptions.DIRECTION, Direction.DOWN);
        List<String> heading = Stream.of(machine.title(), machine.caption(), LEGEND)
                .filter(line -> !line.isEmpty())
                .toList();
        double top = MARGIN + heading.size() * Picture.LINE_HEIGHT + 8;
        graph.setProperty(CoreOptions.PADDING, new ElkPadding(top, MARGIN, MARGIN, MARGIN));
        graph.setProperty(LayeredOptions.CYCLE_BREAKING_STRATEGY, CycleBreakingStrategy.DEPTH_FIRST);
        graph.setProperty(LayeredOptions.SPACING_NODE_NODE_BETWEEN_LAYERS, 16.0);
        graph.setProperty(LayeredOptions.SPACING_EDGE_LABEL, 5.0);
        ElkNode start = ElkGraphUtil.createNode(graph);
        start.setDimensions(10, 10);
        List<ElkNode> nodes = new ArrayList<>();
        for (StateMachine.Node state : machine.nodes()) {
            nodes.add(ElkGraphUtil.createNode(graph));
            nodes.get(nodes.size() - 1)
                    .setDimensions(Math.max(1.5 * NODE, Picture.widthOf(state.name()) + NODE), NODE + 4);
        }
        ElkEdge entry = ElkGraphUtil.createSimpleEdge(start, nodes.get(0));
        List<ElkEdge> edges =
                machine.links().stream().map(link -> edge(link, nodes)).toList();
        new LayeredLayoutProvider().layout(graph, new NullElkProgressMonitor());
        List<Picture.Shape> shapes = new ArrayList<>();
        for (int line = 0; line < heading.size(); line++) {
            Ink ink = line == heading.size() - 1 ? Ink.FAINT : Ink.LINE;
            shapes.add(new Picture.Text(MARGIN, MARGIN + line * Picture.LINE_HEIGHT, heading.get(line), ink));
        }
        shapes.add(new Picture.Box(start.getX(), start.getY(), 10, 10, 5, Ink.LINE, null));
        List<Picture.Link> links = new ArrayList<>();
        drawEdge(entry, Ink.LINE, shapes);
        for (int i = 0; i < edges.size(); i++) {
            StateMachine.Link link = machine.links().get(i);
            Ink ink = machine.nodes().get(link.from()).isRace() ? Ink.RACE : Ink.LINE;
            drawEdge(edges.get(i), ink, shapes);
            drawLabel(edges.get(i).getLabels().get(0), link, ink, shapes, links);
        }
        IntStream.range(0, nodes.size())
                .forEach(i -> drawNode(nodes.get(i), machine.nodes().get(i), shapes));
        double widest = heading.stream().mapToDouble(Picture::widthOf).max().orElseThrow() + 2 * MARGIN;
        return new Picture(machine.title(), Math.max(graph.getWidth(), widest), graph.getHeight(), shapes, links);
    }

    private static ElkEdge edge(StateMachine.Link link, List<ElkNode> nodes) {
        ElkEdge edge = ElkGraphUtil.createSimpleEdge(nodes.get(link.from()), nodes.get(link.to()));
        double width = link.lines().stream().mapToDouble(Picture::widthOf).max().orElseThrow();
        ElkGraphUtil.createLabel(link.lines().get(0), edge)
                .setDimensions(width, link.lines().size() * Picture.LINE_HEIGHT);
        return edge;
    }

    private static void drawEdge(ElkEdge edge, Ink ink, List<Picture.Shape> shapes) {
        ElkEdgeSection route = edge.getSections().get(0);
        List<Double> points = new ArrayList<>(List.of(route.getStartX(), route.getStartY()));
        route.getBendPoints().forEach(bend -> points.addAll(List.of(bend.getX(), bend.getY())));
        points.addAll(List.of(route.getEndX(), route.getEndY()));
        shapes.addAll(Picture.arrow(new Picture.Path(points, ink, false, false)));
    }

    private static void drawLabel(
            ElkLabel label, StateMachine.Link link, Ink ink, List<Picture.Shape> shapes, List<Picture.Link> links) {
        double y = label.getY();
        for (String line : link.lines()) {
            shapes.add(new Picture.Text(label.getX(), y, line, ink));
            if (link.spans().containsKey(line)) {
                links.add(new Picture.Link(
                        label.getX(),
                        y,
                        Picture.widthOf(line),
                        Picture.LINE_HEIGHT,
                        link.spans().get(line)));
            }
            y += Picture.LINE_HEIGHT;
        }
    }

    private static void drawNode(ElkNode node, StateMachine.Node state, List<Picture.Shape> shapes) {
        Ink outline = state.isRace() ? Ink.RACE : Ink.LINE;
        shapes.add(new Picture.Box(
                node.getX(),
                node.getY(),
                node.getWidth(),
                node.getHeight(),
                7,
                state.isRace() ? Ink.RACE_BOX : Ink.BOX,
                outline));
        if (state.mayStop()) {
            shapes.add(new Picture.Box(
                    node.getX() + 3, node.getY() + 3, node.getWidth() - 6, node.getHeight() - 6, 5, null, outline));
        }
        if (!state.name().isEmpty()) {
            shapes.add(new Picture.Text(
                    node.getX() + (node.getWidth() - Picture.widthOf(state.name())) / 2,
                    node.getY() + 6.5,
                    state.name(),
                    Ink.LINE));
        }
    }
}
