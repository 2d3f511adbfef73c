package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.internal.diagnostics.Fix;
import org.mssr.dsl.internal.projection.ViewPrinter;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.View;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.Programs;

class FailuresTest {
    private static final String PING = """
            protocol P { roles A, unreliable U; A -> U: ping; choice { U -> A: pong; U -> A: gone; } }
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            U -> A: m;                                                | choice { U -> A: m; U -> A: gone; }
            U -> A: m { A -> U: n; }                                  | choice { U -> A: m { A -> U: n; } U -> A: gone; }
            choice { U -> A: m; U -> A: n; }                          | choice { U -> A: m; U -> A: gone; U -> A: n; }
            M[1..2] -> A: m(int);                                     | choice { M[1..2] -> A: m(int); M[1..2] -> A: gone; }
            exists { M[1..2] -> A: m; }                               | exists { M[1..2] -> A: m; M[1..2] -> A: gone; }
            for (i in 1..2) { M[i] -> A: m; }                         | for (i in 1..2) { choice { M[i] -> A: m; M[i] -> A: gone; } }
            """)
    void theFixAddsTheBranchToAProtocol(String before, String after) {
        String protocol = "protocol P { roles A, unreliable U, unreliable M[1..2]; %s }";
        assertThat(fixed(protocol.formatted(before))).isEqualTo(protocol.formatted(after));
    }

    @Test
    void theFixKeepsTheLayout() {
        assertThat(fixed("""
                protocol P {
                  roles A, unreliable U;
                  U -> A: m {
                    A -> U: n;
                  }
                }""")).isEqualTo("""
                protocol P {
                  roles A, unreliable U;
                  choice {
                    U -> A: m {
                      A -> U: n;
                    }
                    U -> A: gone;
                  }
                }""");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            choice { M[1..2] -> A: m; M[1..2] -> A: gone; }                   | c[M[1..2]] ? m;
            for (i in 1..2) { choice { M[i] -> A: m; M[i] -> A: gone; } }     | for (i in 1..2) { c[M[i]] ? m; }
            rec X { exists { for (i in 1..2) { M[i] -> A: m; M[i] -> A: gone; } } continue X; } | exists { for (i in 1..2) { c[M[i]] ? m; } } Play(c);
            choice { U -> A: m; U -> A: gone { A -> U: n; } }                 | c[U] ? m;
            """)
    void theFixAddsTheBranchToAProcess(String protocol, String process) {
        assertThat(fixed("protocol P { roles A, unreliable U, unreliable M[1..2]; " + protocol
                        + " }\nprocess Play(c: P[A]) { " + process + " }"))
                .contains("? gone");
    }

    /** The text after the first fix, which has to leave no problem. */
    private static String fixed(String text) {
        Fix fix = Programs.check(text).diagnostics().get(0).fixes().get(0);
        String result = text.substring(0, fix.span().start())
                + fix.replacement()
                + text.substring(fix.span().end());
        assertThat(Programs.problems(result)).as(result).isEmpty();
        return result;
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            choice { U -> A: m; U -> A: gone(int); }              | payload-type@U -> A: gone(int)
            choice { U -> R[1..2]: m; U -> R[1..2]: gone; }       | unhandled-failure@U -> R[1..2]: m
            choice { U -> A: m; U -> A: gone; U -> R[1]: m; }     | unhandled-failure@U -> R[1]: m
            choice { R[1..2] -> A: m; R[1..2] -> A: gone; }       | malformed-choice@R[1..2] -> A: m
            choice { M[1..2] -> A: m; M[{1}] -> A: gone; }        | malformed-choice@M[1..2] -> A: m
            """)
    void aProtocolIsRefused(String body, String problem) {
        assertThat(Programs.problems("protocol P { roles A, R[1..2], unreliable U, unreliable M[1..2]; " + body + " }"))
                .containsExactly(problem);
    }

    @Test
    void anUnreliableEndpointMayBeDroppedAnywhereButNeverSendsGone() {
        assertThat(Programs.problems(PING + "process Play(c: P[U]) { either { c[A] ? ping; } or { } }"))
                .isEmpty();
        assertThat(Programs.problems(PING + "process Play(c: P[U]) { c[A] ? ping; c[A] ! gone; }"))
                .containsExactly("protocol-violation@c[A] ! gone");
        assertThat(Programs.problems(PING + "process Play(c: P[A]) { c[U] ! ping; }"))
                .containsExactly("unfinished-channel@c[U] ! ping");
    }

    @Test
    void aReliableEndpointCannotPassForAnUnreliableOne() {
        assertThat(Programs.problems(PING + """
                protocol Q { roles A, U; A -> U: ping; U -> A: pong; }
                protocol Hand { roles From, To; From -> To: take(P[U]); }
                process Give(h: Hand[From], c: Q[U]) { h[To] ! take(c); }
                """)).containsExactly("payload-type@c");
    }

    @Test
    void aThreadWithAReliableEndpointDoesNotVanish() {
        String system = PING + """
                protocol Log { roles Writer, Reader; Writer -> Reader: line; }
                system Main {
                  new s: P; new log: Log;
                  par {
                    { s[U][A] ? ping; s[U][A] ! pong; log[Writer][Reader] ! line; }
                    { s[A][U] ! ping; choice { s[A][U] ? pong; s[A][U] ? gone { new lost; lost[X][Y] ? never; } } }
                    log[Reader][Writer] ? line;
                  }
                }""";
        assertThat(Programs.verdict(system)).isEqualTo("deadlock-free/exploration");
        assertThat(Programs.verdict(system.replace("log[Writer][Reader] ! line; }", "} log[Writer][Reader] ! line;")))
                .isEqualTo("deadlock/exploration");
    }

    @Test
    void aRaceTakesEachGoneOnce() {
        String system = """
                protocol P { roles A, unreliable U; rec X { exists { U -> A: gone; } continue X; } }
                %s Watch(c) { exists { c[U] ? gone; } print("gone"); Watch(c); }
                system Main { new s: P; Watch(s[A]); }""";
        assertThat(Programs.run(system.formatted("service"), 0)).containsExactly("gone");
        assertThat(Programs.verdict(system.formatted("process"))).isEqualTo("deadlock/exploration");
    }

    @Test
    void theSeedDecidesWhoVanishesAndTheTraceShowsIt() {
        String file = Cli.CASES + "/failures/server-may-vanish.mssr";
        List<Cli> runs = LongStream.range(0, 30)
                .mapToObj(seed -> Cli.run("run", "--trace", "--seed", seed, file))
                .toList();
        assertThat(runs)
                .allMatch(run -> run.status() == 0)
                .anyMatch(run -> !run.err().contains("vanishes"));
        assertThat(runs)
                .anySatisfy(run -> assertThat(run.err())
                        .containsSubsequence(
                                "s[Server] vanishes", "get, which is lost", "s[Server] -> s[Client[1]]: gone"));
    }

    @Test
    void goneIsInTheReceiversViewOnly() {
        Map<RoleId, View> views = Programs.typeCheck(PING)
                .types()
                .get(0)
                .projection()
                .orElseThrow()
                .views();
        assertThat(ViewPrinter.body(views.get(RoleId.of("A")), 0)).contains("U ? gone");
        assertThat(ViewPrinter.body(views.get(RoleId.of("U")), 0)).isEqualToIgnoringWhitespace("A ? ping; A ! pong;");
    }
}
