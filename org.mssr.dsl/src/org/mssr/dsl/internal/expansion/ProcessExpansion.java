package org.mssr.dsl.internal.expansion;

import com.google.common.collect.Iterables;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.eclipse.emf.ecore.EObject;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.names.StandardLibrary;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.values.Expr;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.mssr.Block;
import org.mssr.dsl.mssr.Call;
import org.mssr.dsl.mssr.ChannelAction;
import org.mssr.dsl.mssr.Either;
import org.mssr.dsl.mssr.Expression;
import org.mssr.dsl.mssr.If;
import org.mssr.dsl.mssr.Let;
import org.mssr.dsl.mssr.Message;
import org.mssr.dsl.mssr.MssrPackage;
import org.mssr.dsl.mssr.New;
import org.mssr.dsl.mssr.Par;
import org.mssr.dsl.mssr.PeerName;
import org.mssr.dsl.mssr.Print;
import org.mssr.dsl.mssr.ProcessDefinition;
import org.mssr.dsl.mssr.Select;
import org.mssr.dsl.mssr.Statement;
import org.mssr.dsl.mssr.Timeout;
import org.mssr.dsl.mssr.Variable;

/** Expands the body of a process or a system to its steps. */
final class ProcessExpansion extends Flow<Step, ProcessExpansion.Head> {
    /** A send or a receive, before it is known what follows it. */
    record Head(ChannelAction action, Env env, Expr.Read channel, RoleId peer, boolean isOfSet) {}

    /** One expansion of a {@code new}. Without a protocol, its roles are those that the process goes on to name. */
    private record Opened(TypeInstance protocol, Map<RoleId, Integer> slots) {}

    private final Numbering<Definition.Slot> slots = new Numbering<>();
    private final ProcessLoops loops = new ProcessLoops(this);
    private final Map<Variable, Opened> sessions = new HashMap<>();

    private ProcessExpansion(Expander expander, Env statics, Consumer<Diagnostic> problems) {
        super(expander, statics, problems);
    }

    static void define(
            Definition definition,
            List<Variable> parameters,
            Block body,
            Env statics,
            Expander expander,
            Consumer<Diagnostic> problems) {
        ProcessExpansion expansion = new ProcessExpansion(expander, statics, problems);
        parameters.forEach(expansion::slotOf);
        Span whole = Locations.of(body);
        List<Step> steps =
                expansion.expand(body.getStatements(), new Span(whole.source(), whole.end() - 1, whole.end()));
        definition.define(steps, expansion.slots.values());
    }

    @Override
    Head head(Message message, Env env) {
        ChannelAction action = (ChannelAction) message;
        List<PeerName> roles = action.getRoles();
        Span subject = Locations.of(action, MssrPackage.Literals.CHANNEL_ACTION__SUBJECT);
        Variable variable = Expander.resolved(action.getSubject());
        if (roles.size() == 1 && variable.eContainer() instanceof New) {
            throw new Failure(Diagnostic.error(
                            Code.PROTOCOL_VIOLATION,
                            env.at(action),
                            "`" + variable.getName() + "` is a whole session, not an endpoint")
                    .withHint("name the role that you play and then its peer, as in `" + variable.getName()
                            + "[A][B]`."));
        }
        PeerName own = roles.size() == 2 ? roles.get(0) : null;
        int end = own == null
                ? subject.end()
                : Math.max(
                        subject.end(),
                        subject.source().text().indexOf(']', Locations.of(own).end()) + 1);
        Expr.Read channel = read(variable, own, env.at(new Span(subject.source(), subject.start(), end)), env);
        PeerName peer = roles.get(roles.size() - 1);
        boolean isOfSet = peer.getIndex() != null && env.get(peer.getIndex()) != null;
        return new Head(action, env, channel, role(peer, env), isOfSet);
    }

    private RoleId role(PeerName name, Env env) {
        return expressions.role(name.getRole(), name.getIndex(), env);
    }

