package org.mssr.dsl.internal.expansion;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EObject;
import org.mssr.dsl.internal.countedviews.Unfolding;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.CountedView;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.values.IntSet;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.mssr.Choice;
import org.mssr.dsl.mssr.Expression;
import org.mssr.dsl.mssr.For;
import org.mssr.dsl.mssr.Interaction;
import org.mssr.dsl.mssr.Message;
import org.mssr.dsl.mssr.RoleReference;
import org.mssr.dsl.mssr.State;
import org.mssr.dsl.mssr.Statement;
import org.mssr.dsl.mssr.Variable;

/** Expands single nodes of a protocol whose members are counted. */
final class ProtocolUnfolding implements Unfolding {
    /** What stands in a control for a value that is one of the marks. */
    private enum Hole {
        INDEX,
        SET
    }

    private record Binding(EObject key, Object value) {}

    private record Control(Statement statement, List<Binding> bindings) {}

    /** One message of a branch. {@code member} is the one of the branch's set, if it has a set. */
    private record Head(Message message, Env env, Spread spread, Object member, int branch, Signal signal) {}

    private final Expander expander;
    private final TypeInstance type;
    private final Map<String, Size> families;
    private final List<RoleId> roles;
    private final Set<String> unreliable;

    ProtocolUnfolding(Expander expander, TypeInstance type) {
        this.expander = expander;
        this.type = type;
        this.unreliable = type.unreliable();
        this.families = new LinkedHashMap<>();
        type.roles().stream()
                .filter(role -> role.size() != null)
                .forEach(role -> families.put(role.name(), role.size()));
        if (type.isLocal()) {
            // A local type declares no families, so its peers can be of any size.
            expander.sizing.counting.sizes().forEach(size -> families.put(size.name(), size));
        }
        this.roles = type.roles().stream()
                .map(role -> role.size() == null ? role : RoleId.of(role.name()))
                .distinct()
                .toList();
    }

    @Override
    public Span span() {
        return type.span();
    }

    @Override
    public List<RoleId> roles() {
        return roles;
    }

    @Override
    public Map<String, Size> families() {
        return families;
    }

    @Override
    public Set<String> unreliable() {
        return unreliable;
    }

    @Override
    public boolean hasBuffer() {
        return type.buffer() > 0;
    }

    @Override
    public Place start(Map<Size, Long> sizes) {
        return withSizes(sizes, () -> {
            ProtocolWalk walk = walk();
            List<Statement> statements = type.declaration().getStatements();
            return placeOf(walk.from(statements.isEmpty() ? null : statements.get(0), type.statics()), walk);
        });
    }

    @Override
    public Node at(Place place, Map<Size, Long> sizes) {
        return withSizes(sizes, () -> {
            Control control = (Control) place.control();
            List<Static> statics = new ArrayList<>();
            Env env = Env.EMPTY;
            int marks = 0;
            for (Binding binding : control.bindings) {
                Object value = binding.value instanceof Hole ? place.marks().get(marks++) : binding.value;
                value = binding.value == Hole.INDEX ? ((Members) value).list().get(0) : value;
                if (binding.value instanceof Hole && binding.key.eContainer() instanceof State) {
                    statics.add(new Static(((Variable) binding.key).getName(), marks - 1, binding.value == Hole.INDEX));
                }
                env = binding.key instanceof Variable variable
                        ? env.with(variable, value)
                        : env.withHidden(binding.key, value);
            }
            Statement statement = control.statement;
            if (statement == null) {
                return new Node(span(), false, null, List.of(), List.of());
            }
            Choice race = statement instanceof Choice choice && choice.isRace() ? choice : null;
            return new Node(
                    Locations.headOf(statement),
                    race != null,
                    race == null ? null : race.getDomain(),
                    statics,
                    statement instanceof For loop ? rounds(loop, env) : messages(statement, env));
        });
    }

    private <T> T withSizes(Map<Size, Long> sizes, Supplier<T> work) {
        try {
            return expander.sizing.with(sizes, work);
        } catch (Failure failure) {
            throw Unproved.of(failure, span());
        }
    }

    private ProtocolWalk walk() {
        return new ProtocolWalk(expander, type.statics());
    }

    private Place placeOf(ProtocolWalk.Stop stop, ProtocolWalk walk) {
        List<Binding> bindings = new ArrayList<>();
        List<Object> marks = new ArrayList<>();
        for (Env link = stop.env(); link.key() != null; link = link.outer()) {
            Object value = link.value() instanceof Member member ? member.alone() : link.value();
            boolean isMark = value instanceof Members || value.equals(Members.NONE);
            bindings.add(
                    0,
                    new Binding(link.key(), !isMark ? value : link.value() instanceof Member ? Hole.INDEX : Hole.SET));
            if (isMark) {
                marks.add(0, value);
            }
        }
        return new Place(new Control(stop.statement(), bindings), marks, walk.name());
    }

