package org.mssr.dsl.internal.expansion;

import com.google.common.collect.Iterables;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.mssr.ChannelAction;
import org.mssr.dsl.mssr.Expression;
import org.mssr.dsl.mssr.For;
import org.mssr.dsl.mssr.Interaction;
import org.mssr.dsl.mssr.LocalAction;
import org.mssr.dsl.mssr.Message;
import org.mssr.dsl.mssr.NameUse;

/**
 * The end of a message whose index is a set.
 *
 * @param set as {@link Members#setOf} gives it
 * @param sends whether the members send, each once and in any order. If not, they receive in the order of their indices.
 */
record Spread(Expression index, Object set, boolean sends) {
    /** Null for a message between two single roles. */
    static Spread of(Message message, Env env, Expressions expressions) {
        if (message instanceof Interaction interaction) {
            Spread from = at(interaction.getSender().getIndex(), true, env, expressions);
            Spread to = at(interaction.getReceiver().getIndex(), false, env, expressions);
            if (from != null && to != null) {
                throw new Failure(
                        Diagnostic.error(Code.MALFORMED_CHOICE, env.at(message), "this message has a set at both ends")
                                .withHint("use a `for` over one of the sets."));
            }
            return from != null ? from : to;
        } else if (message instanceof LocalAction action) {
            return at(action.getPeer().getIndex(), action.isReceive(), env, expressions);
        }
        ChannelAction action = (ChannelAction) message;
        return at(Iterables.getLast(action.getRoles()).getIndex(), action.isReceive(), env, expressions);
    }

    private static Spread at(Expression index, boolean sends, Env env, Expressions expressions) {
        boolean isSingle =
                index == null || index instanceof NameUse use && use.getTarget().eContainer() instanceof For;
        Object value = isSingle ? null : expressions.evaluate(index, env);
        return Members.isSet(value) ? new Spread(index, value, sends) : null;
    }

    boolean isEmpty() {
        return set.equals(Members.NONE);
    }

    Object first() {
        return Members.elementsOf(set).iterator().next();
    }

    /** The values of the statics in the message with one of the members. */
    Env with(Env env, Object member) {
        return env.withHidden(index, member);
    }

    Failure cannotStartBranch(Origin origin) {
        return new Failure(
                Diagnostic.error(Code.MALFORMED_CHOICE, origin, "the set is empty, so no message starts this branch")
                        .withHint("guard the branch with an `if`."));
    }
}
