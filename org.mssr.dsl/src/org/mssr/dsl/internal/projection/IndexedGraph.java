package org.mssr.dsl.internal.projection;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.graphs.Digraphs;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;

/** A protocol graph in arrays. Projection walks it once for each role, so this is where the time goes. */
final class IndexedGraph {
    final ProtocolGraph graph;
    final int[][] senders;
    final int[][] receivers;
    final int[][] targets;
    private final int[][] predecessors;
    private final BitSet unreliable = new BitSet();
    private final Numbering<RoleId> roles = new Numbering<>();
    private final List<BitSet> activeNodes = new ArrayList<>();

    IndexedGraph(ProtocolGraph graph) {
        this.graph = graph;
        graph.roles().forEach(this::numberOf);
        int size = graph.nodes().size();
        senders = new int[size][];
        receivers = new int[size][];
        targets = new int[size][];
        for (int node = 0; node < size; node++) {
            List<ProtocolGraph.Edge> edges = graph.node(node).edges();
            targets[node] = graph.node(node).targets();
            senders[node] = new int[edges.size()];
            receivers[node] = new int[edges.size()];
            for (int edge = 0; edge < edges.size(); edge++) {
                senders[node][edge] = numberOf(edges.get(edge).signal().sender());
                receivers[node][edge] = numberOf(edges.get(edge).signal().receiver());
                if (!isGone(node, edge)) {
                    activeNodes.get(senders[node][edge]).set(node);
                }
                activeNodes.get(receivers[node][edge]).set(node);
            }
        }
        predecessors = Digraphs.reversed(size, node -> targets[node]);
    }

    int numberOf(RoleId role) {
        if (roles.add(role)) {
            unreliable.set(activeNodes.size(), graph.unreliable().contains(role.name()));
            activeNodes.add(new BitSet());
        }
        return roles.numberOf(role);
    }

    int size() {
        return targets.length;
    }

    Signal signal(int node, int edge) {
        return graph.node(node).edges().get(edge).signal();
    }

    boolean isUnreliable(int role) {
        return unreliable.get(role);
    }

    boolean isGone(int node, int edge) {
        return signal(node, edge).isGone();
    }

    /** Whether the edge is a message of the role. Its own {@code gone} is none. */
    boolean involves(int node, int edge, int role) {
        return receivers[node][edge] == role || senders[node][edge] == role && !isGone(node, edge);
    }

    /** Whether the edge can be taken without the role's knowing. Its own {@code gone} cannot, while it is there. */
    boolean isHidden(int node, int edge, int role) {
        return senders[node][edge] != role && receivers[node][edge] != role;
    }

    int[] hiddenTargets(int node, int role) {
        return IntStream.range(0, targets[node].length)
                .filter(edge -> isHidden(node, edge, role))
                .map(edge -> targets[node][edge])
                .toArray();
    }

    /** Whether the node has a message of the role. */
    boolean isActive(int node, int role) {
        return activeNodes.get(role).get(node);
    }

    boolean isRace(int node) {
        return graph.node(node).isRace();
    }

    /** The nodes from which a message of the role can still be reached. */
    BitSet needing(int role) {
        int[][] before =
                isUnreliable(role) ? Digraphs.reversed(size(), node -> hiddenTargets(node, role)) : predecessors;
        return Digraphs.reachable(activeNodes.get(role), node -> before[node]);
    }
}
