package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Source;
import org.mssr.dsl.internal.diagnostics.TextReport;
import org.mssr.dsl.tests.support.Programs;
import org.mssr.dsl.tests.support.Snapshots;

class SyntaxErrorsTest {
    private static final List<String> MISTAKES = List.of(
            "protocol P { roles A, B; A -> B: x\n  B -> A: y; }",
            "protocol P { roles A, B; A -> B x; }",
            "protocol P { roles A, B; A B: x; }",
            "protocol P { roles A, B; A => B: x; }",
            "protocol P { roles A, B; A \u2192 B: x; }",
            "protocol P { roles A, B; A -> B: ; }",
            "protocol P { roles A, B; A -> B: x(int; }",
            "protocol P { roles A B; A -> B: x; }",
            "protocol P { A -> B: x; }",
            "protocl P { roles A, B; A -> B: x; }",
            "protocol P { roles A, B; choise { A -> B: x; A -> B: y; } }",
            "protocol P { roles A, B; choice at A { A -> B: x; } }",
            "protocol P { roles A, B; A ! x; }",
            "protocol P { roles A, end; }",
            "protocol P {\n  roles A, B;\n  choice {\n    A -> B: x;\n}\nprotocol Q { roles A, B; A -> B: x; }",
            "protocol P { roles A, B; rec X { choice { A -> B: x;",
            "protocol P { roles A, B; A -> B: x; } }",
            "protocol P { roles A, B; A ->",
            "protocol P { roles A, B; /* A -> B: x; }",
            "system M { print(\"open); print(1); }",
            "system M { print(\u201Ccurly\u201D); }",
            "system M { print(\"a\\qb\"); }",
            "system M { print(1 +); }",
            "system M { print(1 2 3); }",
            "system M { new s; A -> B: x; }",
            "system M { if 1 < 2 { print(1); } else { print(2); } }",
            "system M { print(1); } import std.sync.*;",
            "const N = 3\nconst M = N;",
            "type T = \"com.acme.T; class X\";",
            "const N\uD83D\uDE00 = 1;",
            "\u0000");

    static List<String> mistakes() {
        return MISTAKES;
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void oneMistakeGivesOneError(String text) {
        assertThat(Programs.check(text).diagnostics()).singleElement().satisfies(problem -> {
            assertThat(problem.code()).isEqualTo(Code.SYNTAX);
            assertThat(problem.message()).doesNotContain("RULE_", "EOF", "viable", "mismatched", "cannot stand here");
        });
    }

    @Test
    void messagesReadAsReviewed() throws IOException {
        TextReport report = new TextReport(Source::uri);
        Snapshots.verify(
                "syntax.txt",
                MISTAKES.stream()
                        .flatMap(text -> Programs.check(text).diagnostics().stream())
                        .map(report::render)
                        .collect(Collectors.joining("\n")));
    }

    @Test
    void independentMistakesAreAllReported() {
        String text = """
                protocol P { roles A, B; A -> B x; B -> : y; A -> B: z(int int int); }
                protocol Q { roles A, B; A -> A: x; B -> Z: y; A -> B: z(Missing) }
                process R(c: P[A]) { c[B] ! anything; }
                """;
        assertThat(Programs.check(text).diagnostics())
                .extracting(
                        problem -> problem.span().line() + " " + problem.code().id())
                .containsExactly(
                        "1 syntax",
                        "1 syntax",
                        "1 syntax",
                        "2 self-message",
                        "2 unknown-name",
                        "2 unknown-name",
                        "2 syntax");
    }

    @Test
    void everyKeywordIsALabel() {
        String messages = Stream.of("end", "choice", "new", "int", "protocol", "true", "in", "state")
                .map(label -> "A -> B: " + label + "(" + label + ": int);")
                .collect(Collectors.joining());
        assertThat(Programs.problems("protocol P { roles A, B; " + messages + " }"))
                .isEmpty();
    }
}
