package org.mssr.dsl.internal.expansion;

import com.google.common.collect.Lists;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EObject;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.mssr.Block;
import org.mssr.dsl.mssr.Choice;
import org.mssr.dsl.mssr.Continue;
import org.mssr.dsl.mssr.End;
import org.mssr.dsl.mssr.For;
import org.mssr.dsl.mssr.If;
import org.mssr.dsl.mssr.Message;
import org.mssr.dsl.mssr.Rec;
import org.mssr.dsl.mssr.State;
import org.mssr.dsl.mssr.Statement;

/**
 * Turns the statements that protocols, local types and processes share into a graph, which removes statics,
 * {@code for}, {@code rec} and sequencing.
 *
 * @param <N> a node of the graph
 * @param <H> what a branch starts with
 */
abstract class Flow<N, H> {
    /** Makes a node once the numbers of its successors are known. The name is that of {@link Point#name}. */
    @FunctionalInterface
    interface Draft<N> {
        N finish(int[] successors, String name);
    }

    /** The messages that a branch can start with. There are several if a set sends. */
    private record Opening<H>(Env env, Spread spread, List<H> heads) {}

    private record Equation(State state, List<Object> arguments) {}

    final Expander expander;
    final Expressions expressions;
    private final Env statics;
    private final Consumer<Diagnostic> problems;
    private final List<Draft<N>> drafts = new ArrayList<>();
    private final Map<Equation, Point> equations = new HashMap<>();
    private final Deque<Equation> unexpanded = new ArrayDeque<>();
    private boolean hasFailed;
    private boolean hasSet;

    Flow(Expander expander, Env statics, Consumer<Diagnostic> problems) {
        this.expander = expander;
        this.expressions = expander.expressions;
        this.statics = statics;
        this.problems = problems;
    }

    /** The start of one branch. */
    abstract H head(Message message, Env env);

    /** A choice, a race or a single message. {@code owner} is the whole statement. */
    abstract Draft<N> branching(Statement owner, Env env, List<H> heads);

    /** The node for {@code end}, and with {@code isImplicit} that for reaching the last brace. */
    abstract Draft<N> finish(Origin origin, boolean isImplicit);

    /** Expands a statement that is particular to the subclass. Returns what {@link #sequence} does. */
    abstract Point particular(Statement statement, Point at, Env env);

    /**
     * Takes a message from each member of a set, in any order, and returns the point after the last for each of the
     * {@link Spread#ways}. It starts {@code at} the message, or if that is null at {@code firsts}, where in each way
     * each member in turn has been the first.
     */
    abstract List<Point> gather(List<Spread> ways, Env env, Point at, List<List<Point>> firsts);

    /** Deals with a statement that has an error. Returns what {@link #sequence} does. */
    abstract Point afterFailure(Point at, Origin origin);

    /** The nodes that can be reached from the first, which is number 0. */
    final List<N> expand(List<Statement> statements, Span whole) {
        Point start = new Point();
        close(sequence(statements, start, statics), statics.at(whole), true);
        while (!unexpanded.isEmpty()) {
            Equation next = unexpanded.remove();
            Env env = statics.with(next.state.getStatics(), next.arguments);
            close(statement(next.state.getBody(), equations.get(next), env), env.at(whole), true);
        }
        List<Point> reached = new ArrayList<>();
        List<int[]> successors = new ArrayList<>();
        numberOf(start, reached);
        for (int next = 0; next < reached.size(); next++) {
            successors.add(reached.get(next).successors.stream()
                    .mapToInt(point -> numberOf(point, reached))
                    .toArray());
        }
        return reached.stream()
                .map(point -> drafts.get(point.draft).finish(successors.get(point.number), point.name))
                .toList();
    }

    /** Whether a message is to or from a set. */
    final boolean hasSet() {
        return hasSet;
    }

    final boolean hasFailed() {
        return hasFailed;
    }

    final void fail(Diagnostic diagnostic) {
        fail(new Failure(diagnostic));
    }

    private void fail(Failure failure) {
        hasFailed = true;
        failure.diagnostic().ifPresent(problems);
    }

    final void close(Point open, Origin origin, boolean isImplicit) {
        if (open != null) {
            place(open, 0, finish(origin, isImplicit));
        }
    }