    private Expr.Read read(Variable variable, PeerName roleName, Origin origin, Env env) {
        String name = variable.getName();
        if (!(variable.eContainer() instanceof New)) {
            if (roleName != null || Structure.isStatic(variable)) {
                throw new Failure(Diagnostic.error(
                                Code.PAYLOAD_TYPE, origin, "`" + name + "` is no session, so it has no endpoints")
                        .withHint("an endpoint in a variable is used as `" + name + "[Peer] ! label;`."));
            }
            return new Expr.Read(slotOf(variable), name, origin);
        }
        if (roleName == null) {
            throw new Failure(
                    Diagnostic.error(Code.PAYLOAD_TYPE, origin, "`" + name + "` is a whole session, which is no value")
                            .withHint("use one of its endpoints, as in `" + name + "[Role]`."));
        }
        Opened session = sessions.get(variable);
        RoleId role = role(roleName, env);
        if (session == null) {
            throw Failure.known();
        } else if (session.protocol != null) {
            session.protocol.requireRole(role, env.at(roleName));
        }
        return new Expr.Read(slotOf(variable, session, role), name + "[" + role + "]", origin);
    }

    private int slotOf(Variable variable, Opened session, RoleId role) {
        return session.slots.computeIfAbsent(role, key -> slotOf(variable, role));
    }

    private int slotOf(Variable variable) {
        return slotOf(variable, null);
    }

    /** That of a variable, or of a statement that goes through a set. */
    int slotOf(EObject owner, RoleId role) {
        return slots.numberOf(
                new Definition.Slot(owner, owner instanceof Variable variable ? variable.getName() : "", role));
    }

    private Expr expression(Expression expression, Env env) {
        return expressions.indices.asData(expressions.translate(
                expression, env, use -> read((Variable) use.getTarget(), use.getRole(), env.at(use), env)));
    }

    private List<Expr> all(List<Expression> list, Env env) {
        return list.stream().map(expression -> expression(expression, env)).toList();
    }

    @Override
    Draft<Step> branching(Statement owner, Env env, List<Head> heads) {
        Head first = heads.get(0);
        Origin origin = env.at(owner);
        if (owner instanceof ChannelAction action && !action.isReceive()) {
            List<Expr> arguments = all(action.getArguments(), env);
            return (next, name) -> new Step.Send(origin, first.channel, first.peer, action.getLabel(), arguments, next);
        }
        return receive(owner, env, heads, null);
    }

    Draft<Step> receive(Statement owner, Env env, List<Head> heads, Expr.Read left) {
        Head first = heads.get(0);
        Origin origin = env.at(owner);
        List<Step.Branch> branches = new ArrayList<>();
        for (Head head : heads) {
            if (!head.action.isReceive()) {
                throw Failure.known();
            } else if (head.channel.slot() != first.channel.slot()) {
                throw new Failure(Diagnostic.error(
                                Code.MALFORMED_CHOICE,
                                head.channel.origin(),
                                "all branches have to receive on one endpoint")
                        .also(first.channel.origin().span(), "the first branch uses `" + first.channel.name() + "`"));
            }
            List<Integer> variables = head.action.getVariables().stream()
                    .map(variable -> slotOf(variable, head.isOfSet ? head.peer : null))
                    .toList();
            branches.add(new Step.Branch(
                    head.env.at(head.action),
                    head.peer,
                    head.action.getLabel(),
                    variables.isEmpty() ? null : variables,
                    head.action.getBody() == null));
        }
        Branching.check(
                owner,
                branches.stream()
                        .map(branch ->
                                new Signal(branch.peer(), RoleId.SELF, branch.label(), List.of(), branch.origin(), ""))
                        .toList());
        Span whole = Locations.of(owner);
        return (next, name) -> new Step.Receive(origin, whole, first.channel, branches, left, next);
    }

    @Override
    List<Point> gather(List<Spread> ways, Env env, Point at, List<List<Point>> firsts) {
        return loops.gather(ways, env, at, firsts);
    }

    @Override
    Point each(Object set, EObject owner, Origin origin, Point at, BiFunction<Object, Point, Point> round) {
        return set instanceof Members members && expander.sizing.isSample()
                ? loops.inAnyOrder(members, owner, origin, at, round)
                : super.each(set, owner, origin, at, round);
    }

    @Override
    Draft<Step> finish(Origin origin, boolean isImplicit) {
        return (next, name) -> new Step.Finish(origin, isImplicit, next);
    }

