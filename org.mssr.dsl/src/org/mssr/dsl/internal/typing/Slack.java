package org.mssr.dsl.internal.typing;

import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.mssr.dsl.internal.process.Step;
import org.mssr.dsl.internal.protocol.RoleId;

/**
 * Tells from the places where threads wait that buffers cannot get a system stuck that is free without them. That is so if
 * no thread can tell which message came first, or if each queue is the only tie between two parts of the system.
 * docs/theory.md has the argument.
 */
public final class Slack {
    /** A role of all sessions that have one name. Two members stand for a counted family. */
    private record Party(String session, RoleId role) {}

    /** All parties that share a thread with another are taken as this one. */
    private static final Party REST = new Party("", RoleId.SELF);

    private final Set<String> buffered = new HashSet<>();
    private final Set<Set<Party>> ties = new HashSet<>();
    private final Set<Party> sharing = new HashSet<>();

    /** The sessions that carry an endpoint, that have one sent, or that a {@code select} sends on. */
    private final Set<String> unfit = new HashSet<>();

    private boolean showsTiming;

    /** Typing loses sight of an endpoint that is sent without a protocol. */
    private boolean hasUntypedDelegation;

    public void open(Step.Open step) {
        if (step.buffer() > 0) {
            buffered.add(step.name());
        }
        showsTiming |= step.hasUnreliableRoles();
    }

    public void add(ThreadState thread) {
        boolean isSelect = thread.step() instanceof Step.Select;
        showsTiming |= isSelect;
        for (ThreadState wait : thread.waits()) {
            Endpoint own = wait.subject();
            showsTiming |= wait.step() instanceof Step.Receive receive
                    && receive.hasSeveralSenders()
                    && receive.left() == null;
            if (own == null) {
                continue;
            } else if (isSelect && wait.step() instanceof Step.Send) {
                unfit.add(own.session().name());
            }
            if (wait.step() instanceof Step.Send send) {
                tie(own, send.peer());
                send.arguments().stream()
                        .map(wait::endpointIn)
                        .filter(Objects::nonNull)
                        .forEach(sent -> {
                            unfit.addAll(
                                    List.of(own.session().name(), sent.session().name()));
                            hasUntypedDelegation |= own.view() == null;
                        });
            } else if (wait.step() instanceof Step.Receive receive) {
                receive.branches().forEach(branch -> tie(own, branch.peer()));
            }
        }
        if (thread.endpoints().size() > 1 && !thread.waits().isEmpty()) {
            thread.endpoints().forEach(held -> sharing.addAll(partiesOf(held, held.role())));
        }
    }

    private void tie(Endpoint own, RoleId peer) {
        for (Party one : partiesOf(own, own.role())) {
            partiesOf(own, peer).forEach(other -> ties.add(new HashSet<>(List.of(one, other))));
        }
    }

    private static List<Party> partiesOf(Endpoint endpoint, RoleId role) {
        Stream<RoleId> roles = role.size() == null
                ? Stream.of(role)
                : Stream.of(1, 2).map(index -> new RoleId(role.name(), index, role.size()));
        return roles.map(one -> new Party(endpoint.session().name(), one)).toList();
    }

    public boolean hasBuffers() {
        return !buffered.isEmpty();
    }

    /** Whether a thread that waits for good in a rendezvous might go on by putting its message into a queue. */
    public boolean mayRelease(ThreadState thread) {
        return thread.waits().stream()
                .anyMatch(wait -> wait.step() instanceof Step.Send
                        && buffered.contains(wait.subject().session().name()));
    }

    public boolean isHarmless() {
        return !hasBuffers()
                || !showsTiming
                || !hasUntypedDelegation && Collections.disjoint(buffered, unfit) && queuesFormATree();
    }

    private boolean queuesFormATree() {
        Map<Party, Party> joinedTo = new HashMap<>();
        for (Set<Party> tie : ties) {
            if (buffered.contains(tie.iterator().next().session)) {
                List<Party> roots = tie.stream()
                        .map(party -> rootOf(sharing.contains(party) ? REST : party, joinedTo))
                        .distinct()
                        .toList();
                if (roots.size() < 2) {
                    return false;
                }
                joinedTo.put(roots.get(0), roots.get(1));
            }
        }
        return true;
    }

    private static Party rootOf(Party party, Map<Party, Party> joinedTo) {
        Party root = party;
        while (joinedTo.containsKey(root)) {
            root = joinedTo.get(root);
        }
        return root;
    }
}
