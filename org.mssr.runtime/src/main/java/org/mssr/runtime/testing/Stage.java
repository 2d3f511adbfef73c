package org.mssr.runtime.testing;

import java.util.Set;
import java.util.TreeSet;
import org.mssr.runtime.SessionListener;
import org.mssr.runtime.internal.Board;
import org.mssr.runtime.internal.Claims;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.Switchboard;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;
import org.mssr.runtime.spi.Turn;

/** The session as the test sees it. The rules are those of any other, but the run hears of each call first. */
final class Stage extends Claims implements Board {
    final Run run;
    private final Switchboard board;

    /** The seed is null for a run by the script alone. */
    Stage(ProtocolTable table, Plan plan, Long seed) {
        super(table, plan.sizes);
        requireLabels(table, plan);
        this.board = new Switchboard(table, plan.sizes, this);
        this.run = new Run(board, table, sizes, plan, seed);
    }

    /** A misspelt one would leave the default in place without a word. */
    private static void requireLabels(ProtocolTable table, Plan plan) {
        Set<String> unknown = new TreeSet<>(plan.payloads.keySet());
        table.roles()
                .forEach(role ->
                        role.states.forEach(state -> state.edges.forEach(edge -> unknown.remove(edge.route().label))));
        if (!unknown.isEmpty()) {
            throw new IllegalArgumentException(
                    "there is a payload(...) for " + unknown + ", but no such message in " + table.name());
        }
    }

    @Override
    protected Port portOf(Role role, int index) {
        Port port = board.portOf(role, index);
        board.locked(() -> run.test(port));
        return port;
    }

    @Override
    protected Turn join(Role family) {
        Ticket first = board.join(family);
        board.locked(() -> run.test(first.port));
        return first;
    }

    @Override
    public void begin(Wait wait) {
        board.locked(() -> run.call(wait));
    }

    @Override
    public void giveUp(Wait wait) {
        board.locked(() -> run.giveUp(wait));
    }

    @Override
    public void close(Port port) {
        board.locked(() -> run.close(port));
    }

    @Override
    public void endFork(Port fork, String failure) {
        board.locked(() -> run.endFork(fork, failure));
    }

    @Override
    public void closeUnclaimed(String domain) {
        board.locked(() -> {
            board.closeUnclaimed(domain);
            run.direct();
        });
    }

    @Override
    public void close() {
        board.locked(run::closeSession);
    }

    @Override
    public void listen(SessionListener listener) {
        board.listen(listener);
    }

    @Override
    public String describe() {
        return board.describe();
    }
}