    /** Puts a node at a point, and returns the points of its successors. */
    final List<Point> place(Point at, int successors, Draft<N> draft) {
        at.draft = drafts.size();
        drafts.add(draft);
        at.successors = Stream.generate(Point::new).limit(successors).toList();
        return at.successors;
    }

    /** Returns the point after the statements, or null if no path gets there. */
    private Point sequence(List<Statement> statements, Point start, Env env) {
        Point at = start;
        for (int next = 0; next < statements.size() && at != null; next++) {
            at = statement(statements.get(next), at, env);
        }
        return at;
    }

    final Point statement(Statement statement, Point at, Env env) {
        expander.spend(1);
        try {
            return statement == null ? at : dispatch(statement, at, env);
        } catch (Failure failure) {
            fail(failure);
            return afterFailure(at, env.at(statement));
        }
    }

    private Point dispatch(Statement statement, Point at, Env env) {
        if (statement instanceof Block block) {
            return sequence(block.getStatements(), at, env);
        } else if (statement instanceof Message message) {
            return message(message, at, env);
        } else if (statement instanceof Choice choice) {
            return branches(choice, Item.listedBy(choice.getBody(), env, expander), at, env);
        } else if (statement instanceof Rec rec) {
            at.name = at.name != null ? at.name : rec.getName();
            return statement(rec.getBody(), at, env.withHidden(rec, at));
        } else if (statement instanceof Continue jump) {
            at.same = targetOf(jump, env);
            at.jump = env.at(jump);
            return null;
        } else if (statement instanceof End) {
            close(at, env.at(statement), false);
            return null;
        } else if (statement instanceof For loop) {
            return each(
                    expressions.set(loop.getValues(), env),
                    loop,
                    env.at(loop),
                    at,
                    (value, from) -> statement(loop.getBody(), from, env.with(loop.getVariable(), value)));
        } else if (statement instanceof If test && Structure.isStatic(test.getCondition())) {
            return statement(
                    expressions.truth(test.getCondition(), env) ? test.getThen() : test.getOtherwise(), at, env);
        }
        return particular(statement, at, env);
    }

    private Point targetOf(Continue jump, Env env) {
        if (Expander.resolved(jump.getTarget()) instanceof State state) {
            Equation equation =
                    new Equation(state, expressions.arguments(jump.getArguments(), state.getStatics(), env));
            return equations.computeIfAbsent(equation, key -> {
                unexpanded.add(equation);
                Point start = new Point();
                start.name = state.getName();
                return start;
            });
        }
        return (Point) env.get(jump.getTarget());
    }

    /** Expands something once for each element of a set, in order. Returns what {@link #sequence} does. */
    Point each(Object set, EObject owner, Origin origin, Point at, BiFunction<Object, Point, Point> round) {
        Point next = at;
        for (Iterator<?> values = Members.elementsOf(set).iterator(); values.hasNext() && next != null; ) {
            next = round.apply(values.next(), next);
        }
        return next;
    }

    private Point message(Message message, Point at, Env env) {
        Spread spread = Spread.of(message, env, expressions);
        if (spread == null) {
            return branches(message, List.of(new Item(message, env)), at, env);
        }
        hasSet = true;
        Point after = spread.isEmpty()
                ? at
                : spread.sends()
                        ? gather(List.of(spread), env, at, List.of()).get(0)
                        : scatter(spread, spread.set(), env, at);
        return statement(message.getBody(), after, env);
    }

    private Point scatter(Spread spread, Object set, Env env, Point at) {
        Message message = spread.message();
        return each(set, message, env.at(message), at, (member, from) -> {
            expander.spend(1);
            H head = head(message, spread.with(env, member));
            return place(from, 1, branching(message, env, List.of(head))).get(0);
        });
    }

    /** The heads for all members of a set that sends, one way after the other. */
    final List<H> headsOf(List<Spread> ways, Object set, Env env) {
        List<H> heads = new ArrayList<>();
        for (Spread way : ways) {
            for (Object member : Members.elementsOf(set)) {
                expander.spend(1);
                heads.add(head(way.message(), way.with(env, member)));
            }
        }
        return heads;
    }

