package org.mssr.dsl.internal.overtaking;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.Signal;
import org.mssr.dsl.internal.protocol.View;

/** The first condition: what a receiver accepts for another branch cannot be at the head of a queue in this one. */
final class Arrivals {
    /** A node, the sender's state there, and the roles that cannot have got so far while the receiver waits. */
    private record Probe(int node, int state, Set<RoleId> blocked) {}

    private final ProtocolGraph graph;
    private final Map<RoleId, Player> players;
    private final Player receiver;
    private final Budget budget;
    private final Map<RoleId, Company> companies = new HashMap<>();

    Arrivals(ProtocolGraph graph, Map<RoleId, Player> players, Player receiver, Budget budget) {
        this.graph = graph;
        this.players = players;
        this.receiver = receiver;
        this.budget = budget;
    }

    /** {@code place} has the receiver's state. */
    Optional<Doubt> check(Company.Place place) {
        ProtocolGraph.Node node = graph.node(place.node());
        List<Signal> expected = node.edges().stream()
                .map(ProtocolGraph.Edge::signal)
                .filter(signal -> signal.receiver().equals(receiver.role))
                .toList();
        Collection<View.Transition> accepted = receiver.receivesAt(place.one());
        if (expected.isEmpty() || expected.size() == accepted.size()) {
            return Optional.empty();
        }
        budget.spend((long) expected.size() * accepted.size());
        for (View.Transition foreign : accepted) {
            // Outside a race, whoever has a message at the node sends just what the node has.
            if (expected.stream()
                    .anyMatch(signal -> signal.sender().equals(foreign.peer())
                            && (!node.isRace() || signal.label().equals(foreign.label())))) {
                continue;
            }
            Player sender = players.get(foreign.peer());
            Company company =
                    companies.computeIfAbsent(sender.role, role -> new Company(graph, receiver, sender, budget));
            for (Company.Place both : company.beside(place)) {
                Optional<List<Action>> early = runAhead(sender, both, foreign.signal());
                if (early.isPresent()) {
                    return Optional.of(new Doubt(
                            Doubt.Reason.EARLY,
                            foreign.signal(),
                            expected.get(0),
                            () -> Stream.concat(company.runTo(both).stream(), early.get().stream())
                                    .toList()));
                }
            }
        }
        return Optional.empty();
    }

    /** What the others can do while the receiver waits, up to its taking the foreign message. */
    private Optional<List<Action>> runAhead(Player sender, Company.Place place, Signal foreign) {
        Probe start = new Probe(place.node(), place.other(), Set.of());
        Search<Probe, List<Action>> search = new Search<>(start, budget);
        Map<List<Integer>, List<Set<RoleId>>> followed = new HashMap<>();
        BitSet tried = new BitSet();
        while (search.hasNext()) {
            Probe probe = search.next();
            // With fewer roles blocked the sender gets at least as far.
            List<Set<RoleId>> known =
                    followed.computeIfAbsent(List.of(probe.node, probe.state), key -> new ArrayList<>());
            budget.spend(known.size());
            if (known.stream().anyMatch(probe.blocked::containsAll)) {
                continue;
            } else if (probe != start) {
                known.add(probe.blocked);
            }
            Optional<List<Signal>> sends = tried.get(probe.state)
                    ? Optional.empty()
                    : sender.sendsUpTo(probe.state, receiver.role, foreign.label());
            tried.set(probe.state);
            if (sends.isPresent()) {
                List<Action> run = new ArrayList<>();
                search.stepsTo(probe).forEach(run::addAll);
                sends.get().forEach(send -> run.add(Action.sendOf(send)));
                run.add(Action.receiveOf(foreign));
                return Optional.of(run);
            }
            graph.node(probe.node).edges().stream()
                    .filter(edge -> probe != start || edge.signal().receiver().equals(receiver.role))
                    .forEach(edge -> follow(sender, probe, edge, search));
        }
        return Optional.empty();
    }

    /** Stops where the sender blocks, leaves, or puts another message at the head of the queue. */
    private void follow(Player sender, Probe probe, ProtocolGraph.Edge edge, Search<Probe, List<Action>> search) {
        Signal signal = edge.signal();
        Set<RoleId> blocked = new HashSet<>(probe.blocked);
        blocked.add(receiver.role);
        // A blocked role can still vanish, but not the receiver, which has yet to take the message.
        boolean isHeldUp = signal.isGone() ? signal.sender().equals(receiver.role) : blocked.contains(signal.sender());
        if (isHeldUp) {
            blocked.add(signal.receiver());
        }
        boolean isLast = signal.sender().equals(sender.role)
                && (signal.isGone() || signal.receiver().equals(receiver.role));
        if (!isLast && !blocked.contains(sender.role)) {
            search.add(
                    probe,
                    Action.bothEndsOf(signal).stream()
                            .filter(action -> !blocked.contains(action.role()))
                            .toList(),
                    new Probe(edge.target(), sender.after(probe.state, signal), blocked));
        }
    }
}
