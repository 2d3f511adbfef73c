package org.mssr.runtime.testing;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.SplittableRandom;
import org.mssr.runtime.SessionClosedException;
import org.mssr.runtime.SessionException;
import org.mssr.runtime.internal.Port;
import org.mssr.runtime.internal.ProtocolTable;
import org.mssr.runtime.internal.ProtocolTable.Role;
import org.mssr.runtime.internal.Sizes;
import org.mssr.runtime.internal.Switchboard;
import org.mssr.runtime.internal.Ticket;
import org.mssr.runtime.internal.Wait;

/** One run of a test. Whenever the tested role is in a call, it moves the stand-ins. Used under the switchboard's lock. */
final class Run {
    private static final int MOST_STEPS = 20_000;

    final Switchboard board;
    final Trace trace = new Trace();
    final List<Call> calls = new ArrayList<>();

    /** Endpoints that stand-ins have been sent, and close since they have no table for them. */
    final List<Ticket> unwanted = new ArrayList<>();

    /** Null until the test's first step. */
    Cast cast;

    /** Grows with all that happens, which is how a move is known to have worked. */
    long events;

    boolean hasTestedStep;

    private final ProtocolTable table;
    private final Sizes sizes;
    private final Plan plan;
    private final Script script;
    private final Values values;

    /** Null for a run by the script alone. */
    private final Chance chance;

    /** The test's endpoints, and its concurrent exchanges. */
    private final Set<Port> tested = new LinkedHashSet<>();

    private int steps;
    private boolean isClosed;
    private boolean isStopped;

    /** Null unless the run has failed. */
    private String fault;

    Run(Switchboard board, ProtocolTable table, Sizes sizes, Plan plan, Long seed) {
        // The first numbers of a Random hardly differ between small seeds.
        Random random = new Random(new SplittableRandom(seed == null ? 0 : seed).nextLong());
        this.board = board;
        this.table = table;
        this.sizes = sizes;
        this.plan = plan;
        this.script = new Script(this, plan.script);
        this.values = new Values(plan.payloads, random);
        this.chance = seed == null ? null : new Chance(this, random, plan.hasTimeouts);
    }

    void test(Port port) {
        if (cast != null && cast.playing(port.toString()) != null) {
            throw new IllegalStateException(
                    "a stand-in plays " + port + " by now; take each endpoint of the test before its first step");
        }
        tested.add(port);
    }

    boolean isTested(Role role) {
        return tested.stream().anyMatch(port -> port.role == role);
    }

    Object[] madeUp(StandIn.Send send) {
        return values.madeUp(send.edge(), cast.playing(send.receiver()) == null);
    }

    void note(String line) {
        events++;
        trace.add(line);
    }

    void call(Wait wait) {
        Call call = new Call(wait);
        calls.add(call);
        call.proxy.whenSettled(() -> settle(call));
        direct();
    }

    void begin(Call call) {
        events++;
        call.isBegun = true;
        board.begin(call.proxy);
    }

    private void settle(Call call) {
        Wait proxy = call.proxy;
        calls.remove(call);
        events++;
        hasTestedStep = true;
        try {
            Ticket next = proxy.outcome().get();
            tested.add(next.port);
            if (call.isSend) {
                trace.addSend(trace.size(), proxy);
                if (!script.passes(proxy) && !proxy.isLost && (chance == null || !script.isOver())) {
                    blame(call + ", but " + script);
                }
            } else if (proxy.edge == null && !proxy.isFlush()) {
                trace.addReceive(next, table.buffer() > 0);
            }
        } catch (SessionException impossible) {
            trace.add(impossible.getMessage());
        } catch (IllegalArgumentException misuse) {
            blame(misuse.getMessage());
        }
        call.wait.isLost = proxy.isLost;
        call.wait.settle(fault == null ? proxy.outcome() : this::throwFault);
    }

    private void blame(String what) {
        fault = fault == null ? what : fault;
    }

    /** It has the stack of the call at which the run has failed. */
    private Ticket throwFault() {
        throw new AssertionError(fault);
    }

    void giveUp(Wait wait) {
        List.copyOf(calls).stream().filter(call -> call.wait == wait).forEach(this::withdraw);
    }

    private void withdraw(Call call) {
        calls.remove(call);
        if (call.isBegun) {
            board.giveUp(call.proxy);
        }
    }

