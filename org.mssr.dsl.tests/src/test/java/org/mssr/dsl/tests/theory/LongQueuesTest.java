package org.mssr.dsl.tests.theory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.function.Supplier;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.statistics.Statistics;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.exploration.Exploration;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.tests.support.Programs;

/** Unbounded channels that outgrow their bound. */
class LongQueuesTest {
    private static final String LOOP = "rec X { Send(c[Tx[1]], 1); continue X; }";
    private static final String SOME = "rec X { either { Send(c[Tx[1]], 1); continue X; } or { Drop(c[Tx[1]]); } }";

    @Provide
    Arbitrary<Long> seeds() {
        return Seeds.any();
    }

    private static String system(int bound, String threads) {
        String shape = threads.contains("Rx[") ? "<1, 1, " + bound + ">" : "<1, " + bound + ">";
        return "import std.sync.*; system M { new t; new c: " + (threads.contains("Rx[") ? "Unbounded" : "") + "Channel"
                + shape + "; par { " + (threads.contains("Rx[") ? "Unbounded" : "Channel") + "Server" + shape
                + "(c[Server]); " + threads + " } }";
    }

    @ParameterizedTest
    @ValueSource(strings = {"c[Rx]", "c[Rx[1]]"})
    void aProducerMayLoop(String rx) {
        FileAnalysis endless = Programs.check(system(1, LOOP + " PrintAll(" + rx + ");"));
        assertThat(endless.diagnostics()).isEmpty();
        assertThat(endless.systems().get(0).verdict().bound()).isNull();
        assertThat(Programs.verdict(system(2, SOME + " { PrintAll(" + rx + "); t[A][B] ! done; } t[B][A] ? done;")))
                .startsWith("deadlock-free");
        assertThat(Programs.verdict(system(2, LOOP + " { t[A][B] ? never; Recv(" + rx + "); }")))
                .startsWith("starvation");
    }

    @Test
    void soMayMoreProducersThanAreUsuallyExpanded() {
        assertThat(Programs.verdict("""
                        import std.sync.*;
                        system M {
                          new c: Channel<6, 2>;
                          par {
                            ChannelServer<6, 2>(c[Server]);
                            for (i in 1..6) { rec X { Send(c[Tx[i]], i); continue X; } }
                            PrintAll(c[Rx]);
                          }
                        }""")).startsWith("deadlock-free");
    }

    @Test
    void aQueueThatOnlyGrowsIsNeverTakenToRunEmpty() {
        String growing =
                "rec X { for (n in 1..4) { Send(c[Tx[1]], n); } Recv(c[Rx[1]]); Recv(c[Rx[1]]); TryRecv(c[Rx[1]]);"
                        + " choice { c[Rx[1]][Server] ? value { continue X; } c[Rx[1]][Server] ? empty { t[A][B] ! done; } c[Rx[1]][Server] ? disconnected; } }";
        String hungry =
                "rec X { for (n in 1..4) { Send(c[Tx[1]], n); } for (n in 1..3) { Recv(c[Rx[1]]); } continue X; }";
        assertThat(Programs.verdict(system(1, growing + " t[B][A] ? done;"))).startsWith("undecided");
        Diagnostic limit = Programs.check(system(1, hungry)).diagnostics().get(0);
        assertThat(limit.notes()).anyMatch(note -> note.contains("just how many"));
        assertThat(limit.hint()).contains("no bound helps");
    }

    /** What is decided with a bound of 1 or 2 agrees with all that the exact search finds within a bound of 8. */
    @Property(tries = 60, seed = Seeds.FIXED)
    void aVerdictHoldsForLongerQueues(@ForAll("seeds") long seed) {
        Dice dice = new Dice(new Random(seed), false);
        String sends =
                dice.repeat(1, 3, () -> dice.pick("Send(c[Tx[1]], 1); ", "Send(c[Tx[1]], 1); ", "t[A][B] ! m; "));
        String takes = dice.repeat(1, 3, () -> dice.pick("Recv(c[Rx]); ", "Recv(c[Rx]); ", "t[B][A] ? m; "));
        Supplier<String> again = () -> dice.pick("continue X; ", "continue X; ", "either { continue X; } or { } ", "");
        String threads = "{ Send(c[Tx[1]], 1); rec X { " + sends + again.get() + "} } { Recv(c[Rx]); rec X { " + takes
                + again.get() + "} }";
        Verdict.Kind verdict = Programs.check(system(dice.between(1, 2), threads))
                .systems()
                .get(0)
                .verdict()
                .kind();
        Definition longer =
                Programs.typeCheck(system(8, threads)).systems().get(0).definition();
        Verdict.Kind exact = Exploration.of(longer, new Exploration.Options(100_000, false, states -> {}))
                .kind();
        Statistics.label("verdicts")
                .collect(verdict, exact)
                .coverage(coverage -> coverage.check(Verdict.Kind.DEADLOCK_FREE, Verdict.Kind.UNDECIDED)
                        .count(count -> count >= 1));
        if (verdict != Verdict.Kind.UNDECIDED && exact != Verdict.Kind.UNDECIDED) {
            assertThat(verdict == Verdict.Kind.DEADLOCK_FREE)
                    .as(threads)
                    .isEqualTo(exact == Verdict.Kind.DEADLOCK_FREE);
        }
    }
}
