package org.mssr.dsl.internal.countedsystems;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.mssr.dsl.internal.countedsystems.Skeleton.Birth;
import org.mssr.dsl.internal.countedsystems.Skeleton.Share;
import org.mssr.dsl.internal.countedsystems.Skeleton.Trait;
import org.mssr.dsl.internal.countedsystems.Skeleton.Where;
import org.mssr.dsl.internal.countedviews.SizedView;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.graphs.Numbering;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadState;
import org.mssr.dsl.internal.values.IntSet;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.internal.values.Turns;

/** Takes one thread apart into its skeleton and its members' traits. {@link Casting} undoes that. */
final class Portrayal {
    final Skeleton skeleton;
    final Set<Birth> sessions = new HashSet<>();

    private final Numbering<Birth> births;
    private final Span span;
    private final Numbering<Members> marks = new Numbering<>();
    private final Map<Member, Map<Share, Object>> shares = new HashMap<>();
    private long indexMarks;

    /** {@code births} has each session at the place of its id. */
    Portrayal(Actor actor, Numbering<Birth> births) {
        this.births = births;
        this.span = actor.state().userSpan();
        Object owner = erased(actor.owner());
        List<Skeleton.Frame> frames = new ArrayList<>();
        actor.state().frames().forEach(call -> frames.add(frameOf(call, frames.size())));
        if (marks.size() > Long.SIZE) {
            throw Unproved.obstacle(span, "this thread keeps too many sets at a time");
        }
        this.skeleton = new Skeleton(frames, owner, indexMarks);
    }

    Trait traitOf(Member member) {
        long bits = 0;
        for (int mark = 0; mark < marks.size(); mark++) {
            bits |= marks.get(mark).contains(member) ? 1L << mark : 0;
        }
        return new Trait(bits, shares.getOrDefault(member, Map.of()));
    }

    static Where whereOf(Step step) {
        return new Where(
                step.origin().span(),
                step.getClass(),
                valuesOf(step.origin()),
                step instanceof Step.Send send ? send.peer() : null);
    }

    private static List<Object> valuesOf(Origin origin) {
        List<Object> values = new ArrayList<>();
        for (Origin.Binding binding = origin.bindings(); binding != null; binding = binding.outer()) {
            values.add(0, binding.value());
        }
        return values;
    }

    private Skeleton.Frame frameOf(ThreadState.Call call, int depth) {
        Definition process = call.definition();
        Where where = whereOf(process.step(call.position()));
        List<Object> bindings = where.bindings().stream().map(this::erased).toList();
        Object peer = erased(where.peer());
        Map<Definition.Slot, Object> slots = new HashMap<>();
        call.slots().forEach((number, value) -> {
            Definition.Slot slot = process.slots().get(number);
            RoleId role = slot.role();
            if (role == null || role.size() == null) {
                slots.put(slot, erased(value));
                return;
            }
            shares.computeIfAbsent(new Member(role.size(), role.index()), member -> new HashMap<>())
                    .put(
                            new Share(
                                    depth, new Definition.Slot(slot.owner(), slot.variable(), RoleId.of(role.name()))),
                            value instanceof Endpoint endpoint ? shareOf(endpoint, role) : value);
        });
        return new Skeleton.Frame(
                process.origin().span(),
                process.sorts(),
                valuesOf(process.origin()).size(),
                new Where(where.span(), where.kind(), bindings, peer),
                slots,
                call.round());
    }

    private Object erased(Object value) {
        if (value instanceof Member member) {
            int mark = marks.numberOf(member.alone());
            indexMarks |= 1L << mark;
            return new Skeleton.Hole(mark, true);
        } else if (value instanceof Members set) {
            return new Skeleton.Hole(marks.numberOf(set), false);
        } else if (value instanceof RoleId role && role.size() != null) {
            return new Skeleton.Role(role.name(), erased(new Member(role.size(), role.index())));
        } else if (value instanceof Turns turns) {
            return new Skeleton.Going(erased(turns.current()), erased(turns.left()));
        } else if (value instanceof Endpoint endpoint) {
            List<Object> cells = new ArrayList<>();
            if (endpoint.view() instanceof SizedView view) {
                Iterator<IntSet> indices = view.filled(endpoint.state()).cells().iterator();
                view.countedState(endpoint.state())
                        .cells()
                        .forEach(cell -> cells.add(erased(new Members(cell.size(), indices.next()))));
            }
            return endOf(endpoint, erased(endpoint.role()), cells);
        }
        return value;
    }

    /** A member's own endpoint has no marks, so it must not tell the others apart. */
    private Skeleton.End shareOf(Endpoint endpoint, RoleId role) {
        if (!endpoint.role().equals(role)
                || endpoint.departed().stream().anyMatch(peer -> peer.size() != null)
                || endpoint.view() instanceof SizedView view
                        && !view.filled(endpoint.state())
                                .equals(view.alikeAt(
                                        view.filled(endpoint.state()).state()))) {
            throw Unproved.obstacle(span, "this thread plays many members, each of which knows of others");
        }
        return endOf(endpoint, null, null);
    }

    private Skeleton.End endOf(Endpoint endpoint, Object role, List<Object> cells) {
        Birth session = sessionOf(endpoint);
        Set<Object> departed = departedOf(endpoint);
        sessions.add(session);
        return endpoint.view() instanceof SizedView view
                ? new Skeleton.End(
                        session,
                        role,
                        view.siblings(),
                        view.filled(endpoint.state()).state(),
                        cells,
                        departed)
                : new Skeleton.End(session, role, endpoint.view(), endpoint.state(), cells, departed);
    }

    /** Expects one of the thread's endpoints. */
    Birth sessionOf(Endpoint endpoint) {
        Birth birth = births.get(endpoint.session().id());
        return new Birth(birth.name(), birth.origin(), birth.ordinal(), erased(birth.owner()));
    }

    private Set<Object> departedOf(Endpoint endpoint) {
        Set<Object> departed = new HashSet<>();
        Map<String, List<RoleId>> families = new TreeMap<>();
        for (RoleId peer : endpoint.departed()) {
            if (peer.size() == null) {
                departed.add(peer);
            } else {
                families.computeIfAbsent(peer.name(), name -> new ArrayList<>()).add(peer);
            }
        }
        families.forEach((name, members) -> departed.add(new Skeleton.Role(
                name, erased(new Members(members.get(0).size(), IntSet.of(Lists.transform(members, member ->
                        (long) member.index())))))));
        return departed;
    }
}