    /** False if no call has a timeout. */
    boolean timeOut() {
        Call timed =
                calls.stream().filter(call -> call.wait.isTimed).findFirst().orElse(null);
        if (timed != null) {
            note(timed.wait.port + " times out");
            withdraw(timed);
            timed.wait.settle(() -> null);
        }
        return timed != null;
    }

    void close(Port port) {
        if (port.departure == null && port.parent == null && fault == null && !isClosed) {
            note(port + " is closed");
        }
        board.close(port);
        direct();
    }

    void endFork(Port fork, String failure) {
        tested.remove(fork);
        if (failure != null) {
            blame(fork + " " + failure + " for " + fork.partner + "; the logger org.mssr.runtime has the cause");
        }
        board.endFork(fork, failure);
        direct();
    }

    void closeSession() {
        finishScript();
        isClosed = true;
        board.close();
        direct();
    }

    /** Returns when no call is left, or when only another thread of the test can go on. */
    void direct() {
        while (!calls.isEmpty()) {
            if (fault != null) {
                Call call = calls.get(0);
                withdraw(call);
                call.wait.settle(this::throwFault);
            } else if (isClosed) {
                begin(calls.get(0));
            } else if (!attempt(this::step)) {
                return;
            }
        }
    }

    /** Whether anything has happened. A mistake in the script or in a payload fails the run. */
    private boolean attempt(Runnable move) {
        long before = events;
        cast = cast == null ? new Cast(this, table, sizes) : cast;
        try {
            move.run();
        } catch (IllegalArgumentException misuse) {
            blame(misuse.getMessage());
        }
        while (!unwanted.isEmpty()) {
            unwanted.remove(0).close();
        }
        return events != before || fault != null;
    }

    private void step() {
        if (plan.lastStep > 0 && steps >= plan.lastStep) {
            note("the run is stopped");
            isStopped = true;
            isClosed = true;
            board.close();
        } else if (plan.lastStep == 0 && steps >= MOST_STEPS) {
            blame("the run has not ended within " + MOST_STEPS + " steps; if it is not meant to, add stopAfter(...)");
        } else {
            int lines = trace.size();
            boolean hasMoved = attempt(chance != null && script.isOver() ? chance::step : script::step)
                    || attempt(() -> calls.stream()
                            .filter(call -> !call.isBegun)
                            .findFirst()
                            .ifPresent(this::begin));
            if (!hasMoved && isEveryoneWaiting()) {
                resolveStandstill();
            }
            steps += trace.size() - lines;
        }
    }

    /** A role whose exchanges run may be the very thread that runs them. */
    private boolean isEveryoneWaiting() {
        return tested.stream()
                .allMatch(port -> port.departure != null
                        || calls.stream().anyMatch(call -> call.wait.port == port || call.wait.port.parent == port));
    }

    private void resolveStandstill() {
        boolean hasMoved = script.isOver() && attempt(cast::thin) || attempt(cast::listenTogether) || timeOut();
        if (!hasMoved) {
            StringBuilder text = new StringBuilder(calls.get(0) + ", but ");
            text.append(chance != null && script.isOver() ? "no stand-in can move" : script);
            cast.present().stream().limit(Trace.MOST_STAND_INS).forEach(one -> text.append("\n  " + one));
            blame(text.toString());
        }
    }

    /** What the tested role is not needed for. */
    private void finishScript() {
        for (int left = MOST_STEPS; left > 0 && fault == null && !isClosed && !script.isOver(); left--) {
            if (!attempt(script::step)) {
                return;
            }
        }
    }

    /** Why the run has failed, or null. {@code thrown} is null if the test has returned. */
    String verdict(Throwable thrown) {
        if (fault == null && thrown != null && !(isStopped && thrown instanceof SessionClosedException)) {
            return "the test has thrown " + thrown;
        } else if (fault != null || isStopped) {
            return fault;
        }
        for (Port port : tested) {
            if (port.parent == null && (port.departure == null ? !port.state.mayStop() : !port.departure.isQuiet())) {
                return "the test has left " + port + " in state " + port.state.name + ", where it may not stop";
            }
        }
        finishScript();
        if (tested.isEmpty()) {
            blame("the test has taken no endpoint from the session");
        } else if (!script.isOver()) {
            blame("the test has returned, but " + script);
        }
        return fault;
    }
}
