package org.mssr.dsl.internal.projection;

import java.util.Set;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;

/** Puts a conflict into words. */
final class ConflictReport {
    private final RoleId role;
    private final Conflict conflict;
    private final Fork fork;
    private final Set<String> unreliable;

    ConflictReport(RoleId role, Conflict conflict, Fork fork, Set<String> unreliable) {
        this.unreliable = unreliable;
        this.role = role;
        this.conflict = conflict;
        this.fork = fork;
    }

    Diagnostic diagnostic() {
        Signal one = conflict.one().signal();
        if (conflict.reason() == Conflict.Reason.FALSE_WIN) {
            return error(one, "may go on as if it had won this race")
                    .also(fork.other().origin().span(), after(fork.other()) + "the race can end without it")
                    .withNote("once " + one.receiver()
                            + " has vanished, each send to it returns as if it had been taken.")
                    .withHint(
                            "have " + role + " wait for an answer from " + one.receiver()
                                    + ", and deal with nobody else in the `gone` branch. Or let a reliable role decide the race.");
        } else if (conflict.other() == null) {
            return error(one, "cannot tell whether to " + action(one, false) + " or to stop")
                    .also(fork.other().origin().span(), after(fork.other()) + role + " has nothing left to do")
                    .withHint(hint());
        }
        Signal other = conflict.other().signal();
        if (conflict.reason() == Conflict.Reason.EARLY_ARRIVAL) {
            Diagnostic early = error(one, "may receive " + other.label() + " from " + other.sender() + " too early")
                    .also(other.origin().span(), does(fork.other(), other))
                    .withNote(other.sender()
                            + (other.isGone() ? " can vanish" : " can already be offering " + other.label()) + " while "
                            + role + " waits for " + one.label() + ", and " + role
                            + " would then follow the wrong branch.")
                    .withHint(hint());
            return unreliable.isEmpty() || other.isGone()
                    ? early
                    : early.withNote("once " + Words.or(unreliable) + " has vanished, a send to it holds nobody up.");
        }
        boolean differInPayload = conflict.reason() == Conflict.Reason.DIFFERENT_PAYLOADS;
        String doubt = differInPayload
                ? one.label() + " carries " + one.payloadText() + " or " + other.payloadText()
                : alternatives(one, other);
        return error(one, "cannot tell whether " + doubt)
                .also(other.origin().span(), does(fork.other(), other))
                .withHint(differInPayload ? "give the two messages different labels, or the same payload." : hint());
    }

    private Diagnostic error(Signal at, String problem) {
        return Diagnostic.error(Code.UNPROJECTABLE, at.origin(), role + " " + problem)
                .saying(does(fork.one(), at));
    }

    private String alternatives(Signal one, Signal other) {
        boolean namesPeers = !peer(one).equals(peer(other));
        return sends(one) && sends(other) && !namesPeers
                ? "to send " + one.label() + " or " + other.label()
                : "to " + action(one, namesPeers) + " or to " + action(other, namesPeers);
    }

    private String action(Signal signal, boolean namesPeer) {
        String peer = namesPeer ? (sends(signal) ? " to " : " from ") + peer(signal) : "";
        return (sends(signal) ? "send " : "wait for ") + signal.label() + peer;
    }

    private String does(Signal branch, Signal signal) {
        String when = branch == signal ? "here " : after(branch);
        return when + role + (sends(signal) ? " sends " : " receives ") + signal.label();
    }

    private String after(Signal branch) {
        boolean isAmbiguous = fork.one().label().equals(fork.other().label());
        String whose = fork.node().isRace() ? " from " + branch.sender() : " to " + branch.receiver();
        return "after `" + branch.label() + "`" + (isAmbiguous ? whose : "") + ", ";
    }

    private String hint() {
        Signal one = fork.one();
        Signal other = fork.other();
        boolean takesPart = one.involves(role) || other.involves(role);
        if (fork.node().isRace() && takesPart) {
            return "a sender cannot see that another has won a race. Let " + role
                    + " send first on both paths, and have " + one.receiver() + " answer with the outcome.";
        }
        Signal gone = one.isGone() ? one : other;
        if (gone.isGone() && !gone.involves(role)) {
            return "only " + gone.receiver() + " learns that " + gone.sender() + " is gone. Have it tell " + role
                    + " in each branch.";
        }
        RoleId decider = fork.node().isRace() ? one.receiver() : one.sender();
        boolean bothKnow = one.sender().equals(other.sender()) && one.receiver().equals(other.receiver());
        if (bothKnow && !takesPart) {
            return "only " + one.sender() + " and " + one.receiver() + " know this choice. Have one of them tell "
                    + role + " in each branch.";
        }
        return "only " + decider + " always knows which branch was taken. Have it tell " + role + " in each branch.";
    }

    private boolean sends(Signal signal) {
        return signal.sender().equals(role);
    }

    private RoleId peer(Signal signal) {
        return sends(signal) ? signal.receiver() : signal.sender();
    }
}