    private List<Edge> rounds(For loop, Env env) {
        Members left = (Members) env.get(loop);
        List<Edge> edges = new ArrayList<>();
        for (Member member : left.list()) {
            ProtocolWalk walk = walk();
            Place target = placeOf(walk.round(loop, env, left, member), walk);
            edges.add(new Edge(null, List.of(member), null, null, 0, SetEnd.NONE, target, List.of()));
        }
        return edges;
    }

    private List<Edge> messages(Statement owner, Env env) {
        List<Item> items = owner instanceof Choice choice
                ? Item.listedBy(choice.getBody(), env, expander)
                : List.of(new Item(owner, env));
        Branching.requireSome(items, env.at(owner));
        Object left = env.get(owner);
        if (left != null) {
            items = Spread.of((Message) owner, env, expander.expressions).ways(env, expander.expressions).stream()
                    .map(way -> new Item(way.message(), env))
                    .toList();
        }
        List<Head> heads = new ArrayList<>();
        for (int branch = 0; branch < items.size(); branch++) {
            if (!(items.get(branch).statement() instanceof Message message)) {
                throw Failure.known();
            }
            addHeads(message, items.get(branch).env().within(message), left, branch, heads);
        }
        List<Signal> signals = Lists.transform(heads, Head::signal);
        Branching.check(owner, signals);
        Vanishing.requireHandled(owner, signals, unreliable);
        return heads.stream().map(head -> edgeOf(head, owner, left != null)).toList();
    }

    private void addHeads(Message message, Env env, Object left, int branch, List<Head> heads) {
        Spread whole = Spread.of(message, env, expander.expressions);
        if (whole == null) {
            heads.add(new Head(
                    message, env, null, null, branch, ProtocolExpansion.signalOf(message, env, type, expander)));
            return;
        } else if (whole.isEmpty()) {
            throw whole.cannotStartBranch(env.at(message));
        }
        Spread spread = left == null ? whole : new Spread(message, whole.index(), left, whole.sends());
        boolean isForAny = spread.sends() || spread.set() instanceof Members;
        for (Object member : Iterables.limit(Members.elementsOf(spread.set()), isForAny ? Integer.MAX_VALUE : 1)) {
            Signal signal = ProtocolExpansion.signalOf(message, spread.with(env, member), type, expander);
            heads.add(new Head(message, env, spread, member, branch, signal));
        }
    }

    private Edge edgeOf(Head head, Statement owner, boolean isUnderWay) {
        Signal signal = Vanishing.in(owner, head.signal);
        List<Member> members = Stream.of(head.signal.sender(), head.signal.receiver())
                .filter(role -> role.size() != null)
                .map(role -> new Member(role.size(), role.index()))
                .distinct()
                .toList();
        Object left = head.spread == null ? Members.NONE : Members.without(head.spread.set(), head.member);
        ProtocolWalk walk = walk();
        // Once a member is gone, the rest of the set is awaited in the branch for that.
        Message branch = isUnderWay && !signal.isGone() ? (Message) owner : head.message;
        Place target = placeOf(
                left.equals(Members.NONE)
                        ? walk.after(branch, head.env)
                        : new ProtocolWalk.Stop(branch, head.env.withHidden(branch, left)),
                walk);
        List<Signal> skipped = walk.skipped().stream()
                .filter(item -> item.statement() instanceof Interaction)
                .map(this::signalWithNobody)
                .toList();
        SetEnd set = head.spread == null
                ? SetEnd.NONE
                : new SetEnd(isUnderWay ? CountedView.SetPart.LATER : CountedView.SetPart.FIRST, head.spread.sends());
        if (head.member instanceof Member member && !head.spread.sends()) {
            return new Edge(signal, members, head.spread.set(), member, head.branch, set, target, skipped);
        }
        for (Env link = head.env; link.key() != null; link = link.outer()) {
            if (link.value() instanceof Member member
                    && members.contains(member)
                    && link.outer().key() instanceof For loop
                    && link.key() == loop.getVariable()) {
                IntSet rest = Members.indicesOf(link.outer().value());
                Object among =
                        new Members(member.size(), rest.with(member.alone().indices()));
                return new Edge(signal, members, among, member, -1, set, target, skipped);
            }
        }
        return new Edge(signal, members, null, null, -1, set, target, skipped);
    }

    private Signal signalWithNobody(Item skipped) {
        Interaction message = (Interaction) skipped.statement();
        Expression empty =
                Spread.of(message, skipped.env(), expander.expressions).index();
        Function<RoleReference, RoleId> role =
                end -> end.getIndex() == empty ? RoleId.of(end.getRole().getName()) : type.member(end, skipped.env());
        return ProtocolExpansion.signalOf(
                message, skipped.env(), role.apply(message.getSender()), role.apply(message.getReceiver()), expander);
    }
}
