package org.mssr.dsl.internal.expansion;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.eclipse.xtext.EcoreUtil2;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.diagnostics.NewBranch;
import org.mssr.dsl.internal.diagnostics.Origin;
import org.mssr.dsl.internal.diagnostics.Span;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.syntax.Locations;
import org.mssr.dsl.internal.syntax.Structure;
import org.mssr.dsl.mssr.Block;
import org.mssr.dsl.mssr.Choice;
import org.mssr.dsl.mssr.Interaction;
import org.mssr.dsl.mssr.Statement;

/** What a protocol has to say about roles that may vanish. A mistake is thrown as a {@link Failure}. */
final class Vanishing {
    private Vanishing() {}

    /** The signal, which nobody sends if it is the {@code gone} of an unreliable role. */
    static Signal marked(Interaction message, Signal signal) {
        if (!Structure.isGone(message)) {
            return signal;
        } else if (!signal.payload().isEmpty()) {
            throw new Failure(Diagnostic.error(
                            Code.PAYLOAD_TYPE,
                            signal.origin(),
                            "`gone` cannot carry anything, because " + signal.sender() + " never sends it")
                    .also(Locations.of(message.getSender().getRole()), "declared unreliable here")
                    .withHint("remove the payload, or give a message that is really sent another label."));
        }
        return signal.as(Signal.Kind.GONE);
    }

    /** An unreliable role cannot send to a set: if it vanished on the way, the members would disagree on the branch. */
    static void requireReliable(Interaction toSet, Origin origin) {
        if (toSet.getSender().getRole().isUnreliable() && !Signal.GONE.equals(toSet.getLabel())) {
            String sender = Locations.of(toSet.getSender()).text();
            String member = toSet.getReceiver().getRole().getName() + "[i]";
            throw new Failure(Diagnostic.error(
                            Code.UNHANDLED_FAILURE,
                            origin,
                            sender + " may vanish when only some of the members have had `" + toSet.getLabel() + "`")
                    .also(Locations.of(toSet.getSender().getRole()), "declared unreliable here")
                    .withHint("go through the set with a `for`, and give each member a `choice` with the branch `"
                            + sender + " -> " + member + ": gone;`."));
        }
    }

    /** The signal as a branch of this statement. */
    static Signal in(Statement owner, Signal signal) {
        return signal.isGone() && isRace(owner) ? signal.as(Signal.Kind.GONE_IN_RACE) : signal;
    }

    private static boolean isRace(Statement owner) {
        return owner instanceof Choice choice && choice.isRace();
    }

    /** Whoever has to wait for an unreliable role needs a branch for when it has left. */
    static void requireHandled(Statement owner, List<Signal> branches, Set<String> unreliable) {
        if (unreliable.isEmpty() || isRace(owner)) {
            return;
        }
        Set<List<RoleId>> handled =
                branches.stream().filter(Signal::isGone).map(Vanishing::endsOf).collect(Collectors.toSet());
        for (Signal branch : branches) {
            if (unreliable.contains(branch.sender().name()) && !handled.contains(endsOf(branch))) {
                throw new Failure(unhandled(owner, branch));
            }
        }
    }

    private static List<RoleId> endsOf(Signal signal) {
        return List.of(signal.sender(), signal.receiver());
    }

    private static Diagnostic unhandled(Statement owner, Signal awaited) {
        Interaction message = EcoreUtil2.eAllOfType(owner, Interaction.class).stream()
                .filter(one -> Locations.headOf(one).equals(awaited.origin().span()))
                .findFirst()
                .orElseThrow();
        String gone = Locations.of(message.getSender()).text() + " -> "
                + Locations.of(message.getReceiver()).text() + ": " + Signal.GONE + ";";
        Diagnostic error = Diagnostic.error(
                        Code.UNHANDLED_FAILURE,
                        awaited.origin(),
                        awaited.receiver() + " would wait for `" + awaited.label() + "` for ever if " + awaited.sender()
                                + " vanished")
                .also(Locations.of(message.getSender().getRole()), "declared unreliable here");
        Span whole = Locations.of(message);
        boolean isBranch = message.eContainer() instanceof Block block && Structure.listOwner(block) instanceof Choice;
        return error.withHint("say what happens then, in a branch `" + gone + "` beside this message.")
                .withFix(isBranch ? NewBranch.after(whole, gone) : NewBranch.around(whole, "choice", gone));
    }
}
