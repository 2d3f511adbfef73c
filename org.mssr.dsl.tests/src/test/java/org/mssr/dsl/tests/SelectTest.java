package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.tests.support.Programs;

class SelectTest {
    private static final String ASK = "protocol P { roles A, B; A -> B: ask; choice { B -> A: yes; B -> A: no; } }\n";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        process X(c: P[A]) { c[B] ! ask; select { c[B] ? yes; } }                              | missing-branch@select
        process X(c: P[A]) { select { c[B] ! ask { end; } } }                                  | unfinished-channel@c[B] ! ask
        process X(c: P[A], d: P[B]) { c[B] ! ask; select { c[B] ? yes; c[B] ? no; c[B] ! ask; } Y(d); } | protocol-violation@c[B] ! ask
        process X(c) { select { c[B] ? yes; c[B] ? yes; } }                                    | duplicate-label@c[B] ? yes
        process X(c) { select { c[B] ? yes; timeout; timeout; } }                              | duplicate-label@timeout
        process X(c) { select {} }                                                             | malformed-choice@select
        process X(c) { select { print(1); } }                                                  | malformed-choice@print(1)
        process X(c, n) { select { if (n > 0) { c[B] ! m; } } }                                | malformed-choice@n
        process X(c) { select { c[B[{}]] ! m; } }                                              | malformed-choice@c[B[{}]] ! m
        process X(c) { timeout; }                                                              | malformed-choice@timeout
        process X(c) { choice { c[B] ? m; timeout; } }                                         | malformed-choice@timeout
        process X(c) { rec L { select { timeout { continue L; } } } }                          | unguarded-recursion@select
        system S { new s; select { s[A][B] ! m; s[B][A] ? m; } }                               | deadlock@select
        """)
    void aMistakeIsReportedOnce(String text, String problem) {
        assertThat(Programs.problems(ASK + "process Y(d: P[B]) { d[A] ? ask; d[A] ! no; }" + text))
                .containsExactly(problem);
    }

    @Test
    void anEndpointThatIsNotSentStaysWithItsThread() {
        String text = ASK + """
        process Ask(c) { c[B] ! ask; choice { c[B] ? yes; c[B] ? no; } }
        system Main {
          new p: P;
          new t;
          par {
            select { t[X][Y] ! take(p[A]); timeout { print("kept"); Ask(p[A]); } }
            select { t[Y][X] ? take(c) { print("given"); Ask(c); } timeout; }
            { p[B][A] ? ask; p[B][A] ! no; }
          }
        }
        """;
        assertThat(Programs.problems(text)).isEmpty();
        assertThat(IntStream.range(0, 20)
                        .mapToObj(seed -> Programs.run(text, seed))
                        .distinct())
                .containsExactlyInAnyOrder(List.of("kept"), List.of("given"));
    }

    @Test
    void aServiceIsIdleOnlyIfItOffersNoSend() {
        String text =
                "service Serve(a, b) { select { a[X] ? m; b[X] %s m; } Serve(a, b); } system S { new s; new t; Serve(s[Y], t[Y]); }";
        assertThat(Programs.problems(text.formatted("?"))).isEmpty();
        assertThat(Programs.check(text.formatted("!")).diagnostics())
                .singleElement()
                .extracting(Diagnostic::message)
                .isEqualTo("`S` can deadlock: t[Y] waits to send `m` to X, or s[Y] to receive `m` from X");
    }

    @Test
    void aBranchWithASetStartsWithOneMemberAndThenTakesAll() {
        String text = """
        system Main {
          new s;
          par {
            { select { s[H][M[1..2]] ! go; s[H][X] ? stop; } select { s[H][M[1..2]] ? done(all) { print(all); } s[H][X] ? stop; } }
            for (i in 1..2) { { s[M[i]][H] ? go; s[M[i]][H] ! done(i); } }
          }
        }
        """;
        assertThat(Programs.problems(text)).isEmpty();
        assertThat(Programs.run(text, 1)).containsExactly("[1, 2]");
    }

    @Test
    void anyNumberOfUsersMayGiveUp() {
        String text = """
        const N = *;
        service Keep(c) { select { for (i in 1..N) { c[U[i]] ? lock { c[U[i]] ? unlock; } } } Keep(c); }
        process Use(c) { select { c[K] ! lock { c[K] ! unlock; } timeout { %s } } }
        system Main { new s; par { Keep(s[K]); for (i in 1..N) { Use(s[U[i]]); } } }
        """;
        assertThat(Programs.check(text.formatted("")).systems().get(0).verdict().forEvery())
                .hasSize(1);
        assertThat(Programs.problems(text.formatted("c[K] ! unlock;"))).containsExactly("deadlock@c[K] ! unlock");
    }
}
