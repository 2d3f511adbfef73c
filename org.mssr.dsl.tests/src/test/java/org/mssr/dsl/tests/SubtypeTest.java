package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.tests.support.Programs;

class SubtypeTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        B ? one;                        | choice { B ? one; B ? two; }        | true
        choice { B ? one; B ? two; }    | B ? one;                            | false
        B ? one;                        | exists { B ? one; C ? two; }        | false
        exists { B ? one; }             | exists { B ? one; B ? two; }        | false
        choice { B ! one; B ! two; }    | B ! one;                            | true
        B ! one;                        | choice { B ! one; B ! two; }        | false
        exists { B ! one; }             | end;                                | true
        B ! one;                        | end;                                | false
        B ! one;                        | exists { B ! one; }                 | false
        end;                            | B ? one;                            | false
        B ? m(int);                     | B ? m(real);                        | false
        rec X { B ? one; continue X; }  | rec X { B ? one; choice { B ? one { continue X; } B ? two; } } | true
        B ? m(Narrow);                  | B ? m(Wide);                        | true
        B ? m(Wide);                    | B ? m(Narrow);                      | false
        B ! m(Wide);                    | B ! m(Narrow);                      | true
        B ! m(Narrow);                  | B ! m(Wide);                        | false
        """)
    void anEndpointFitsWhereItsHolderCanDoNoWrong(String actual, String declared, boolean fits) {
        String text = """
        local Narrow { B ? one; }
        local Wide { choice { B ? one; B ? two; } }
        local Actual { %s }
        local Declared { %s }
        local Giver { To ! take(Declared); }
        process Give(c: Giver, e: Actual) { c[To] ! take(e); }
        """.formatted(actual, declared);
        assertThat(Programs.problems(text)).isEqualTo(fits ? List.of() : List.of("payload-type@e"));
    }

    @Test
    void theExtraBranchOfAHolderIsNoWarning() {
        String text = """
        protocol P { roles A, B; B -> A: one; }
        local Wide { choice { B ? one; B ? two; } }
        process Take(c: Wide) { choice { c[B] ? one { print(1); } c[B] ? two; } }
        system Main { new s: P; par { Take(s[A]); s[B][A] ! one; } }
        """;
        assertThat(Programs.problems(text)).isEmpty();
        assertThat(Programs.problems(text.replace("c: Wide", "c"))).containsExactly("unreachable@c[B] ? two");
        assertThat(Programs.run(text, 1)).containsExactly("1");
    }
}