    @Override
    Point particular(Statement statement, Point at, Env env) {
        Origin origin = env.at(statement);
        if (statement instanceof Par par) {
            List<Item> threads = Item.listedBy(par.getBody(), env, expander);
            List<Point> starts = place(at, threads.size(), (next, name) -> new Step.Spawn(origin, next));
            for (int i = 0; i < threads.size(); i++) {
                Item thread = threads.get(i);
                close(
                        statement(thread.statement(), begin(thread, starts.get(i), env), thread.env()),
                        thread.env().at(thread.statement()),
                        false);
            }
            return null;
        } else if (statement instanceof If test) {
            return decide(
                    origin,
                    expression(test.getCondition(), env),
                    Arrays.asList(test.getThen(), test.getOtherwise()),
                    at,
                    env);
        } else if (statement instanceof Select select) {
            return new Selection(this, select, env).expand(at);
        } else if (statement instanceof Timeout) {
            throw Failure.known();
        } else if (statement instanceof Either either) {
            return decide(origin, null, either.getArms(), at, env);
        } else if (statement instanceof Call call && StandardLibrary.isOverflow(call.getCallee())) {
            List<Object> bound =
                    expressions.arguments(call.getStatics(), call.getCallee().getStatics(), env);
            long size = bound.get(0) instanceof Long number ? number : 0;
            int successors = StandardLibrary.contains(call.eResource().getURI()) ? 1 : 0;
            return Iterables.getFirst(place(at, successors, (next, name) -> new Step.Exceed(origin, size, next)), null);
        }
        return place(at, 1, simple(statement, origin, env)).get(0);
    }

    /** In a sample, a thread that is made for a member has to be told from those for the others. */
    private Point begin(Item thread, Point at, Env outside) {
        Member member = expander.sizing.isSample() ? thread.memberSince(outside) : null;
        Origin origin = thread.env().at(thread.statement());
        return member == null
                ? at
                : place(at, 1, (next, name) -> new Step.Begin(origin, member, next))
                        .get(0);
    }

    private Point decide(Origin origin, Expr condition, List<? extends Statement> arms, Point at, Env env) {
        List<Point> starts = place(at, arms.size(), (next, name) -> new Step.Decide(origin, condition, next));
        return alternatives(arms.stream().map(arm -> new Item(arm, env)).toList(), starts);
    }

    private Draft<Step> simple(Statement statement, Origin origin, Env env) {
        if (statement instanceof Let let) {
            Expr value = expression(let.getValue(), env);
            int slot = slotOf(let.getVariable());
            return (next, name) -> new Step.Assign(origin, slot, value, next);
        } else if (statement instanceof Print print) {
            Expr value = expression(print.getValue(), env);
            return (next, name) -> new Step.Output(origin, value, next);
        } else if (statement instanceof New open) {
            return open(open, origin, env);
        }
        Call call = (Call) statement;
        ProcessDefinition callee = Expander.resolved(call.getCallee());
        List<Expr> arguments = all(call.getArguments(), env);
        if (arguments.size() != callee.getParameters().size()) {
            throw Failure.known();
        }
        Definition instance = expander.process(callee, expander.sorts.of(call, env), origin.span());
        return (next, name) -> new Step.Invoke(origin, instance, arguments, next);
    }

    private Draft<Step> open(New open, Origin origin, Env env) {
        Variable variable = open.getVariable();
        sessions.remove(variable);
        TypeInstance protocol = open.getProtocol() == null ? null : expander.sorts.protocol(open.getProtocol(), env);
        Opened session = new Opened(protocol, new LinkedHashMap<>());
        if (protocol != null) {
            expander.spend(protocol.roles().size() / 10);
            protocol.roles().forEach(role -> slotOf(variable, session, role));
        }
        sessions.put(variable, session);
        return (next, name) -> new Step.Open(origin, variable.getName(), protocol, session.slots, next);
    }

    /** What follows is still expanded for its own mistakes, although no check will get there. */
    @Override
    Point afterFailure(Point at, Origin origin) {
        place(at, 0, (next, name) -> new Step.Broken(origin, next));
        return new Point();
    }
}
