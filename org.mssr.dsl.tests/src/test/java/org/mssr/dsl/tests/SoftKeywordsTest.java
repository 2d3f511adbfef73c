package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.tests.support.Programs;

class SoftKeywordsTest {
    @ParameterizedTest
    @CsvSource({"buffer", "select", "timeout"})
    void aWordStaysUsableForEveryKindOfName(String word) {
        String text = """
        package W.W;
        const W = 1;
        protocol P<W> { roles W[1..W], B; W[W] -> B: W(W: int); rec W { exists W { W[W] -> B: W { continue W; } } } }
        protocol Q { roles W, B; W -> B: W; continue W; state W { B -> W: W; } }
        local L { W ! W; W ? W; }
        process W(W) { W[B] ! W; W[B] ? W; }
        system W { new W: Q; par { W.W.W(W[W]); { W[B][W] ? W; W[B][W] ! W; let W = 2; print(W); } } }
        """.replace("W", word);
        assertThat(Programs.problems(text)).isEmpty();
        assertThat(Programs.run(text, 1)).containsExactly("2");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
        protocol P { roles A, B; A -> B: m; buffer 3; }                    | comes right after the roles
        protocol P { roles A, B; select { A -> B: m; } }                   | only a process has `select`
        process P(c) { select { c[A] ? m; timeout 5; } }                   | has no duration
        process P(c) { select { c[A] ? m; default; } }                     | is `timeout`
        protocol P<type T> { roles A, B; A -> B: m(T); } protocol X = P<string>; | `<Item = string>`
        protocol P<type T> { roles A, B; A -> B: m(T); } protocol X = P<1>; | `T = int`
        protocol P<T> { roles A, B; A -> B: m(T); }                        | declare it as `type T`
        """)
    void aLikelyMistakeGetsItsHint(String text, String hint) {
        assertThat(Programs.check(text).diagnostics())
                .singleElement()
                .extracting(Diagnostic::hint)
                .asString()
                .contains(hint);
    }
}
