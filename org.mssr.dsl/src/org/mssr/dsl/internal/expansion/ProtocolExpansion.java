package org.mssr.dsl.internal.expansion;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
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
    private final TypeInstance type;

    private ProtocolExpansion(Expander expander, TypeInstance type, Consumer<Diagnostic> problems) {
        super(expander, type.statics(), problems);
        this.type = type;
    }

    /** Empty if there are errors. */
    static Optional<ProtocolGraph> graphOf(Expander expander, TypeInstance type, Consumer<Diagnostic> problems) {
        ProtocolExpansion expansion = new ProtocolExpansion(expander, type, problems);
        List<RoleId> roles = List.copyOf(type.roles());
        List<ProtocolGraph.Node> nodes = expansion.expand(type.declaration().getStatements(), type.span());
        type.hasSet = expansion.hasSet();
        return expansion.hasFailed() ? Optional.empty() : Optional.of(new ProtocolGraph(roles, nodes));
    }

    @Override
    Signal head(Message message, Env env) {
        return signalOf(message, env, type, expander);
    }

    static Signal signalOf(Message message, Env env, TypeInstance type, Expander expander) {
        if (message instanceof Interaction interaction) {
            RoleId sender = type.member(interaction.getSender(), env);
            return signalOf(message, env, sender, type.member(interaction.getReceiver(), env), expander);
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
                .map(payload -> new Field(payload.getName(), expander.sort(payload.getSort(), env)))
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
    Point gather(Message message, Spread spread, Env env, Point at, List<Point> firsts) {
        Numbering<Object> sets = new Numbering<>();
        List<Point> points = new ArrayList<>();
        Function<Object, Point> pointOf = left -> {
            if (sets.add(left)) {
                points.add(new Point());
            }
            return points.get(sets.numberOf(left));
        };
        BiConsumer<Object, List<Point>> link = (left, successors) -> {
            Iterator<Point> next = successors.iterator();
            Members.elementsOf(left).forEach(member -> next.next().same = pointOf.apply(Members.without(left, member)));
        };
        Point done = pointOf.apply(Members.NONE);
        if (at == null) {
            link.accept(spread.set(), firsts);
        } else {
            at.same = pointOf.apply(spread.set());
        }
        for (int next = 1; next < sets.size(); next++) {
            List<Signal> heads = headsOf(message, spread, sets.get(next), env);
            link.accept(sets.get(next), place(points.get(next), heads.size(), branching(message, env, heads)));
        }
        return done;
    }

    @Override
    Draft<ProtocolGraph.Node> branching(Statement owner, Env env, List<Signal> heads) {
        boolean isRace = owner instanceof Choice choice && choice.isRace();
        Branching.check(owner, heads);
        String domain = isRace ? ((Choice) owner).getDomain() : null;
        Origin origin = env.at(owner);
        return (targets, name) -> {
            List<ProtocolGraph.Edge> edges = IntStream.range(0, targets.length)
                    .mapToObj(branch -> new ProtocolGraph.Edge(heads.get(branch), targets[branch]))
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
