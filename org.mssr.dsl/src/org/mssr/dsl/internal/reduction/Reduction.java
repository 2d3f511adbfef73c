package org.mssr.dsl.internal.reduction;

import java.util.ArrayList;
import java.util.List;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.typing.ThreadMachine;
import org.mssr.dsl.internal.typing.ThreadState;

/**
 * One step of a system: a rendezvous, or what one thread does alone. That is to use a queue, to go on without a peer that
 * has left, to choose an arm, to time out, or to vanish.
 *
 * @param thread the sender, or the thread that steps alone
 * @param way its {@linkplain Offer#of offer}, its arm, {@link #TIMEOUT} or {@link #VANISH}
 * @param receiver null for a step of one thread
 * @param branch the receiver's offer
 */
public record Reduction(ThreadState thread, int way, ThreadState receiver, int branch) {
    /** The thread stops. Nothing may count on that, so it is never among the enabled steps. */
    public static final int VANISH = -1;

    public static final int TIMEOUT = -2;

    public static Reduction alone(ThreadState thread, int way) {
        return new Reduction(thread, way, null, 0);
    }

    /** The threads that take the place of those that step. */
    public List<ThreadState> apply(ThreadMachine machine, Queues queues) {
        if (way == VANISH) {
            return List.of();
        } else if (way == TIMEOUT) {
            return machine.timeOut(thread);
        } else if (thread.step() instanceof Step.Decide) {
            return machine.decide(thread, way);
        } else if (thread.step() instanceof Step.Exceed) {
            return machine.passBound(thread);
        }
        Offer offer = Offer.of(thread).get(way);
        if (!offer.sends()) {
            return machine.afterReceive(offer.thread(), offer.branch(), queues.take(offer.link()));
        }
        List<Object> payload = machine.payload(offer.thread());
        List<ThreadState> threads = new ArrayList<>(machine.afterSend(offer.thread()));
        if (receiver != null) {
            Offer taken = Offer.of(receiver).get(branch);
            threads.addAll(machine.afterReceive(taken.thread(), taken.branch(), payload));
        } else if (offer.isBuffered()) {
            queues.put(offer, payload);
        }
        return threads;
    }
}
