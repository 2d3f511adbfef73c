package org.mssr.runtime.grpc.internal;

import java.lang.System.Logger.Level;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import org.mssr.runtime.internal.Departure;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable.Edge;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;

/**
 * What a guest of a buffered session does without asking: it sends while it has credit, and takes copies of the messages
 * that wait for it. This repeats those steps at the switchboard in their order, and the switchboard's lock guards it.
 */
final class Conveyor {
    /** Of one sender's messages, the guest has so many copies. */
    private static final class Copies {
        final Port sender;
        int count;

        Copies(Port sender) {
            this.sender = sender;
        }
    }

    private final Keeper keeper;
    private final Guest guest;
    private final Port port;
    private final Tally untaken = new Tally();
    private final Map<Party, Copies> copies = new HashMap<>(2);

    /** Copies have to begin with the first message. A newcomer that has been sent some before it joined asks for each. */
    private final boolean getsCopies;

    /** The frames behind a message that is being decoded. */
    private final Deque<Wire.Frame> backlog = new ArrayDeque<>(0);

    private boolean isDecoding;

    /** What to do once the backlog is worked off, or null. */
    private Runnable afterwards;

    /** A message that has to be decoded before anything else can happen. */
    private record Job(Wire.Message message, Edge edge) {}

    Conveyor(Keeper keeper, Guest guest, Port port) {
        this.keeper = keeper;
        this.guest = guest;
        this.port = port;
        this.getsCopies = port.inbox.isEmpty();
    }

    void received(Wire.Frame frame) throws Violation {
        if (!isDecoding) {
            Job job = obey(frame);
            if (job != null) {
                isDecoding = true;
                keeper.network.decoders.execute(() -> decodeFrom(job));
            }
        } else if (backlog.size() >= guest.allowance) {
            throw new Violation("sent more than its buffers hold");
        } else if (!frame.hasPing()) {
            backlog.add(frame);
        }
    }

    /** Runs the action after all that has come. */
    void whenIdle(Runnable action) {
        if (isDecoding) {
            afterwards = action;
        } else {
            action.run();
        }
    }

    /** Returns null unless it has to be decoded first. */
    private Job obey(Wire.Frame frame) throws Violation {
        if (frame.hasQueued()) {
            return queued(frame.getQueued());
        } else if (frame.hasCredit()) {
            repeatTakes(frame.getCredit());
        } else {
            guest.lanes.obey(frame);
        }
        return null;
    }

    private Job queued(Wire.Message message) throws Violation {
        guest.lanes.requireBetweenSteps();
        if (port.departure != null) {
            tellLoss(Party.of(message), 1, port.departure, false);
            return null;
        }
        Edge edge = Lanes.sendOf(message, port);
        Object[] payload = keeper.payloadAtOnce(edge, message.getPayloadList());
        if (payload != null) {
            repeatSend(message, edge, payload);
        }
        return payload == null ? new Job(message, edge) : null;
    }

    /** Off the lock, and for as long as there is more to decode. */
    private void decodeFrom(Job first) {
        for (Job next = first; next != null; ) {
            Job job = next;
            try {
                Object[] payload = keeper.payloads.decode(job.edge, job.message.getPayloadList());
                next = keeper.locked(() -> goOn(job, payload));
            } catch (Violation violation) {
                keeper.board.locked(() -> guest.drop(violation.getMessage(), Level.WARNING));
                return;
            }
        }
    }

    private Job goOn(Job done, Object[] payload) {
        Job job = null;
        try {
            if (guest.isHere()) {
                repeatSend(done.message, done.edge, payload);
            }
            while (job == null && guest.isHere() && !backlog.isEmpty()) {
                job = obey(backlog.remove());
            }
        } catch (Violation violation) {
            guest.drop(violation.getMessage(), Level.WARNING);
        }
        isDecoding = job != null;
        if (!isDecoding && afterwards != null) {
            afterwards.run();
        }
        return job;
    }

    /** If the send fails here, the guest has gone on as if it had not, and so is out of the protocol. */
    private void repeatSend(Wire.Message message, Edge edge, Object[] payload) throws Violation {
        Object[] whole = new Parcel(message.getPayloadList(), guest.certificate).behind(payload);
        Wait send = Wait.toSend(port, edge, Frames.peerIndex(message, edge), whole, true);
        String objection = keeper.objectionTo(send);
        if (objection != null) {
            throw new Violation("sent `" + edge.route().label + "`, but " + objection);
        }
        if (!repeat(send)) {
            if (send.outcome() == null) {
                throw new Violation("sent more than its buffer holds");
            }
            Departure cause = send.cause == null ? port.departure : send.cause;
            tellLoss(Party.of(message), 1, cause, false);
            keeper.board.expel(port, cause);
        }
    }

    /** Whether the step has happened. */
    private boolean repeat(Wait step) {
        step.whenSettled(() -> keeper.noteSettled(step));
        keeper.board.begin(step);
        if (step.outcome() == null) {
            keeper.board.giveUp(step);
        }
        return step.outcome() instanceof Ticket;
    }

    private void repeatTakes(Wire.Credit credit) throws Violation {
        guest.lanes.requireBetweenSteps();
        Copies from = copies.get(Party.of(credit));
        for (long left = Integer.toUnsignedLong(credit.getCount()); left > 0 && port.departure == null; left--) {
            if (from == null || from.count == 0 || !repeat(Wait.toReceiveFrom(port, from.sender))) {
                throw new Violation("took a message that was not on offer");
            }
        }
    }

    void noteSent(Party receiver) {
        untaken.add(receiver, 1);
    }

    /** A message that meets a waiting receiver is taken before it counts as sent. */
    void noteTaken(Party receiver) {
        guest.owe(receiver, 0, untaken.add(receiver, -1) <= 0);
    }

    void noteLost(Port receiver, int count, Departure cause) {
        untaken.add(Party.of(receiver), -count);
        tellLoss(Party.of(receiver), count, cause, receiver.role.isUnreliable() && receiver.departure != null);
    }

    private void tellLoss(Party receiver, int count, Departure cause, boolean hasVanished) {
        guest.send(Wire.Frame.newBuilder()
                .setCredit(receiver.credit(count).setLoss(Frames.cause(cause)).setVanished(hasVanished))
                .build());
    }

    /** Sends the guest a copy of a message that now waits for it. */
    void forward(Wait send, Parcel parcel) {
        if (getsCopies) {
            Port sender = send.port.own();
            parcel.isCopied = true;
            copies.computeIfAbsent(Party.of(sender), key -> new Copies(sender)).count++;
            guest.queue(Wire.Frame.newBuilder()
                    .setQueued(Frames.message(sender.role, sender.index, send.edge, parcel.values))
                    .build());
        }
    }

    void noteCopyTaken(Party sender) {
        if (--copies.get(sender).count == 0) {
            copies.remove(sender);
        }
    }

    void discardCopies(Port sender) {
        if (copies.remove(Party.of(sender)) != null) {
            guest.queue(Wire.Frame.newBuilder()
                    .setDiscard(Party.of(sender).credit(0))
                    .build());
        }
    }

    boolean hasCopies() {
        return !copies.isEmpty();
    }
}
