package org.mssr.dsl.ide.internal.diagram;

import com.google.common.collect.LinkedHashMultimap;
import com.google.common.collect.SetMultimap;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.ProtocolGraph.Edge;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.values.IntSet;

/** Puts the messages that a message with a set has been expanded to together again. */
final class Arrows {
    /** Who sends to whom. */
    record Ends(RoleId sender, RoleId receiver) {
        static Ends of(Signal signal) {
            return new Ends(signal.sender(), signal.receiver());
        }
    }

    /** One message, or with several ends a whole message with a set. */
    record Arrow(Signal signal, List<Ends> ends, int target) {
        /** Like {@code Hub} or {@code Store[{1, 2}]}. */
        String end(boolean isSender) {
            List<RoleId> roles = ends.stream()
                    .map(pair -> isSender ? pair.sender : pair.receiver)
                    .distinct()
                    .toList();
            if (roles.size() == 1) {
                return roles.get(0).toString();
            }
            List<Long> indices = roles.stream().map(role -> (long) role.index()).toList();
            return roles.get(0).name() + "[" + IntSet.of(indices) + "]";
        }
    }

    /** Only a message with a set has several ends for the same values of its statics. */
    private final SetMultimap<Origin, Ends> ends = LinkedHashMultimap.create();

    private final IntFunction<List<Edge>> edges;

    /** {@code edges} are those of the role's view, or if the role is null those of the graph. */
    Arrows(ProtocolGraph graph, RoleId role, IntFunction<List<Edge>> edges) {
        this.edges = edges;
        graph.signals()
                .filter(signal -> role == null || signal.involves(role))
                .forEach(signal -> ends.put(signal.origin(), Ends.of(signal)));
    }

    List<Arrow> from(int state) {
        Set<Origin> joined = new HashSet<>();
        return edges.apply(state).stream()
                .<Arrow>mapMulti((edge, arrows) -> {
                    Signal signal = edge.signal();
                    if (!joined.contains(signal.origin())) {
                        Optional<Arrow> whole = whole(signal, state);
                        whole.ifPresent(arrow -> joined.add(signal.origin()));
                        arrows.accept(whole.orElse(new Arrow(signal, List.of(Ends.of(signal)), edge.target())));
                    }
                })
                .toList();
    }

    /** A view shares equal states, so a message's last part can also be reached without the rest. Then this is empty. */
    private Optional<Arrow> whole(Signal signal, int state) {
        List<Ends> all = List.copyOf(ends.get(signal.origin()));
        if (all.size() < 2) {
            return Optional.empty();
        }
        Optional<Integer> reached = Optional.of(state);
        for (Ends pair : all) {
            reached = reached.flatMap(at -> edges.apply(at).stream()
                    .filter(edge -> Ends.of(edge.signal()).equals(pair)
                            && edge.signal().label().equals(signal.label()))
                    .map(Edge::target)
                    .findFirst());
        }
        return reached.map(target -> new Arrow(signal, all, target));
    }
}
