package org.mssr.dsl.internal.countedsystems;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mssr.dsl.internal.countedsystems.Skeleton.Birth;
import org.mssr.dsl.internal.countedsystems.Skeleton.Trait;
import org.mssr.dsl.internal.countedsystems.Skeleton.Where;
import org.mssr.dsl.internal.countedviews.SizedView;
import org.mssr.dsl.internal.countedviews.SizedViews;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Size;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadState;
import org.mssr.dsl.internal.values.IntSet;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.internal.values.Turns;

/** Makes a thread from a skeleton, with the members of a sample. Expects the program to be at that sample's sizes. */
final class Casting {
    private final Stage stage;
    private final Map<Size, Long> sizes;
    private final Map<Member, Trait> traits;

    Casting(Stage stage, Map<Size, Long> sizes, Map<Member, Trait> traits) {
        this.stage = stage;
        this.sizes = sizes;
        this.traits = traits;
    }

    Actor actorOf(Skeleton skeleton) {
        List<ThreadState.Call> calls = new ArrayList<>();
        skeleton.frames().forEach(frame -> calls.add(callOf(frame, calls.size())));
        return new Actor(ThreadState.of(calls, stage.followed), (Member) filled(skeleton.owner()));
    }

    private ThreadState.Call callOf(Skeleton.Frame frame, int depth) {
        Where where = frame.where();
        List<Object> bindings = where.bindings().stream().map(this::filled).toList();
        Definition process =
                stage.program.definition(frame.process(), bindings.subList(0, frame.statics()), frame.sorts());
        SortedMap<Integer, Object> slots = new TreeMap<>();
        frame.slots().forEach((slot, value) -> slots.put(process.slots().indexOf(slot), filled(value)));
        traits.forEach((member, trait) -> trait.shares().forEach((share, value) -> {
            if (share.frame() == depth) {
                RoleId role = roleOf(share.slot().role().name(), member);
                slots.put(
                        process.slots()
                                .indexOf(new Definition.Slot(
                                        share.slot().owner(), share.slot().variable(), role)),
                        value instanceof Skeleton.End end ? endpointOf(end, role) : value);
            }
        }));
        // A slot that this expansion lacks is one that nothing reads.
        slots.remove(-1);
        int position = stage.positionOf(process, new Where(where.span(), where.kind(), bindings, filled(where.peer())));
        return new ThreadState.Call(process, position, slots, frame.round());
    }

    private static RoleId roleOf(String family, Member member) {
        return new RoleId(family, (int) member.index(), member.size());
    }

    private Object filled(Object value) {
        if (value instanceof Skeleton.Hole hole) {
            List<Member> members = traits.keySet().stream()
                    .filter(member -> traits.get(member).fills(hole))
                    .toList();
            return hole.isIndex()
                    ? members.get(0)
                    : new Members(members.get(0).size(), IntSet.of(Lists.transform(members, Member::index)));
        } else if (value instanceof Skeleton.Role role) {
            return roleOf(role.name(), (Member) filled(role.index()));
        } else if (value instanceof Skeleton.Going going) {
            return new Turns((Member) filled(going.current()), filled(going.left()));
        }
        return value instanceof Skeleton.End end ? endpointOf(end, (RoleId) filled(end.role())) : value;
    }

    private Endpoint endpointOf(Skeleton.End end, RoleId role) {
        Birth birth = end.session();
        Endpoint.Session session =
                stage.sessionOf(new Birth(birth.name(), birth.origin(), birth.ordinal(), filled(birth.owner())));
        Set<RoleId> departed = end.departed().stream().flatMap(this::peersOf).collect(Collectors.toSet());
        if (!(end.view() instanceof SizedViews views)) {
            return new Endpoint(session, role, (View) end.view(), end.state(), departed);
        }
        SizedView view = views.of(role, sizes);
        SizedView.Filled state = end.cells() == null
                ? view.alikeAt(end.state())
                : new SizedView.Filled(
                        end.state(),
                        end.cells().stream()
                                .map(cell -> Members.indicesOf(filled(cell)))
                                .toList());
        return new Endpoint(session, role, view, view.numberOf(state), departed);
    }

    private Stream<RoleId> peersOf(Object departed) {
        return departed instanceof Skeleton.Role family
                ? ((Members) filled(family.index())).list().stream().map(member -> roleOf(family.name(), member))
                : Stream.of((RoleId) departed);
    }
}
