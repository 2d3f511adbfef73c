package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.tests.support.Programs;

class OvertakingTest {
    private static List<Diagnostic> check(String size, String roles, String body) {
        return Programs.check("const N = " + size + "; protocol P { roles " + roles + "; buffer 1; " + body + " }")
                .diagnostics();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            S, M[1..N]            | rec L { exists { for (i in 1..N) { M[i] -> S: item; } } continue L; }
            S, W, M[1..N]         | rec L { exists { for (i in 1..N) { M[i] -> S: item; } } S -> W: row; continue L; }
            S, unreliable M[1..N] | rec L { exists { for (i in 1..N) { M[i] -> S: item; M[i] -> S: gone; } } continue L; }
            S, M[1..N]            | rec L { exists { for (i in 1..N) { M[i] -> S: ask { S -> M[i]: answer; } } } continue L; }
            unreliable S, M[1..N] | exists { for (i in 1..N) { M[i] -> S: ask { choice { S -> M[i]: answer; S -> M[i]: gone; } } } }
            S, M[1..N]            | rec L { S -> M[1..N]: ask; M[1..N] -> S: vote; continue L; }
            S, W, M[1..N]         | rec L { S -> M[1..N]: job; M[1..N] -> W: done; W -> S: next; continue L; }
            S, unreliable M[1..N] | rec L { S -> M[1..N]: ask; choice { M[1..N] -> S: vote; M[1..N] -> S: gone; } continue L; }
            S, W, M[1..N]         | exists { for (i in 1..N) { M[i] -> S: claim { S -> M[i]: won; M[i] -> W: write; } } }
            """)
    void theUsualShapesAreSafeAtEverySizeAndAtALargeOne(String roles, String body) {
        assertThat(check("*", roles, body)).isEmpty();
        assertThat(check("300", roles, body)).isEmpty();
    }

    @Test
    void anOpenSizeGetsTheErrorAtTheLeastThatHasIt() {
        assertThat(check("*", "S, W, M[1..N]", "exists { for (i in 1..N) { M[i] -> S: claim { M[i] -> W: write; } } }"))
                .singleElement()
                .satisfies(error -> {
                    assertThat(error.code()).isEqualTo(Code.OVERTAKING);
                    assertThat(error.sizes()).isEqualTo(Map.of("N", 2L));
                });
    }

    @Test
    void theDeclaredCapacityDoesNotMatter() {
        String body = "choice { A -> B: x { A -> C: a; A -> C: a; A -> C: a; A -> B: go; B -> C: b; C -> A: ok; }"
                + " A -> B: y { B -> C: b; C -> A: no; } }";
        assertThat(check("1", "A, B, C", body).get(0).notes()).anyMatch(note -> note.contains("needs a buffer of 3"));
    }

    @Test
    void aLoserMayGoOnIfNobodyTakesWhatItSends() {
        String body =
                "exists { A -> J: claim { J -> S: first; A -> S: write; } B -> J: claim { J -> S: second; B -> S: write; } }";
        assertThat(check("1", "A, B, J, S", body)).isEmpty();
    }

    @Test
    void goneComesAfterWhatIsQueued() {
        String body = "rec L { choice { A -> B: item { B -> C: item; continue L; } A -> B: gone { B -> C: done; } } }";
        assertThat(check("1", "unreliable A, B, C", body)).isEmpty();
    }

    @Test
    void twoLosersMustNotTalkToEachOther() {
        String body =
                "exists { A -> J: a { B -> J: b; A -> B: m; } B -> J: b { A -> J: a; A -> B: m; } C -> J: stop; }";
        assertThat(check("1", "A, B, C, J", body)).extracting(Diagnostic::code).containsExactly(Code.OVERTAKING);
    }
}
