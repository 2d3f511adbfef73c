package org.mssr.dsl.internal.expansion;

import com.google.common.collect.Lists;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.EObject;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.Sort;
import org.mssr.dsl.internal.values.Expr;
import org.mssr.dsl.internal.values.IntSet;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.mssr.ChannelAction;
import org.mssr.dsl.mssr.Variable;

/** The steps that take a process through the members of a set, without a step for each subset. */
final class ProcessLoops {
    private final ProcessExpansion process;

    ProcessLoops(ProcessExpansion process) {
        this.process = process;
    }

    /** See {@link Flow#gather}. Each member's values go to slots of their own, and into queues at the end. */
    List<Point> gather(List<Spread> ways, Env env, Point at, List<List<Point>> firsts) {
        ChannelAction action = (ChannelAction) ways.get(0).message();
        Object set = ways.get(0).set();
        Origin origin = env.at(action);
        Expr.Read left = new Expr.Read(process.slotOf(action, null), "", origin);
        List<ProcessExpansion.Head> heads = process.headsOf(ways, set, env);
        List<Object> members = Lists.newArrayList(Members.elementsOf(set));
        // One loop for each way: once a member is gone, the others are awaited in the second.
        List<Point> loops = Stream.generate(Point::new).limit(ways.size()).toList();
        List<Point> done = Stream.generate(Point::new).limit(ways.size()).toList();
        for (int loop = 0; loop < ways.size(); loop++) {
            List<Point> laters = process.place(
                    loops.get(loop),
                    heads.size(),
                    process.receive(ways.get(loop).message(), env, heads, left));
            for (int head = 0; head < heads.size(); head++) {
                int way = Math.max(loop, head / members.size());
                tally(
                        laters.get(head),
                        origin,
                        left.slot(),
                        null,
                        members.get(head % members.size()),
                        loops.get(way),
                        done.get(way));
            }
            for (int member = 0; at == null && member < members.size(); member++) {
                tally(
                        firsts.get(loop).get(member),
                        origin,
                        left.slot(),
                        Members.without(set, members.get(member)),
                        null,
                        loops.get(loop),
                        done.get(loop));
            }
        }
        if (at != null) {
            tally(at, origin, left.slot(), set, null, loops.get(0), done.get(0));
        }
        List<Point> ends = new ArrayList<>(done);
        ends.set(0, withQueues(action, heads.subList(0, members.size()), env, done.get(0)));
        return ends;
    }

    private Point withQueues(ChannelAction action, List<ProcessExpansion.Head> heads, Env env, Point done) {
        Point after = done;
        for (Variable variable : action.getVariables()) {
            Expr queue = queueOf(variable, heads, env.at(variable));
            int slot = process.slotOf(variable, null);
            after = process.place(after, 1, (next, name) -> new Step.Assign(queue.origin(), slot, queue, next))
                    .get(0);
        }
        return after;
    }

    private Expr queueOf(Variable variable, List<ProcessExpansion.Head> heads, Origin origin) {
        Expr queue = new Expr.Operation(
                "[]",
                heads.stream()
                        .<Expr>map(head ->
                                new Expr.Read(process.slotOf(variable, head.peer()), variable.getName(), origin))
                        .toList(),
                origin);
        // The length of a sample's queue means nothing, so its value is left open.
        Expr open = new Expr.Literal(new Sort.Sequence(Sort.Basic.UNKNOWN), origin);
        return process.expander.sizing.isSample() ? new Expr.Operation("+", List.of(queue, open), origin) : queue;
    }

    /** In a sample, any of the members that are left may be the least. Those whose round is empty are left out. */
    Point inAnyOrder(Members set, EObject owner, Origin origin, Point at, BiFunction<Object, Point, Point> round) {
        int slot = process.slotOf(owner, null);
        Point pick = new Point();
        Point done = new Point();
        Map<Member, Point> rounds = new LinkedHashMap<>();
        for (Member member : set.list()) {
            Point start = new Point();
            Point end = round.apply(member, start);
            if (end != start) {
                rounds.put(member, start);
            }
            if (end != start && end != null) {
                tally(end, origin, slot, null, null, pick, done);
            }
        }
        List<Member> members = List.copyOf(rounds.keySet());
        List<Point> arms =
                process.place(pick, members.size(), (next, name) -> new Step.Pick(origin, slot, members, next));
        IntStream.range(0, arms.size()).forEach(arm -> arms.get(arm).same = rounds.get(members.get(arm)));
        tally(
                at,
                origin,
                slot,
                Members.setOf(set.size(), IntSet.of(Lists.transform(members, Member::index))),
                null,
                pick,
                done);
        return done;
    }

    private void tally(Point at, Origin origin, int slot, Object start, Object taken, Point more, Point done) {
        List<Point> exits = process.place(at, 2, (next, name) -> new Step.Tally(origin, slot, start, taken, next));
        exits.get(0).same = Members.NONE.equals(start) ? done : more;
        exits.get(1).same = start == null || start.equals(Members.NONE) ? done : more;
    }
}