    /** Returns the point at which the branches meet again. */
    final Point branches(Statement owner, List<Item> items, Point at, Env env) {
        Branching.requireSome(items, env.at(owner));
        List<Opening<H>> openings = new ArrayList<>();
        for (Item item : items) {
            try {
                openings.add(openingOf(item));
            } catch (Failure failure) {
                fail(failure);
            }
        }
        List<Point> starts = Stream.generate(Point::new).limit(items.size()).toList();
        try {
            if (openings.size() < items.size()) {
                throw Failure.known();
            }
            List<H> heads =
                    openings.stream().flatMap(opening -> opening.heads.stream()).toList();
            starts = restOf(openings, place(at, heads.size(), branching(owner, env, heads)));
        } catch (Failure failure) {
            fail(failure);
            afterFailure(at, env.at(owner));
        }
        List<Item> bodies = items.stream()
                .map(item ->
                        new Item(item.statement() instanceof Message message ? message.getBody() : null, item.env()))
                .toList();
        return alternatives(bodies, starts);
    }

    private Opening<H> openingOf(Item item) {
        if (!(item.statement() instanceof Message message)) {
            throw Failure.known();
        }
        Env env = item.env();
        Spread spread = Spread.of(message, env, expressions);
        if (spread == null) {
            return new Opening<>(env, null, List.of(head(message, env)));
        } else if (spread.isEmpty()) {
            throw spread.cannotStartBranch(env.at(message));
        }
        hasSet = true;
        return new Opening<>(
                env,
                spread,
                spread.sends()
                        ? headsOf(List.of(spread), spread.set(), env)
                        : List.of(head(message, spread.with(env, spread.first()))));
    }

    /** The point at which each branch has had its message with all its members. */
    private List<Point> restOf(List<Opening<H>> openings, List<Point> firsts) {
        List<Point> starts = new ArrayList<>();
        Map<Item, List<Point>> gathering = new HashMap<>();
        int next = 0;
        for (Opening<H> opening : openings) {
            Spread spread = opening.spread;
            starts.add(
                    spread == null || spread.sends()
                            ? firsts.get(next)
                            : scatter(
                                    spread,
                                    Members.without(spread.set(), spread.first()),
                                    opening.env,
                                    firsts.get(next)));
            if (spread != null && spread.sends()) {
                gathering.put(
                        new Item(spread.message(), opening.env), firsts.subList(next, next + opening.heads.size()));
            }
            next += opening.heads.size();
        }
        Map<Item, Point> gathered = new HashMap<>();
        for (int branch = 0; branch < openings.size(); branch++) {
            Spread spread = openings.get(branch).spread;
            Env env = openings.get(branch).env;
            if (spread != null && spread.sends()) {
                if (!gathered.containsKey(new Item(spread.message(), env))) {
                    List<Spread> ways = spread.ways(env, expressions);
                    List<Item> items = Lists.transform(ways, way -> new Item(way.message(), env));
                    Iterator<Point> ends = gather(ways, env, null, Lists.transform(items, gathering::get))
                            .iterator();
                    items.forEach(item -> gathered.put(item, ends.next()));
                }
                starts.set(branch, gathered.get(new Item(spread.message(), env)));
            }
        }
        return starts;
    }

    /** Expands each item from its start, and returns the point at which they meet again. */
    final Point alternatives(List<Item> items, List<Point> starts) {
        Point join = null;
        for (int i = 0; i < items.size(); i++) {
            Statement body = items.get(i).statement();
            Point exit = body == null
                    ? starts.get(i)
                    : statement(body, starts.get(i), items.get(i).env());
            if (exit != null) {
                join = join != null ? join : new Point();
                exit.same = join;
            }
        }
        return join;
    }

    private int numberOf(Point point, List<Point> reached) {
        Set<Point> path = new LinkedHashSet<>();
        Point target = point;
        while (target.same != null && path.add(target)) {
            target = target.same;
        }
        if (target.same != null) {
            while (target.jump == null) {
                target = target.same;
            }
            fail(Diagnostic.error(Code.UNGUARDED_RECURSION, target.jump, "this loop comes round without any message")
                    .withHint("put a message before the `continue`."));
            target.same = null;
            afterFailure(target, target.jump);
        }
        for (Point alias : path) {
            alias.same = alias == target ? null : target;
            target.name = target.name != null ? target.name : alias.name;
        }
        if (target.number < 0) {
            target.number = reached.size();
            reached.add(target);
        }
        return target.number;
    }
}
