package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.tests.support.Programs;

class ProgressTest {
    private static final String PROTOCOLS = """
            protocol One { roles A, B; A -> B: m; }
            protocol Pool { roles S, C[1..2]; rec X { exists { for (i in 1..2) { C[i] -> S: m; } } continue X; } }
            protocol Late { roles A, B, C; rec X { choice { A -> C: more { continue X; } A -> C: stop { A -> B: over; } } } }
            process Serve(c) { exists { for (i in 1..2) { c[C[i]] ? m; } } Serve(c); }
            service Idle(c) { exists { for (i in 1..2) { c[C[i]] ? m; } } Idle(c); }
            process Listen(c) { choice { c[A] ? more { Listen(c); } c[A] ? stop; } }
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            print(1);                                                                                | deadlock-free/types
            new s: One; par { s[A][B] ! m; s[B][A] ? m; }                                            | deadlock-free/types
            new s: One; s[A][B] ! m; s[B][A] ? m;                                                    | deadlock/exploration
            new s: One; new t: One; par { { s[A][B] ! m; t[A][B] ! m; } { s[B][A] ? m; t[B][A] ? m; } } | deadlock-free/order
            new s; par { s[A][B] ! m; s[B][A] ? m; }                                                 | deadlock-free/exploration
            new s; par { s[A][B] ! m; s[B][A] ? other; }                                             | deadlock/exploration
            new s: Pool; par { Idle(s[S]); s[C[1]][S] ! m; }                                         | deadlock-free/types
            new s: Pool; par { Serve(s[S]); s[C[1]][S] ! m; }                                        | deadlock/exploration
            new s: Late; par { rec X { s[A][C] ! more; continue X; } Listen(s[C]); s[B][A] ? over; } | starvation/exploration
            new s: Late; par { rec X { either { s[A][C] ! more; continue X; } or { s[A][C] ! stop; s[A][B] ! over; } } Listen(s[C]); s[B][A] ? over; } | deadlock-free/exploration
            new s: One; s[A][B] ! wrong; s[B][A] ? m;                                                | ill-typed/types
            new s; par { s[A][B] ! m(1); { s[B][A] ? m(b); print(!b); } }                            | ill-typed/exploration
            """)
    void decides(String system, String expected) {
        assertThat(Programs.verdict(PROTOCOLS + "system M { " + system + " }")).isEqualTo(expected);
    }

    @Test
    void independentLoopsAreNotMultipliedOut() {
        String program = "system M { new s; par { for (i in 1..40) {"
                + " rec X { s[A[i]][B[i]] ! x; s[A[i]][B[i]] ? y; continue X; }"
                + " rec X { s[B[i]][A[i]] ? x; s[B[i]][A[i]] ! y; continue X; } } } }";
        Verdict verdict = Programs.check(program).systems().get(0).verdict();
        assertThat(verdict.kind()).isEqualTo(Verdict.Kind.DEADLOCK_FREE);
        assertThat(verdict.states()).isLessThan(1000);
    }

    @Test
    void eachSystemGetsItsOwnReport() {
        String program =
                "process Wait(c) { c[B] ? m; } system M { new s; Wait(s[A]); } system N { new s; Wait(s[A]); }";
        assertThat(Programs.problems(program)).containsExactly("deadlock@c[B] ? m", "deadlock@c[B] ? m");
    }
}
