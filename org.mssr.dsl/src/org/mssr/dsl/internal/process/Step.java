package org.mssr.dsl.internal.process;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.values.Expr;
import org.mssr.dsl.internal.values.IntSet;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Turns;

/** One statement of a process after expansion. Steps refer to each other by their number in the {@link Definition}. */
public sealed interface Step {
    Origin origin();

    /** The numbers of the steps that can follow: one for each branch, arm or thread. */
    int[] next();

    /** What the step evaluates. */
    default List<Expr> expressions() {
        return List.of();
    }

    /** The slots that get a value on the way to the successor at this index. */
    default Collection<Integer> written(int successor) {
        return List.of();
    }

    default boolean isIfOnData() {
        return this instanceof Decide decision && decision.condition != null;
    }

    /** {@code c[peer] ! label(arguments)}. */
    record Send(Origin origin, Expr.Read channel, RoleId peer, String label, List<Expr> arguments, int[] next)
            implements Step {
        @Override
        public List<Expr> expressions() {
            return Stream.concat(Stream.of(channel), arguments.stream()).toList();
        }
    }

    /** One message that a receive accepts. The variables are null if they are left out. A bare branch has no block. */
    record Branch(Origin origin, RoleId peer, String label, List<Integer> variables, boolean isBare) {
        public View.Key key() {
            return new View.Key(peer, label);
        }
    }

    /**
     * A single receive, a {@code choice} or an {@code exists}.
     *
     * @param whole includes the branches
     * @param left in a receive from a set, the {@link Turns} that say which members have yet to send; otherwise null
     */
    record Receive(Origin origin, Span whole, Expr.Read channel, List<Branch> branches, Expr.Read left, int[] next)
            implements Step {
        @Override
        public List<Expr> expressions() {
            return left == null ? List.of(channel) : List.of(channel, left);
        }

        /** With only the branches of these members. */
        public Receive from(IntSet indices) {
            int[] kept = IntStream.range(0, next.length)
                    .filter(branch -> indices.ranges()
                            .contains((long) branches.get(branch).peer.index()))
                    .toArray();
            return new Receive(
                    origin,
                    whole,
                    channel,
                    IntStream.of(kept).mapToObj(branches::get).toList(),
                    left,
                    IntStream.of(kept).map(branch -> next[branch]).toArray());
        }

        @Override
        public Collection<Integer> written(int successor) {
            return Objects.requireNonNullElse(branches.get(successor).variables(), List.of());
        }

        public boolean hasSeveralSenders() {
            return branches.stream().anyMatch(branch -> !branch.peer.equals(branches.get(0).peer));
        }
    }

    /**
     * A {@code select}. Its successors are its sends, then a receive for each endpoint, and then what follows its timeout.
     * A thread waits at all of those sends and receives at once.
     */
    record Select(Origin origin, boolean hasTimeout, int[] next) implements Step {
        public int messages() {
            return next.length - (hasTimeout ? 1 : 0);
        }
    }

    /** {@code new}, with the slot of each role's endpoint. The protocol is null if the session has none. */
    record Open(Origin origin, String name, TypeName protocol, Map<RoleId, Integer> slots, int[] next) implements Step {
        public int buffer() {
            return protocol == null ? 0 : protocol.buffer();
        }

        public boolean hasUnreliableRoles() {
            return protocol != null && !protocol.unreliable().isEmpty();
        }

        @Override
        public Collection<Integer> written(int successor) {
            return slots.values();
        }
    }

    /** {@code par}. */
    record Spawn(Origin origin, int[] next) implements Step {}

    /** A call. */
    record Invoke(Origin origin, Definition callee, List<Expr> expressions, int[] next) implements Step {}

    /** An {@code if} that is not static, or with no condition an {@code either}. */
    record Decide(Origin origin, Expr condition, int[] next) implements Step {
        @Override
        public List<Expr> expressions() {
            return condition == null ? List.of() : List.of(condition);
        }
    }

    /**
     * Keeps the {@link Turns} of a set in a slot. The first successor is for when members are left.
     *
     * @param start the set to start with, or null to go on
     * @param taken a member that has had its turn, or null
     */
    record Tally(Origin origin, int slot, Object start, Object taken, int[] next) implements Step {
        @Override
        public List<Expr> expressions() {
            return start == null ? List.of(new Expr.Read(slot, "", origin)) : List.of();
        }

        @Override
        public Collection<Integer> written(int successor) {
            return List.of(slot);
        }
    }

    /** Where members are counted: gives the next round to one of those that the {@link Turns} in a slot have left. */
    record Pick(Origin origin, int slot, List<Member> members, int[] next) implements Step {
        @Override
        public List<Expr> expressions() {
            return List.of(new Expr.Read(slot, "", origin));
        }
    }

    /** Where members are counted: the start of a thread that a {@code for} makes for one of them. */
    record Begin(Origin origin, Member member, int[] next) implements Step {}

    /** {@code let}. */
    record Assign(Origin origin, int slot, Expr value, int[] next) implements Step {
        @Override
        public List<Expr> expressions() {
            return List.of(value);
        }

        @Override
        public Collection<Integer> written(int successor) {
            return List.of(slot);
        }
    }

    /** {@code print}. */
    record Output(Origin origin, Expr value, int[] next) implements Step {
        @Override
        public List<Expr> expressions() {
            return List.of(value);
        }
    }

    /** The end of a body, which returns to the caller, or else the end of the thread. */
    record Finish(Origin origin, boolean returns, int[] next) implements Step {}

    /** The point at which a model of something unbounded runs out of room. Only a search for long queues follows its successor. */
    record Exceed(Origin origin, long bound, int[] next) implements Step {}

    /** A statement with an error that has been reported. No check goes on from here. */
    record Broken(Origin origin, int[] next) implements Step {}
}
