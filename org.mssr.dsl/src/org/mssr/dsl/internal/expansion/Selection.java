package org.mssr.dsl.internal.expansion;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.mssr.ChannelAction;
import org.mssr.dsl.mssr.Select;
import org.mssr.dsl.mssr.Timeout;

/** Expands one {@code select}: each send stays by itself, and the receives on one endpoint become one receive. */
final class Selection {
    private final ProcessExpansion process;
    private final Select select;
    private final Env env;
    private final List<Item> sends = new ArrayList<>();
    private final Map<Integer, List<Item>> receives = new LinkedHashMap<>();
    private Item timeout;

    Selection(ProcessExpansion process, Select select, Env env) {
        this.process = process;
        this.select = select;
        this.env = env;
    }

    /** Returns the point at which the branches meet again, or null if none gets there. */
    Point expand(Point at) {
        List<Item> branches = Item.listedBy(select.getBody(), env, process.expander);
        Origin origin = env.at(select);
        Branching.requireSome(branches, origin);
        branches.forEach(this::add);
        List<Point> starts = Stream.generate(Point::new)
                .limit(sends.size() + receives.size() + (timeout == null ? 0 : 1))
                .toList();
        Iterator<Point> start = starts.iterator();
        List<Point> exits = new ArrayList<>();
        sends.forEach(send -> exits.add(process.branches(send.statement(), List.of(send), start.next(), send.env())));
        receives.values().forEach(alike -> exits.add(process.branches(select, alike, start.next(), env)));
        if (timeout != null) {
            exits.add(process.statement(((Timeout) timeout.statement()).getBody(), start.next(), timeout.env()));
        }
        // A message that has an error is none to wait at.
        boolean isBroken =
                starts.stream().limit(sends.size() + receives.size()).anyMatch(message -> message.successors.isEmpty());
        Iterator<Point> arms = process.place(
                        at,
                        starts.size(),
                        (next, name) -> isBroken
                                ? new Step.Broken(origin, next)
                                : new Step.Select(origin, timeout != null, next))
                .iterator();
        starts.forEach(one -> arms.next().same = one);
        exits.removeIf(Objects::isNull);
        return process.alternatives(Collections.nCopies(exits.size(), new Item(null, env)), exits);
    }

    private void add(Item branch) {
        if (branch.statement() instanceof ChannelAction action) {
            Spread spread = Spread.of(action, branch.env(), process.expressions);
            if (spread != null && spread.isEmpty()) {
                throw spread.cannotStartBranch(branch.env().at(action));
            }
            ProcessExpansion.Head head =
                    process.head(action, spread == null ? branch.env() : spread.with(branch.env(), spread.first()));
            requireCountable(action, branch, spread);
            (action.isReceive() ? receives.computeIfAbsent(head.channel().slot(), slot -> new ArrayList<>()) : sends)
                    .add(branch);
        } else if (!(branch.statement() instanceof Timeout)) {
            throw Failure.known();
        } else if (timeout == null) {
            timeout = branch;
        } else {
            Diagnostic twice = Diagnostic.error(
                            Code.DUPLICATE_LABEL, branch.env().at(branch.statement()), "this `select` has two timeouts")
                    .withHint("keep one, and put an `either` into it.");
            throw new Failure(
                    timeout.statement() == branch.statement()
                            ? twice
                            : twice.also(Locations.headOf(timeout.statement()), "the first one"));
        }
    }

    /** Counting lets members pick among receives on one endpoint, but a thread cannot pick among members. */
    private void requireCountable(ChannelAction action, Item branch, Spread spread) {
        boolean hasOwnIndex =
                action.getRoles().size() == 2 && action.getRoles().get(0).getIndex() != null;
        boolean isForEach = branch.memberSince(env) != null && (!action.isReceive() || hasOwnIndex);
        if (process.expander.sizing.isSample()
                && (isForEach || !action.isReceive() && spread != null && spread.set() instanceof Members)) {
            throw Unproved.obstacle(Locations.headOf(action), "this `select` picks one of many members");
        }
    }
}
