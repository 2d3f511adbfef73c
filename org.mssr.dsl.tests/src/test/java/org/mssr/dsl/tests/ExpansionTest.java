package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.tests.support.Programs;

class ExpansionTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            protocol P { roles A, A; }                                                       | duplicate-name@A
            protocol P { roles A, B; A -> B: m(x: int, x: int); }                            | duplicate-name@x: int
            const P = 1; protocol P { roles A; }                                             | duplicate-name@P
            protocol P { roles A, B; choice { } }                                            | malformed-choice@choice
            protocol P { roles A, B; exists { for (i in {}) { A -> B: m; } } }               | malformed-choice@exists
            protocol P { roles A, B; choice { end; } }                                       | malformed-choice@end
            protocol P { roles A, B[1..3]; choice { for (i in 1..3) { A -> B[1]: m; } } }    | duplicate-label@A -> B[1]: m
            protocol P { roles A[1..3]; for (i in 1..3) { A[i] -> A[i]: m; } }               | self-message@A[i] -> A[i]: m
            protocol P { roles A, B[1..3]; A -> B: m; }                                      | unknown-name@B
            protocol P { roles A, B; A -> B[1]: m; }                                         | unknown-name@B[1]
            protocol P<N> { roles A, B; A -> Z: m; }                                         | unknown-name@Z
            protocol P<N> { roles A, B[1..M]; }                                              | unknown-name@M
            protocol P<N> { roles A; } process Q<K>() { new s: P<K>; Q<K>(s[Z]); }           | payload-type@Q<K>(s[Z]),unknown-name@Z
            protocol P<N> { roles A; } protocol Q = P;                                       | payload-type@P
            protocol P = P;                                                                  | unguarded-recursion@P
            const A = B; const B = A;                                                        | unguarded-recursion@A
            const A = 1 / 0; const B = A;                                                    | evaluation@1 / 0
            const A = 9223372036854775807 + 1;                                               | evaluation@9223372036854775807 + 1
            const A = 9223372036854775808;                                                   | evaluation@9223372036854775808
            const A = 1 + true;                                                              | payload-type@1 + true
            protocol P { roles A, B; continue S; state S { continue S; } }                   | unguarded-recursion@continue S
            protocol P { roles A, B; A -> B: m; state S { A -> B: m; } }                     | unreachable@S
            protocol P { roles A, B; end; A -> B: m; }                                       | unreachable@A -> B: m
            protocol P { roles A, B; A -> B: m(P); }                                         | unknown-name@P
            local L { choice { A ! x; A ? y; } }                                             | malformed-choice@A ? y
            system M { par { } print(1); }                                                   | unreachable@print(1)
            system M { let n = 2; for (i in 1..n) { } }                                      | evaluation@n
            system M { { let n = 2; } print(n); }                                            | unknown-name@n
            system M { new s; choice { s[A][B] ! m; } }                                      | malformed-choice@s[A][B] ! m
            system M { new s; exists { s[A][B] ? m; s[C][B] ? n; } }                         | malformed-choice@s[C]
            system M { new s; choice { s[A][B] ? m; s[A][C] ? n; } }                         | malformed-choice@s[A][C] ? n
            """)
    void reports(String program, String expected) {
        assertThat(String.join(",", Programs.problems(program))).isEqualTo(expected);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "protocol Q = P<N>; protocol P<K> { roles A[1..K]; A[1] -> A[K]: m; } const N = M + 1; const M = 1;",
                "const A = -9223372036854775808;",
                "protocol P { roles A, B; A -> B: more(P[A]); }",
                "local L { A ! again(L); }",
                "protocol P { roles A, B; if (1 > 2) { A -> A: never; } else if (true) { A -> B: m; } }",
                "protocol P { roles A, B; choice { if (false) { A -> B: x; } else if (2 in {1, 2}) { A -> B: y; } } B -> A: z; }",
                "protocol Протокол { roles 甲, 乙; 甲 -> 乙: λ; }"
            })
    void accepts(String program) {
        assertThat(Programs.problems(program)).isEmpty();
    }

    @Test
    void anErrorInAnExpansionIsReportedOnceWithItsValues() {
        String program =
                "protocol P<N> { roles A, B[1..N]; for (i in 1..50) { A -> B[i]: m; } } protocol Q = P<2>; protocol R = P<3>;";
        assertThat(Programs.check(program).diagnostics())
                .singleElement()
                .extracting(Diagnostic::message)
                .asString()
                .endsWith("(for N = 2, i = 3)");
    }
}
