package org.mssr.dsl.internal.overtaking;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.mssr.dsl.internal.diagnostics.Budget;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.protocol.Projection;
import org.mssr.dsl.internal.protocol.ProtocolGraph;
import org.mssr.dsl.internal.protocol.RoleId;

/**
 * Proves that with buffers of any size, each run of a protocol's views follows one of its paths. Where the proof has
 * doubts, a search looks for a run that does not.
 */
public final class Overtaking {
    private static final int MOST_DOUBTS = 12;
    private static final long STEPS_FOR_A_DOUBT = 200_000;
    private static final long STEPS_FROM_THE_START = 5_000_000;

    private final ProtocolGraph graph;
    private final Budget budget;
    private final Map<RoleId, Player> players = new LinkedHashMap<>();
    private final List<Doubt> doubts = new ArrayList<>();

    private Overtaking(Projection projection, Budget budget) {
        this.graph = projection.graph();
        this.budget = budget;
        projection.views().forEach((role, view) -> players.put(role, new Player(role, view, budget)));
    }

    /** If it is not, that is reported. The declared {@code capacity} only shapes the wording. */
    public static boolean isSafe(Projection projection, int capacity, Budget budget, Consumer<Diagnostic> problems) {
        Overtaking check = new Overtaking(projection, budget);
        check.prove();
        Optional<Diagnostic> error = check.doubts.isEmpty() ? Optional.empty() : check.search(capacity);
        error.ifPresent(problems);
        return error.isEmpty();
    }

    private void prove() {
        Losers losers = new Losers(graph, budget);
        for (Player player : players.values()) {
            Company company = new Company(graph, player, player, budget);
            Arrivals arrivals = new Arrivals(graph, players, player, budget);
            for (Company.Place place : company.places()) {
                if (doubts.size() >= MOST_DOUBTS) {
                    return;
                }
                arrivals.check(place).ifPresent(doubts::add);
            }
            losers.check(player, company, doubts::add);
        }
        losers.checkTogether(doubts::add);
    }

    private Optional<Diagnostic> search(int capacity) {
        OvertakingReport report = new OvertakingReport(graph, players, budget);
        Optional<Run> broken = doubts.stream()
                .limit(MOST_DOUBTS)
                .map(doubt -> new RunSearch(graph, players, doubt.run().get(), STEPS_FOR_A_DOUBT, budget))
                .flatMap(search -> search.broken().stream())
                .findFirst();
        if (broken.isEmpty()) {
            RunSearch all = new RunSearch(graph, players, List.of(), STEPS_FROM_THE_START, budget);
            if (all.isExhaustive()) {
                return Optional.empty();
            }
            broken = all.broken();
        }
        return Optional.of(broken.map(run -> report.of(run, capacity)).orElseGet(() -> report.of(doubts.get(0))));
    }
}
