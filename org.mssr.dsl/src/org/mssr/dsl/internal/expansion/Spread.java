package org.mssr.dsl.internal.expansion;

import com.google.common.collect.Iterables;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.eclipse.emf.ecore.util.EcoreUtil;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.internal.values.Members;
import org.mssr.dsl.mssr.Block;
import org.mssr.dsl.mssr.ChannelAction;
import org.mssr.dsl.mssr.Choice;
import org.mssr.dsl.mssr.Expression;
import org.mssr.dsl.mssr.For;
import org.mssr.dsl.mssr.Interaction;
import org.mssr.dsl.mssr.LocalAction;
import org.mssr.dsl.mssr.Message;
import org.mssr.dsl.mssr.NameUse;
import org.mssr.dsl.mssr.Select;

/**
 * The end of a message whose index is a set.
 *
 * @param set as {@link Members#setOf} gives it
 * @param sends whether the members send, each once and in any order. If not, they receive in the order of their indices.
 */
record Spread(Message message, Expression index, Object set, boolean sends) {
    /** Null for a message between two single roles. */
    static Spread of(Message message, Env env, Expressions expressions) {
        if (message instanceof Interaction interaction) {
            Spread from = at(message, interaction.getSender().getIndex(), true, env, expressions);
            Spread to = at(message, interaction.getReceiver().getIndex(), false, env, expressions);
            if (from != null && to != null) {
                throw new Failure(
                        Diagnostic.error(Code.MALFORMED_CHOICE, env.at(message), "this message has a set at both ends")
                                .withHint("use a `for` over one of the sets."));
            }
            if (to != null && Members.indicesOf(to.set).size() > 1) {
                Vanishing.requireReliable(interaction, env.at(message));
            }
            return from != null ? from : to;
        } else if (message instanceof LocalAction action) {
            return at(message, action.getPeer().getIndex(), action.isReceive(), env, expressions);
        }
        ChannelAction action = (ChannelAction) message;
        return at(message, Iterables.getLast(action.getRoles()).getIndex(), action.isReceive(), env, expressions);
    }

    private static Spread at(Message message, Expression index, boolean sends, Env env, Expressions expressions) {
        boolean isSingle =
                index == null || index instanceof NameUse use && use.getTarget().eContainer() instanceof For;
        Object value = isSingle ? null : expressions.evaluate(index, env);
        return Members.isSet(value) ? new Spread(message, index, value, sends) : null;
    }

    /**
     * What each member of a set that sends can do: this message alone, or if a set's message and its {@code gone} stand
     * side by side as branches, those two. The branch that is taken in the end is the last way that any member took.
     */
    List<Spread> ways(Env env, Expressions expressions) {
        if (!sends
                || !(message.eContainer() instanceof Block block)
                || !(Structure.listOwner(block) instanceof Choice || Structure.listOwner(block) instanceof Select)) {
            return List.of(this);
        }
        List<Spread> alike = block.getStatements().stream()
                .flatMap(sibling -> sibling instanceof Message other && mayGoWith(other)
                        ? Stream.ofNullable(of(other, env, expressions))
                        : Stream.empty())
                .filter(other -> other.sends && other.set.equals(set))
                .sorted(Comparator.comparing(Spread::isGone))
                .toList();
        return alike.size() == 2 && !alike.get(0).isGone() && alike.get(1).isGone() ? alike : List.of(this);
    }

    /** Only a protocol says who is unreliable. Elsewhere it is enough that the ends are the same. */
    private boolean mayGoWith(Message other) {
        if (message instanceof Interaction one && other instanceof Interaction two) {
            return one.getSender().getRole().isUnreliable()
                    && one.getSender().getRole() == two.getSender().getRole()
                    && EcoreUtil.equals(one.getReceiver(), two.getReceiver());
        } else if (message instanceof LocalAction one && other instanceof LocalAction two) {
            return one.getPeer().getRole().equals(two.getPeer().getRole());
        }
        return ((ChannelAction) message).getSubject() == ((ChannelAction) other).getSubject()
                && Iterables.getLast(((ChannelAction) message).getRoles())
                        .getRole()
                        .equals(Iterables.getLast(((ChannelAction) other).getRoles())
                                .getRole());
    }

    private boolean isGone() {
        return Signal.GONE.equals(message.getLabel());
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
