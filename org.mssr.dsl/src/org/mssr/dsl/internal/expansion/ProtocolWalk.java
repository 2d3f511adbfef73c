package org.mssr.dsl.internal.expansion;

import java.util.ArrayList;
import java.util.List;
import org.eclipse.emf.ecore.EObject;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.mssr.dsl.internal.counting.Unproved;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.values.IntSet;
import org.mssr.dsl.internal.values.Member;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.mssr.Block;
import org.mssr.dsl.mssr.Continue;
import org.mssr.dsl.mssr.End;
import org.mssr.dsl.mssr.For;
import org.mssr.dsl.mssr.If;
import org.mssr.dsl.mssr.Message;
import org.mssr.dsl.mssr.Rec;
import org.mssr.dsl.mssr.SessionType;
import org.mssr.dsl.mssr.State;
import org.mssr.dsl.mssr.Statement;

/**
 * Finds a protocol's next message from any statement and any values of its statics. Unlike {@link Flow} it builds no
 * graph, so it can start in the middle, with members that no run has named.
 *
 * <p>While a {@code for} or a message with a set is under way, the members that it has left are bound to it.
 */
final class ProtocolWalk {
    /** A message, a choice, a {@code for} that has to pick a member, or with no statement the end. */
    record Stop(Statement statement, Env env) {}

    /** What to do next: start a statement, or go on after it. */
    private record Move(Statement statement, Env env, boolean isDone) {}

    private final Expander expander;
    private final Expressions expressions;
    private final Env statics;
    private final List<Item> skipped = new ArrayList<>();
    private String name;

    ProtocolWalk(Expander expander, Env statics) {
        this.expander = expander;
        this.expressions = expander.expressions;
        this.statics = statics;
    }

    /** The first {@code rec} or {@code state} that this walk has entered, or null. */
    String name() {
        return name;
    }

    /** The messages with an empty set that this walk has passed. */
    List<Item> skipped() {
        return skipped;
    }

    Stop from(Statement statement, Env env) {
        return run(new Move(statement, env, false), null);
    }

    /** What follows a message, once it has been exchanged with all its members. */
    Stop after(Message message, Env env) {
        return run(bodyOf(message, env), null);
    }

    /** The round of a {@code for} with one of the values that it has left. */
    Stop round(For loop, Env env, Object left, Object value) {
        return run(roundOf(loop, env, left, value), null);
    }

    /** Null if the walk comes to the end of {@code until}'s body. */
    private Stop run(Move first, For until) {
        Move move = first;
        while (true) {
            expander.spend(1);
            if (move.statement == null) {
                return new Stop(null, Env.EMPTY);
            } else if (move.isDone && until != null && move.statement == until.getBody()) {
                return null;
            }
            Env env = move.env.within(move.statement);
            Object next = move.isDone ? leave(move.statement, env) : enter(move.statement, env);
            if (next instanceof Stop stop) {
                return stop;
            }
            move = (Move) next;
        }
    }

    /** A {@link Move} or a {@link Stop}. */
    private Object enter(Statement statement, Env env) {
        if (statement instanceof Block block) {
            return block.getStatements().isEmpty()
                    ? new Move(block, env, true)
                    : new Move(block.getStatements().get(0), env, false);
        } else if (statement instanceof Message message) {
            Spread spread = Spread.of(message, env, expressions);
            if (spread != null && spread.isEmpty()) {
                skipped.add(new Item(message, env));
                return bodyOf(message, env);
            }
        } else if (statement instanceof Rec rec) {
            name = name != null ? name : rec.getName();
            return new Move(rec.getBody(), env, false);
        } else if (statement instanceof Continue jump) {
            return jump(jump, env);
        } else if (statement instanceof End) {
            return new Move(null, env, false);
        } else if (statement instanceof For loop) {
            return nextRound(loop, env, withWork(loop, env, expressions.set(loop.getValues(), env)));
        } else if (statement instanceof If test) {
            Statement taken = expressions.truth(test.getCondition(), env) ? test.getThen() : test.getOtherwise();
            return taken == null ? new Move(test, env, true) : new Move(taken, env, false);
        }
        return new Stop(statement, env);
    }

    private Move jump(Continue jump, Env env) {
        if (Expander.resolved(jump.getTarget()) instanceof State state) {
            name = name != null ? name : state.getName();
            List<Object> arguments = expressions.arguments(jump.getArguments(), state.getStatics(), env);
            return new Move(state.getBody(), statics.with(state.getStatics(), arguments), false);
        }
        return new Move((Rec) jump.getTarget(), env, false);
    }

    private Object leave(Statement statement, Env env) {
        EObject parent = statement.eContainer();
        List<Statement> siblings = parent instanceof Block block
                ? block.getStatements()
                : parent instanceof SessionType type ? type.getStatements() : List.of(statement);
        Statement list = parent instanceof Block ? Structure.listOwner(parent) : null;
        int next = siblings.indexOf(statement) + 1;
        if (list != null) {
            return new Move(list, env, true);
        } else if (next < siblings.size()) {
            return new Move(siblings.get(next), env, false);
        } else if (parent instanceof For loop) {
            return nextRound(loop, env.within(loop), env.get(loop));
        }
        return new Move(parent instanceof Statement outer ? outer : null, env, true);
    }

    private static Move bodyOf(Message message, Env env) {
        return message.getBody() == null
                ? new Move(message, env, true)
                : new Move(message.getBody(), env.within(message), false);
    }

    private Object nextRound(For loop, Env env, Object left) {
        if (left instanceof Members) {
            return new Stop(loop, env.withHidden(loop, left));
        }
        return left.equals(Members.NONE)
                ? new Move(loop, env, true)
                : roundOf(loop, env, left, ((IntSet) left).iterator().next());
    }

    private static Move roundOf(For loop, Env env, Object left, Object value) {
        Env inner =
                env.within(loop).withHidden(loop, Members.without(left, value)).with(loop.getVariable(), value);
        return new Move(loop.getBody(), inner, false);
    }

    /** Leaves out the members whose round has no message, since nobody could tell when it is their turn. */
    private Object withWork(For loop, Env env, Object set) {
        Object left = set;
        for (Member member : set instanceof Members members ? members.list() : List.<Member>of()) {
            Stop first = new ProtocolWalk(expander, statics).run(roundOf(loop, env, set, member), loop);
            if (first == null) {
                left = Members.without(left, member);
            } else if (first.statement == loop
                    || first.statement == null
                    || !EcoreUtil.isAncestor(loop, first.statement)) {
                throw Unproved.asymmetry(member.size(), Locations.headOf(loop), "this picks the least member");
            }
        }
        return left;
    }
}
