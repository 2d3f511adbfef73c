package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.tests.support.Programs;

class InterpreterTest {
    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            1 + 2 * 3 - 7 / 2       ; 4
            -7 % 3                  ; -1
            1 / 2.0                 ; 0.5
            1e3                     ; 1000.0
            "a\\tb" + 1 + true      ; a\tb1true
            "a" < "b" && !(1 >= 2)  ; true
            false && 1 / 0 == 0     ; false
            (1..4) - {2} + {9}      ; {1, 3, 4, 9}
            3 in 1..1 + 2           ; true
            {2, 1} == 1..2          ; true
            tail([1, 2] + [3])      ; [2, 3]
            head([])                ; evaluation@head([])
            1 % 0                   ; evaluation@1 % 0
            """)
    void evaluates(String expression, String expected) {
        assertThat(Programs.run("system M { print(" + expression + "); }", 0)).containsExactly(expected);
    }

    @Test
    void callsReturnAndConditionsUseRealValues() {
        String program =
                "process Count(n) { if (n > 0) { print(n); Count(n - 1); } } system M { Count(2); print(\"go\"); }";
        assertThat(Programs.run(program, 0)).containsExactly("2", "1", "go");
    }

    @Test
    void theSeedPicksTheWinnerOfARace() {
        String program = "system M { new s; par { for (i in 1..2) { s[C[i]][S] ! m(i); }"
                + " { for (n in 1..2) { exists { for (i in 1..2) { s[S][C[i]] ? m(x) { print(x); } } } } } } }";
        Set<List<String>> outputs = new HashSet<>();
        for (int seed = 0; seed < 20; seed++) {
            assertThat(Programs.run(program, seed)).isEqualTo(Programs.run(program, seed));
            outputs.add(Programs.run(program, seed));
        }
        assertThat(outputs).containsExactlyInAnyOrder(List.of("1", "2"), List.of("2", "1"));
    }

    @Test
    void stopsAtADeadlockAndAtItsLimit() {
        assertThat(Programs.run("system M { new s; print(1); s[A][B] ! m; }", 0))
                .containsExactly("1", "deadlock@s[A][B] ! m");
        assertThat(Programs.run("process Up(n) { if (n > 0) { Up(n + 1); } } system M { Up(1); }", 0))
                .containsExactly("limit@M");
    }
}
