package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.tests.support.Programs;

class IdleTest {
    /** The client sends so many messages, and then keeps its endpoint while it is idle itself. */
    private static final String CLIENT = """
            service Client(c, other) { for (i in 1..N) { c[S] ! m; } other[Nobody] ? wake; c[S] ! m; }
            process Get(c) { c[C] ? m; }
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            0 | true  | service S(c) { c[C] ? m; c[C] ? m; }
            1 | false | service S(c) { c[C] ? m; c[C] ? m; }
            1 | false | service S(c) { Get(c); Get(c); S(c); }
            2 | true  | service S(c) { Get(c); Get(c); S(c); }
            0 | true  | service S(c) { Get(c); }
            0 | false | process S(c) { Get(c); }
            0 | true  | process S(c) { T(c); } service T(c) { Get(c); print(1); }
            0 | false | process S(c) { T(c); print(1); } service T(c) { Get(c); }
            1 | true  | service S(c) { Get(c); T(c); print(1); } service T(c) { Get(c); }
            1 | false | process S(c) { T(c); Get(c); } service T(c) { Get(c); }
            0 | true  | service S(c) { par { print(1); Get(c); } }
            1 | false | service S(c) { Get(c); par { print(1); Get(c); } }
            1 | true  | service S(c) { rec X { Get(c); continue X; } }
            1 | true  | service S(c) { rec X { Get(c); par { print(1); continue X; } } }
            1 | false | process S(c) { rec X { Get(c); continue X; } }
            1 | false | service S(c) { Get(c); rec X { Get(c); continue X; } }
            2 | true  | service S(c) { Get(c); rec X { Get(c); continue X; } }
            1 | true  | service S(c) { P(c); } process P(c) { Get(c); P(c); }
            1 | true  | service S(c) { P<1>(c); } process P<k>(c) { Get(c); if (k < 5) { P<k + 1>(c); } }
            1 | false | service S(c) { P(c); } process P(c) { Get(c); Q(c); } process Q(c) { Get(c); P(c); }
            2 | true  | service S(c) { P(c); } process P(c) { Get(c); Q(c); } process Q(c) { Get(c); P(c); }
            1 | false | service S(c) { Get(c); P(c); } process P(c) { Get(c); S(c); }
            """)
    void checkAndRunAgreeOnWhoIsIdle(int messages, boolean isIdle, String server) {
        String program = "const N = " + messages + ";" + CLIENT + server
                + " system M { new s; new t; par { S(s[S]); Client(s[C], t[C]); } }";
        assertThat(Programs.verdict(program)).startsWith(isIdle ? "deadlock-free/" : "deadlock/");
        assertThat(Programs.run(program, 0).stream().noneMatch(line -> line.startsWith("deadlock")))
                .isEqualTo(isIdle);
    }

    @Test
    void aDutyThatFollowsAnotherClosesACycle() {
        assertThat(Programs.verdict("""
                protocol P { roles A, B, C; A -> B: x; B -> C: y; }
                service Ends(a, c) { c[B] ? y; a[B] ! x; }
                service Middle(b) { b[A] ? x; b[C] ! y; }
                system M { new s: P; par { Ends(s[A], s[C]); Middle(s[B]); } }
                """)).isEqualTo("deadlock/exploration");
    }

    @Test
    void servicesThatOnlyMayAskEachOtherAreIdle() {
        assertThat(Programs.verdict("""
                protocol P { roles A, B; exists { A -> B: m; } }
                service Node(from: P[B], to: P[A]) { from[A] ? m; to[B] ! m; }
                system M { new s: P; new t: P; par { Node(s[B], t[A]); Node(t[B], s[A]); } }
                """)).isEqualTo("deadlock-free/exploration");
    }

    @Test
    void typesDoNotExcuseAServiceInMidRound() {
        assertThat(Programs.verdict("""
                protocol P { roles S, C, Z; C -> S: hello; exists { Z -> C: go { C -> S: bye; } } }
                service Server(s) { s[C] ? hello; s[C] ? bye; }
                service Rest(c) { c[Z] ? go; c[S] ! bye; }
                system M { new s: P; par { Server(s[S]); { s[C][S] ! hello; Rest(s[C]); } } }
                """)).isEqualTo("deadlock/exploration");
    }
}
