package org.mssr.dsl.internal.reduction;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.Failure;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.internal.typing.Endpoint;
import org.mssr.dsl.internal.typing.ThreadState;

/**
 * One message that a waiting thread is ready to send or to receive.
 *
 * @param thread stands at that very send or receive, also where it is a branch of a {@code select}
 * @param branch that of the receive, and 0 for a send
 */
public record Offer(ThreadState thread, Endpoint own, boolean sends, View.Key key, int branch) {
    /** The sends come first. Steps refer to an offer by its position here. */
    public static List<Offer> of(ThreadState thread) {
        List<Offer> offers = new ArrayList<>(1);
        for (ThreadState wait : thread.waits()) {
            Step step = wait.step();
            Endpoint own = wait.subject();
            if (own == null) {
                // In a whole system nothing is unknown, except what comes out of a queue that never gets anything.
                throw new Failure(Diagnostic.error(Code.PAYLOAD_TYPE, step.origin(), "this needs an endpoint"));
            } else if (step instanceof Step.Send send) {
                offers.add(new Offer(wait, own, true, new View.Key(send.peer(), send.label()), 0));
            } else {
                List<Step.Branch> branches = ((Step.Receive) step).branches();
                for (int branch = 0; branch < branches.size(); branch++) {
                    offers.add(new Offer(wait, own, false, branches.get(branch).key(), branch));
                }
            }
        }
        return offers;
    }

    /** The endpoints at the other end of a thread's offers. */
    public static Stream<Endpoint.Id> peersOf(ThreadState thread) {
        return of(thread).stream().map(Offer::peer).distinct();
    }

    public Endpoint.Id peer() {
        return own.peer(key.peer());
    }

    public String label() {
        return key.label();
    }

    public Link link() {
        return sends ? new Link(own.id(), peer()) : new Link(peer(), own.id());
    }

    public boolean isBuffered() {
        return own.session().buffer() > 0;
    }

    boolean hasUnreliablePeer() {
        return own.view() != null && own.view().isUnreliable(key.peer());
    }

    /** Whether it needs no partner once the peer has left and its queue is empty: a send returns, or this takes {@code gone}. */
    public boolean goesOnAlone() {
        if (!hasUnreliablePeer() || sends) {
            return hasUnreliablePeer();
        }
        View.Transition allowed = own.position().byKey().get(key);
        return allowed != null
                && switch (allowed.signal().kind()) {
                    case SENT -> false;
                    case GONE -> true;
                    case GONE_IN_RACE -> !own.departed().contains(key.peer());
                };
    }
}
