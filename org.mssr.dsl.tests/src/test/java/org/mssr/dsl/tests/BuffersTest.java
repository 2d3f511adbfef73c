package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.diagnostics.TraceStep;
import org.mssr.dsl.internal.exploration.Exploration;
import org.mssr.dsl.internal.process.Definition;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.tests.support.Programs;

class BuffersTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        protocol P { roles A, B; buffer 0; A -> B: m; }                                      | evaluation@0
        protocol P { roles A, B; buffer -1; A -> B: m; }                                     | evaluation@-1
        protocol P { roles A, B; buffer 1000 * 1000 + 1; A -> B: m; }                        | evaluation@1000 * 1000 + 1
        protocol P { roles A, B; buffer 1.5; A -> B: m; }                                    | payload-type@1.5
        const N = *; protocol P { roles A, B[1..N]; buffer 2 * N; A -> B[1..N]: m; }         | evaluation@N
        const N = *; protocol P<K> { roles A, B; buffer K; A -> B: m; } protocol Q = P<N>;   | evaluation@N
        """)
    void aCapacityIsAFixedPositiveNumber(String text, String problem) {
        assertThat(Programs.problems(text)).containsExactly(problem);
    }

    @Test
    void anInstanceHasTheCapacityOfItsTemplate() {
        FileAnalysis file = Programs.check("""
        protocol P<K> { roles buffer[1..2], B; buffer K + 1; buffer[1] -> B: m; }
        protocol Q = P<3>;
        protocol R { roles buffer[1..2], B; buffer[1] -> B: m; }
        """);
        assertThat(file.types()).map(TypeName::buffer).containsExactly(4, 0);
        assertThat(file.types().get(0).bufferSpan().orElseThrow().text()).isEqualTo("buffer K + 1;");
    }

    private static final String STREAM = """
        protocol Stream {
          roles Sink, %sProducer[1..N];
          buffer 256;
          rec Drain { exists { for (i in 1..N) { Producer[i] -> Sink: item(int); } } continue Drain; }
        }
        service Drain(c) { exists { for (i in 1..N) { c[Producer[i]] ? item(x); } } Drain(c); }
        process Produce(c) { c[Sink] ! item(1); Produce(c); }
        system Main { new s: Stream; par { Drain(s[Sink]); for (i in 1..N) { Produce(s[Producer[i]]); } } }
        """;

    private static Diagnostic error(String text) {
        return Programs.check(text).diagnostics().get(0);
    }

    @ParameterizedTest
    @CsvSource({"''", "'unreliable '"})
    void anOpenFamilyOfProducersIsFreeAtEverySize(String mark) {
        FileAnalysis file = Programs.check("const N = *;" + STREAM.formatted(mark));
        assertThat(file.diagnostics()).isEmpty();
        assertThat(file.systems().get(0).verdict().forEvery()).hasSize(1);
    }

    @Test
    void theCapacityCostsNoStatesWhileTheReceiverKeepsUp() {
        Definition system = Programs.typeCheck("const N = 4;" + STREAM.formatted(""))
                .systems()
                .get(0)
                .definition();
        Exploration.Result result = Exploration.of(system, new Exploration.Options(100, true, states -> {}));
        assertThat(result.kind()).isEqualTo(Verdict.Kind.DEADLOCK_FREE);
    }

    /** Without the buffer, `go` holds Last back until all members have been seen. With it, they can be late. */
    @Test
    void countingClaimsNothingWhereAQueueCanBeOvertaken() {
        String text = """
        const N = *;
        protocol Desk {
          roles Clerk, Last, M[1..N];
          %s
          rec X { exists { Last -> Clerk: close; for (i in 1..N) { M[i] -> Clerk: hi; } } continue X; }
        }
        service Serve<Left>(c, t) {
          exists {
            c[Last] ? close { if (Left != {}) { t[D] ! never; } Serve<{}>(c, t); }
            for (i in 1..N) { c[M[i]] ? hi { Serve<Left - {i}>(c, t); } }
          }
        }
        system Main {
          new s: Desk;
          new t;
          par {
            Serve<1..N>(s[Clerk], t[C]);
            { t[L][M[1..N]] ? go; s[Last][Clerk] ! close; }
            for (i in 1..N) { { s[M[i]][Clerk] ! hi; t[M[i]][L] ! go; } }
          }
        }
        """;
        assertThat(Programs.count(text.replace("*", "5").formatted(""))).contains(Verdict.Kind.DEADLOCK_FREE);
        assertThat(Programs.count(text.replace("*", "5").formatted("buffer 1;")))
                .isEmpty();
        assertThat(error(text.formatted("buffer 1;")).code()).isEqualTo(Code.DEADLOCK);
    }

    @Test
    void goneComesAfterWhatWasQueued() {
        String text = """
        protocol P { roles unreliable A, B; buffer 2; rec X { choice { A -> B: n(int) { continue X; } A -> B: gone; } } }
        process Take(c) { choice { c[A] ? n(x) { print(x); Take(c); } c[A] ? gone { print("gone"); } } }
        system Main { new s: P; s[A][B] ! n(1); s[A][B] ! n(2); Take(s[B]); }
        """;
        assertThat(Programs.run(text, 3)).containsExactly("1", "2", "gone");
    }

    @Test
    void anEndpointLeavesOnlyWhenNobodyCanTakeItsMessage() {
        String text = """
        protocol Watch { roles unreliable A, B; choice { A -> B: m; A -> B: gone; } }
        protocol Post { roles From, unreliable To; buffer 1; From -> To: take(Watch[A]); }
        system Main {
          new w: Watch;
          new p: Post;
          p[From][To] ! take(w[A]);
          choice { w[B][A] ? m; w[B][A] ? gone; }
          %s
        }
        """;
        assertThat(Programs.problems(text.formatted(""))).isEmpty();
        Diagnostic waiting = error(text.formatted("p[To][From] ? take;"));
        assertThat(waiting.primary().text()).endsWith("whose endpoint is in a message that nobody takes");
        assertThat(waiting.hint()).isEqualTo("see to it that p[To] takes what p[From] has queued for it.");
    }

    @Test
    void aLostRaceLeavesItsMessageBehindUntilTheQueueIsFull() {
        String text = """
        protocol Race { roles J, L, R; buffer 1; rec X { exists { L -> J: stop; R -> J: more { continue X; } } } }
        process Judge(c) { exists { c[L] ? stop; c[R] ? more { Judge(c); } } }
        system Main { new s: Race; par { Judge(s[J]); s[L][J] ! stop; { %s } } }
        """;
        assertThat(Programs.problems(text.formatted("s[R][J] ! more;"))).isEmpty();
        Diagnostic full = error(text.formatted("s[R][J] ! more; s[R][J] ! more;"));
        assertThat(full.primary().text())
                .endsWith("the queue to J is full with 1 message, and nobody plays that role any more");
        assertThat(full.trace().steps())
                .map(TraceStep::toString)
                .contains("s[L] -> s[J]: stop is queued", "s[L] -> s[J]: stop is taken");
    }

    @Test
    void valuesAreFollowedThroughAQueue() {
        String text = """
        protocol P { roles A, B; buffer 2; A -> B: m(int); A -> B: m(int); }
        system Main { new s: P; new t; s[A][B] ! m(1); s[A][B] ! m(2); s[B][A] ? m(x); s[B][A] ? m(y); if (%s) { t[C][D] ? never; } }
        """;
        assertThat(error(text.formatted("x > y")).code()).isEqualTo(Code.DATA_DEPENDENT);
        assertThat(error(text.formatted("x < y")).code()).isEqualTo(Code.DEADLOCK);
    }

    @Test
    void theMessagesThatFinishedSessionsLeaveMakeNoNewStates() {
        assertThat(Programs.verdict("""
        protocol Once { roles J, L, R; buffer 1; exists { L -> J: m; R -> J: m; } }
        process Again() { new s: Once; s[L][J] ! m; s[R][J] ! m; exists { s[J][L] ? m; s[J][R] ? m; } Again(); }
        system Main { Again(); }
        """)).isEqualTo("deadlock-free/exploration");
    }

    @Test
    void countingReportsOnlyADeadlockThatNoQueueCanEnd() {
        String text = """
        protocol P { roles Hub, M[1..6]; buffer 1; exists { for (i in 1..6) { M[i] -> Hub: hi; } } }
        process Take(c) { exists { for (i in 1..6) { c[M[i]] ? hi; } } }
        system Main { new s: P; par { Take(s[Hub]); for (i in 1..6) { %s } } }
        """;
        assertThat(Programs.count(text.formatted("print(i);"))).contains(Verdict.Kind.DEADLOCK);
        assertThat(Programs.count(text.formatted("s[M[i]][Hub] ! hi;"))).isEmpty();
        assertThat(Programs.problems(text.formatted("s[M[i]][Hub] ! hi;"))).isEmpty();
    }
}
