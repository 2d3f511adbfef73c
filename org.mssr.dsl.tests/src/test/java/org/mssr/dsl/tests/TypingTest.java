package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.dsl.tests.support.Programs;

class TypingTest {
    private static final String PROTOCOLS = """
            protocol Echo { roles A, B; A -> B: ask(int); B -> A: answer(real); }
            protocol Give { roles A, B; A -> B: take(Echo[A]); }
            process Ask(c) { c[B] ! ask(1); }
            process Hear(c) { c[B] ? answer; }
            """;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            process P(c: Echo[A]) { c[B] ! ask; Hear(c); }                                  | payload-type@c[B] ! ask
            process P(c: Echo[A]) { Ask(c); c[B] ? answer(x, y); }                          | payload-type@c[B] ? answer(x, y)
            process P(c: Echo[A]) { c[B] ? ask; }                                           | protocol-violation@c[B] ? ask
            process P(c: Echo[A]) { c[C] ! ask(1); }                                        | protocol-violation@c[C] ! ask(1)
            process P(c: Echo[A]) { Ask(c); Hear(c); c[B] ! ask(2); }                       | protocol-violation@c[B] ! ask(2)
            process P(c: Echo[A]) { c[A] ! ask(1); }                                        | self-message@c[A] ! ask(1)
            process P(c: Echo[A]) { }                                                       | unfinished-channel@c: Echo[A]
            process P(c: Echo[A], b: bool) { Ask(c); if (b) { Hear(c); } }                  | unfinished-channel@if (b)
            process P(c: Echo[A]) { Stop(); Ask(c); Hear(c); } process Stop() { end; }      | unreachable@Ask(c),unfinished-channel@end
            process P(g: Give[B]) { g[A] ? take; }                                          | unfinished-channel@g[A] ? take
            process P(c: Echo[A]) { Two(c, c); } process Two(a, b) { Ask(a); Hear(b); }     | channel-reuse@c
            process P(c: Echo[A]) { let d = c; Ask(d); Hear(d); c[B] ! ask(1); }            | channel-reuse@c
            process P(g: Give[A], c: Echo[A]) { Pass(g, c); c[B] ! ask(1); } process Pass(g, c) { g[B] ! take(c); } | channel-reuse@c
            process P(c: Echo[A]) { Ask(c); P(c); Hear(c); }                                | unguarded-recursion@P(c)
            process P(n: int) { either { P(n); } or { P(n + 1); } }                         | unguarded-recursion@P(n + 1)
            process P(n: int) { n[B] ! ask(1); }                                            | payload-type@n
            process P(n: int) { if (n) { } }                                                | payload-type@n
            process P(n: int) { P2("x"); } process P2(n: int) { }                           | payload-type@"x"
            process P() { Fork(); print(1); } process Fork() { par { } }                    | unreachable@Fork()
            process P(c: Echo[B], d: Echo[A]) { c[A] ? ask(n); c[A] ! answer("x"); d[B] ! oops; } | payload-type@"x",protocol-violation@d[B] ! oops
            system M { new s; par { s[A][B] ! m("x"); { s[B][A] ? m(n); print(n * 2); } } } | payload-type@n * 2
            system M { new s; par { s[A][B] ! m(1, 2); s[B][A] ? m(n); } }                  | payload-type@s[B][A] ? m(n)
            system M { new s; par { s[A][B] ! m(1); { s[B][A] ? m(c); c[X] ! y; } } }       | payload-type@c
            """)
    void reports(String program, String expected) {
        assertThat(String.join(",", Programs.problems(PROTOCOLS + program))).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "process P(c: Echo[A]) { Ask(c); Hear(c); }",
                "process P(c: Echo[B]) { c[A] ? ask(n); c[A] ! answer(n); }",
                "process P(c: Echo[A], d: Echo[A]) { par { { Ask(c); Hear(c); } { Ask(d); Hear(d); } } }",
                "process P(g: Give[B]) { g[A] ? take(c); Ask(c); Hear(c); }",
                "process Count(n: int) { if (n > 0) { print(n); Count(n - 1); } }",
                "process NeverCalled(c) { c[Anyone] ! anything; }",
                "local Twice { B ! m; rec X { B ! m; continue X; } } protocol S { roles A, B; rec X { A -> B: m; continue X; } }"
                        + " process P(c: S[A]) { Q(c); } process Q(c: Twice) { rec X { c[B] ! m; continue X; } }"
            })
    void accepts(String program) {
        assertThat(Programs.problems(PROTOCOLS + program)).isEmpty();
    }
}
