package org.mssr.dsl.internal.expansion;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.protocol.Field;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.mssr.Choice;
import org.mssr.dsl.mssr.Interaction;
import org.mssr.dsl.mssr.LocalAction;
import org.mssr.dsl.mssr.Message;
import org.mssr.dsl.mssr.Payload;
import org.mssr.dsl.mssr.Statement;

/** Expands a protocol or a local type to its graph, and checks that each choice and race is well formed. */
final class ProtocolExpansion extends Flow<ProtocolGraph.Node, Signal> {
    /** The members that have yet to send, and the last of the ways that the others took. */
    private record Awaited(Object left, int way) {}

    private final TypeInstance type;
    private final Set<String> unreliable;

    private ProtocolExpansion(Expander expander, TypeInstance type, Consumer<Diagnostic> problems) {
        super(expander, type.statics(), problems);
        this.type = type;
        this.unreliable = type.unreliable();
    }

    /** Empty if there are errors. */
    static Optional<ProtocolGraph> graphOf(Expander expander, TypeInstance type, Consumer<Diagnostic> problems) {
        ProtocolExpansion expansion = new ProtocolExpansion(expander, type, problems);
        List<RoleId> roles = List.copyOf(type.roles());
        List<ProtocolGraph.Node> nodes = expansion.expand(type.declaration().getStatements(), type.span());
        type.hasSet = expansion.hasSet();
        return expansion.hasFailed()
                ? Optional.empty()
                : Optional.of(new ProtocolGraph(roles, type.unreliable(), nodes));
    }

    @Override
    Signal head(Message message, Env env) {
        return signalOf(message, env, type, expander);
    }

    static Signal signalOf(Message message, Env env, TypeInstance type, Expander expander) {
        if (message instanceof Interaction interaction) {
            RoleId sender = type.member(interaction.getSender(), env);
            return Vanishing.marked(
                    interaction, signalOf(message, env, sender, type.member(interaction.getReceiver(), env), expander));
        }
        LocalAction action = (LocalAction) message;
        RoleId peer = expander.expressions.role(
                action.getPeer().getRole(), action.getPeer().getIndex(), env);
        return action.isReceive()
                ? signalOf(message, env, peer, RoleId.SELF, expander)
                : signalOf(message, env, RoleId.SELF, peer, expander);
    }

    static Signal signalOf(Message message, Env env, RoleId sender, RoleId receiver, Expander expander) {
        if (sender.equals(receiver)) {
            throw new Failure(Branching.selfMessage(sender, env.at(message)));
        }
        List<Payload> payloads = message instanceof Interaction interaction
                ? interaction.getPayloads()
                : ((LocalAction) message).getPayloads();
        List<Field> fields = payloads.stream()
                .map(payload -> new Field(payload.getName(), expander.sorts.of(payload.getSort(), env)))
                .toList();
        for (Field field : fields) {
            if (field.sort() instanceof Sort.Channel channel && channel.role().size() != null) {
                throw Unproved.asymmetry(
                        channel.role().size(),
                        Locations.headOf(message),
                        "what this carries differs from member to member");
            }
        }
        return new Signal(
                sender, receiver, message.getLabel(), fields, env.at(message), Locations.documentationOf(message));
    }

    /** A node for each set of members that have yet to send. */
    @Override
    List<Point> gather(List<Spread> ways, Env env, Point at, List<List<Point>> firsts) {
        Numbering<Awaited> nodes = new Numbering<>();
        List<Point> points = new ArrayList<>();
        Function<Awaited, Point> pointOf = node -> {
            if (nodes.add(node)) {
                points.add(new Point());
            }
            return points.get(nodes.numberOf(node));
        };
        BiConsumer<Awaited, Iterator<Point>> link = (node, successors) -> {
            for (int way = 0; way < ways.size(); way++) {
                for (Object member : Members.elementsOf(node.left)) {
                    successors.next().same =
                            pointOf.apply(new Awaited(Members.without(node.left, member), Math.max(way, node.way)));
                }
            }
        };
        List<Point> done = IntStream.range(0, ways.size())
                .mapToObj(way -> pointOf.apply(new Awaited(Members.NONE, way)))
                .toList();
        Awaited all = new Awaited(ways.get(0).set(), 0);
        if (at == null) {
            link.accept(all, Iterables.concat(firsts).iterator());
        }
        Point start = at == null ? null : pointOf.apply(all);
        for (int next = done.size(); next < nodes.size(); next++) {
            List<Signal> heads = headsOf(ways, nodes.get(next).left, env);
            link.accept(
                    nodes.get(next),
                    place(
                                    points.get(next),
                                    heads.size(),
                                    branching(ways.get(nodes.get(next).way).message(), env, heads))
                            .iterator());
        }
        // Only now, since a mistake above puts a node of its own there.
        if (at != null) {
            at.same = start;
        }
        return done;
    }

    @Override
    Draft<ProtocolGraph.Node> branching(Statement owner, Env env, List<Signal> heads) {
        boolean isRace = owner instanceof Choice choice && choice.isRace();
        Branching.check(owner, heads);
        Vanishing.requireHandled(owner, heads, unreliable);
        String domain = isRace ? ((Choice) owner).getDomain() : null;
        Origin origin = env.at(owner);
        return (targets, name) -> {
            List<ProtocolGraph.Edge> edges = IntStream.range(0, targets.length)
                    .mapToObj(branch -> new ProtocolGraph.Edge(Vanishing.in(owner, heads.get(branch)), targets[branch]))
                    .toList();
            return new ProtocolGraph.Node(isRace, edges, origin, name, domain);
        };
    }

    @Override
    Draft<ProtocolGraph.Node> finish(Origin origin, boolean isImplicit) {
        return (targets, name) -> new ProtocolGraph.Node(false, List.of(), origin, null, null);
    }

    /** Only an {@code if} over an unknown name could get here. */
    @Override
    Point particular(Statement statement, Point at, Env env) {
        throw Failure.known();
    }

    /** Goes on as if the statement were a message, to find the mistakes after it. */
    @Override
    Point afterFailure(Point at, Origin origin) {
        close(at, origin, false);
        return new Point();
    }
}
