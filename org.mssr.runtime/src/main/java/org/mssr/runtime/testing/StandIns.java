package org.mssr.runtime.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.mssr.runtime.Protocol;
import org.mssr.runtime.Session;
import org.mssr.runtime.internal.ProtocolTable;

/**
 * Tests the code of one role, by playing every role whose endpoint the test has not taken by its first step. The stand-ins
 * have no threads: they move while the tested role waits, so the same script or seed gives the same run.
 *
 * <pre>{@code
 * StandIns.of(ShopSession.PROTOCOL)
 *         .expect("Seller", "purchase")
 *         .send("Seller", "price", 500)
 *         .expect("Seller", "quit")
 *         .run((session, trace) -> buy(session.buyer()));
 *
 * StandIns.of(ShopSession.PROTOCOL).runAtRandom(100, (session, trace) -> buy(session.buyer()));
 * }</pre>
 *
 * <p>A run throws an {@link AssertionError} with its seed and trace if the test throws, departs from the script, waits for
 * good, or returns where its role may not stop. Each method that sets something returns a copy.
 *
 * @param <S> the protocol's sessions
 */
public final class StandIns<S extends Session> {
    /**
     * What is run against the stand-ins.
     *
     * @param <S> the protocol's sessions
     */
    @FunctionalInterface
    public interface Test<S> {
        /**
         * Takes its role's endpoint from the session, and plays it.
         *
         * @param trace what has happened so far, in lines like {@code Seller -> Buyer: price(500)}; it grows as the run goes on
         */
        void play(S session, List<String> trace) throws Exception;
    }

    private final Protocol<S> protocol;
    private final Plan plan;

    private StandIns(Protocol<S> protocol, Plan plan) {
        this.protocol = protocol;
        this.plan = plan;
    }

    /** With an empty script. */
    public static <S extends Session> StandIns<S> of(Protocol<S> protocol) {
        return new StandIns<>(Objects.requireNonNull(protocol, "protocol"), new Plan());
    }

    private StandIns<S> with(Consumer<Plan> change) {
        Plan changed = plan.copy();
        change.accept(changed);
        return new StandIns<>(protocol, changed);
    }

    /** Gives an open size its value. Without one, the members of an open family join as the run goes on. */
    public StandIns<S> size(String name, int value) {
        return with(changed -> changed.sizes.put(name, value));
    }

    /** Adds to the script that the tested role sends this to {@code receiver}. Without a payload, any will do. */
    public StandIns<S> expect(String receiver, String label, Object... payload) {
        return cue(Cue.Kind.EXPECT, receiver, label, payload);
    }

    /**
     * Adds to the script that a stand-in sends this. Without a payload, one is made up.
     *
     * @param sender like {@code Seller} or {@code Client[2]}, or {@code Boss -> Worker[2]} where it has a choice of receivers
     */
    public StandIns<S> send(String sender, String label, Object... payload) {
        return cue(Cue.Kind.SEND, sender, label, payload);
    }

    /** Adds to the script that a stand-in leaves where it may stop, or vanishes if it is unreliable. */
    public StandIns<S> leave(String role) {
        return cue(Cue.Kind.LEAVE, role, "");
    }

    /** Adds to the script that a call of the tested role times out. No time passes. */
    public StandIns<S> timeOut() {
        return cue(Cue.Kind.TIME_OUT, "", "");
    }

    private StandIns<S> cue(Cue.Kind kind, String role, String label, Object... payload) {
        Cue cue = new Cue(kind, Objects.requireNonNull(role), Objects.requireNonNull(label), List.of(payload));
        return with(changed -> changed.script.add(cue));
    }

    /** How stand-ins make up the payload of a message. They need this only for Java types, endpoints and protocols. */
    public StandIns<S> payload(String label, Function<RandomGenerator, List<?>> values) {
        return with(changed -> changed.payloads.put(label, Objects.requireNonNull(values, "values")));
    }

    /** Lets a random run time calls out that could have found a partner. Otherwise only those that could not do so. */
    public StandIns<S> withTimeouts() {
        return with(changed -> changed.hasTimeouts = true);
    }

    /** For a protocol without an end: closes the session after so many steps, and lets the run pass. */
    public StandIns<S> stopAfter(int steps) {
        if (steps < 1) {
            throw new IllegalArgumentException("a run needs at least 1 step");
        }
        return with(changed -> changed.lastStep = steps);
    }

    /** Runs the test against the script. After it, the stand-ins leave where they may. */
    public void run(Test<? super S> test) {
        perform(null, test);
    }

    /** Runs the test with each seed from 1 to {@code runs}, up to the first that fails. */
    public void runAtRandom(int runs, Test<? super S> test) {
        if (runs < 1) {
            throw new IllegalArgumentException("there has to be at least 1 run");
        }
        for (long seed = 1; seed <= runs; seed++) {
            runWithSeed(seed, test);
        }
    }

    /** Runs the test against the script, if there is one, and from there on against what the seed picks. */
    public void runWithSeed(long seed, Test<? super S> test) {
        perform(seed, test);
    }

    private void perform(Long seed, Test<? super S> test) {
        List<Run> opened = new ArrayList<>(1);
        S session = protocol.open(table -> {
            Stage stage = new Stage(ProtocolTable.parse(table), plan, seed);
            opened.add(stage.run);
            return stage;
        });
        Run run = opened.get(0);
        Throwable thrown = play(test, session, run);
        String[] fault = new String[1];
        run.board.locked(() -> fault[0] = run.verdict(thrown));
        String trace = run.trace.toString();
        session.close();
        if (fault[0] != null) {
            throw new AssertionError(
                    protocol + (seed == null ? "" : ", seed " + seed) + ": " + fault[0] + "\n" + trace
                            + (seed == null ? "" : "\nRepeat it with runWithSeed(" + seed + ", ...)."),
                    thrown);
        }
    }

    /** Returns what the test has thrown, or null. */
    private Throwable play(Test<? super S> test, S session, Run run) {
        try {
            test.play(session, run.trace.view());
            return null;
        } catch (InterruptedException interrupted) {
            Thread.currentThread().interrupt();
            return interrupted;
        } catch (Exception | AssertionError thrown) {
            return thrown;
        }
    }
}
