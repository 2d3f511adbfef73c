package org.mssr.runtime.testing;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import org.mssr.runtime.internal.ProtocolTable.Kind;
import org.mssr.runtime.internal.Wait;

/** Moves the stand-ins by a script. Among themselves, they take unasked the steps in which they have no choice. */
final class Script {
    private final Run run;
    private final Deque<Cue> cues;

    /** Where the search for an unscripted step goes on, so that two busy stand-ins cannot hold up a third. */
    private int turn;

    Script(Run run, List<Cue> cues) {
        this.run = run;
        this.cues = new ArrayDeque<>(cues);
    }

    boolean isOver() {
        return cues.isEmpty();
    }

    /** Takes one step, if there is one. */
    void step() {
        Cue next = cues.peek();
        Call due = run.calls.stream()
                .filter(call -> !call.isBegun && (!call.isSend || next != null && matches(next, call.wait)))
                .findFirst()
                .orElse(null);
        if (next != null && next.kind() == Cue.Kind.TIME_OUT && run.timeOut()) {
            cues.remove();
        } else if (due != null) {
            run.begin(due);
        } else if (next != null && follow(next)) {
            cues.remove();
        } else {
            stepUnasked();
        }
    }

    private boolean follow(Cue cue) {
        if (cue.kind() == Cue.Kind.TIME_OUT) {
            return false;
        }
        StandIn standIn = run.cast.named(cue.standIn());
        if (cue.kind() == Cue.Kind.SEND) {
            return send(standIn, cue);
        }
        boolean leaves = cue.kind() == Cue.Kind.LEAVE
                && (!standIn.isHere() || standIn.mayStop() || standIn.port.role.isUnreliable());
        if (leaves && standIn.isHere()) {
            standIn.leave();
        }
        return leaves;
    }

    private boolean send(StandIn sender, Cue cue) {
        List<StandIn.Send> sends = sender.sends().stream()
                .filter(send -> send.edge().route().label.equals(cue.label())
                        && (cue.receiver() == null || cue.receiver().equals(send.receiver())))
                .toList();
        if (sends.size() > 1) {
            throw new IllegalArgumentException(sender.port + " can send " + sends + "; say which, as in send(\""
                    + sender.port + " -> " + sends.get(0).receiver() + "\", ...)");
        } else if (sends.isEmpty()) {
            return false;
        }
        StandIn.Send send = sends.get(0);
        return sender.tryToSend(
                send, cue.payload().isEmpty() ? run.madeUp(send) : Values.fitted(send.edge(), cue.payload()));
    }

    private void stepUnasked() {
        List<StandIn> present = run.cast.present();
        long before = run.events;
        for (int tried = 0; tried < present.size() && run.events == before; tried++) {
            StandIn standIn = present.get(turn++ % present.size());
            List<StandIn.Send> sends = standIn.sends();
            if (standIn.port.state.kind == Kind.SEND
                    && sends.size() == 1
                    && run.cast.playing(sends.get(0).receiver()) != null) {
                standIn.tryToSend(sends.get(0), run.madeUp(sends.get(0)));
            } else {
                standIn.tryToReceive();
            }
        }
    }

    private static boolean matches(Cue cue, Wait send) {
        return cue.kind() == Cue.Kind.EXPECT
                && cue.role().equals(send.edge.peer().nameOf(send.peer))
                && cue.label().equals(send.edge.route().label)
                && (cue.payload().isEmpty()
                        || Arrays.deepEquals(Values.fitted(send.edge, cue.payload()), send.payload));
    }

    /** Whether the script has this send of the tested role next. If so, it goes on. */
    boolean passes(Wait send) {
        return !isOver() && matches(cues.peek(), send) && cues.poll() != null;
    }

    /** Like "the script has ended". */
    @Override
    public String toString() {
        return isOver() ? "the script has ended" : "the script has next that " + cues.peek();
    }
}
