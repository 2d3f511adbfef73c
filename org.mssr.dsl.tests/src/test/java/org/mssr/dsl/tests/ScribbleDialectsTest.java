package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.dsl.tests.support.Cli;

/** What the importer makes of nuScr, Scribble-Go, Pabble and the dialects with refinements or clocks. */
class ScribbleDialectsTest {
    private static final String PLAIN = "global protocol Plain(role A, role B) { hi() from A to B; }\n";

    @TempDir
    private Path folder;

    private Cli convert(String text, String... options) throws IOException {
        Object[] command = {"import", Cli.write(folder, "In.scr", text), "--out", folder, "--force"};
        return Cli.run(Stream.concat(Stream.of(command), Stream.of(options)).toArray());
    }

    /** On one line, after it has passed the check. */
    private String written() throws IOException {
        String text = Files.readString(folder.resolve("In.mssr"));
        Cli check = Cli.run("check", folder.resolve("In.mssr"));
        assertThat(check.status()).as(text + check.out()).isZero();
        return text.replaceAll("\\s+", " ");
    }

    private static String protocol(String body) {
        return "module M; global protocol P(role A, role B) { " + body + " }";
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            Hello from A to B; 250 from B to A; x' from A to B;  | A -> B: Hello; B -> A: _250; A -> B: x_;
            add(number, boolean, u32, String) from A to B;       | add(real, bool, int, string)
            x(unit) from A to B;                                 | type unit = "java.lang.Object";
            (* a (*) b (* c /* *) // *) x() from A to B; (**)    | A -> B: x;
            /* (* */ x() from A to B; (*) (* "                   | A -> B: x;
            foreach(within) from A to B; (* nuScr *)             | A -> B: foreach(within);
            x() from A[1] to B[1,K]; y() from B[1..K] to A[1,1]; | const K = *; protocol P { roles A, B[1..K]; A -> B[1..K]: x; B[1..K] -> A: y;
            x() from A[1] to B[1,4];                             | roles A, B[1..4];
            x() from A[1,M] to B[1,N];                           | for (i in 1..M) { A[i] -> B[1..N]: x; }
            foreach B[I:1,K] { x() from A[1] to B[I,I]; }        | for (I in 1..K) { A -> B[I]: x; }
            foreach (i:0..N) { x() from A to B[i]; }             | roles A, B[0..N]; for (i in 0..N) { A -> B[i]: x; }
            foreach B[I:1,K-1], B[J:2,K] { x() from B[I] to B[J]; } | const K = 3; protocol P { roles A, B[1..K]; for (I in 1..K - 1) { B[I] -> B[I + 1]: x; }
            x() from B[5] to B[K]; y() from B[K] to B[K-5];      | const K = 6;
            choice at A[1] { x() from A[1] to B[1,K]; do P(A, B); } or { y() from A[1] to B[1,K]; } | A -> B[1..K]: x { continue P; }
            """)
    void converts(String body, String expected) throws IOException {
        Cli run = convert(protocol(body + "\n"));
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(written()).contains(expected);
    }

    @Test
    void readsTheSizesThatHeadersAndConstantsDeclare() throws IOException {
        convert("""
                const N = 2..max;
                const Few = 2;
                global protocol Fan(role Hub(n), role Leaf(n)) { ping() from Hub[1..1] to Leaf[1..n]; }
                global protocol Many(role M, role W[1..N], role V[1..Few]) { x() from M to W[1..N]; x() from M to V[2]; }
                """);
        assertThat(written())
                .contains("const n = *;", "roles Hub, Leaf[1..n];", "const N = 2..*;", "const Few = 2;", "V[1..Few]");
    }

    @Test
    void warnsWhereASizeCannotStayOpen() throws IOException {
        Cli run = convert(protocol("x() from A[1] to B[1,K]; y() from B[K] to A[1];"));
        assertThat(run.err()).contains("1:27: warning[unsupported]: MSSR cannot prove `P` for every size");
        assertThat(written()).contains("const K = 3;");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            connect A to B;                                          | connect
            x() from A to B within [0;2] using a and resetting (a);  | timed protocols
            x() from A to B within (0;2] using a and resetting ();   | timed protocols
            [@A: t<1, reset(t)][@B: u=1] x() from A to B;            | timed protocols
            x() from A to B [@A: t<1];                               | timed protocols
            x() from A[(1,1)] to B[(1,1),K];                         | several dimensions (a role family of Scribble-Go
            x() from A to B[1,K]; x() from A to B[1,N];              | several sizes
            x() from A to B[2*K];                                    | Scribble-Go
            x() from A to B[1,K]; y() from B to A;                   | without an index
            x() pipe B[1,K];                                         | Scribble-Go
            rec X { foreach B[I:1,K] { x() from A to B[I]; continue X; } } | a jump out of
            foreach B[I:1,K], A[J:1,N] { x() from A[J] to B[I]; }    | this range
            foreach B[K:1,K] { x() from A to B[K]; }                 | the name of a size
            choice at A { foreach B[I:1,K] { x() from A to B[I]; } } | starts with a loop
            crash from A to B; (*# ErrorHandlingCrashBranch #*)      | crash branches
            x(n: int{n > 0}) from A to B;                            | --drop-refinements
            """)
    void refusesOneProtocolByNameAndImportsTheRest(String body, String reason) throws IOException {
        Cli run = convert(protocol(body) + PLAIN);
        assertThat(run.status()).isOne();
        assertThat(run.err()).containsOnlyOnce("error[").contains("error[unsupported]", reason);
        assertThat(run.out()).contains("without P.");
        assertThat(written()).contains("protocol Plain {").doesNotContain("protocol P {");
    }

    @Test
    void refusesWhatDelegatesARefusedProtocol() throws IOException {
        Cli run = convert(protocol("x(Q@A) from A to B;") + PLAIN + """
                global protocol Q(role A, role B) { x(R@A) from A to B; }
                explicit global protocol R(role A, role B) { connect A to B; }
                """);
        assertThat(run.err()).contains("`P` delegates `Q`", "`Q` delegates `R`");
        assertThat(written()).containsOnlyOnce("roles");
    }

    @Test
    void writesNothingBesideARealError() throws IOException {
        assertThat(convert(protocol("x() from A to Z;") + PLAIN).status()).isOne();
        assertThat(folder.resolve("In.mssr")).doesNotExist();
    }

    @Test
    void dropsRefinementsWithAWarningAtEach() throws IOException {
        Cli run = convert("""
                global protocol P(role A, role B) (t: int) @"(0)" {
                  rec X [n<A>: int = 0] {
                    x(v: int{v > n}, w: int{w <> 0}) from A to B; @'v // 2
                       > 0'
                    choice at B { y() from B to A; continue X [n + 1]; } or { z() from B to A; do P(A, B); @"(t + 1)" }
                  }
                }
                """, "--drop-refinements");
        assertThat(run.status()).as(run.err()).isZero();
        assertThat(run.err().lines().filter(line -> line.contains("warning[unsupported]")))
                .hasSize(8);
        assertThat(written()).contains("A -> B: x(v: int, w: int);");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "import Other as M; global protocol P(role A, role B) { x() from A to B; do M.P(A, B); }",
                "from Other import P as Q; global protocol Q(role A, role B) { x() from A to B; do Q(A, B); }",
                "import Other as X; import Third as X; global protocol Q(role A, role B) { do X.P(A, B); }"
            })
    void refusesANameWithTwoMeanings(String text) throws IOException {
        Cli.write(folder, "Other.scr", protocol("y() from A to B;").replace("M;", "Other;"));
        Cli.write(folder, "Third.scr", protocol("z() from A to B;").replace("M;", "Third;"));
        Cli run = convert("module a.M; " + text);
        assertThat(run.status()).isOne();
        assertThat(run.err()).contains("error[duplicate-name]", "this could mean either");
    }

    @ParameterizedTest
    @CsvSource({"'', has no protocol", "'(* a *) // b', has no protocol", "'(* (* *)', never ends", "'/*/', never ends"
    })
    void refusesAFileWithNothingInIt(String text, String message) throws IOException {
        Cli run = convert(text);
        assertThat(run.status()).isOne();
        assertThat(run.err()).contains("error[syntax]", message);
        assertThat(folder.resolve("In.mssr")).doesNotExist();
    }

    @Test
    void aBufferCanLetAMessageOvertake() throws IOException {
        String race = """
                global protocol P(role A, role B, role C) {
                  choice at A { l() from A to B; first() from A to C; go() from A to B; m() from B to C; x() from C to A; }
                  or { r() from A to B; m() from B to C; y() from C to A; }
                }
                """;
        convert(race);
        assertThat(written()).contains("protocol P");
        convert(race, "--buffer", "1");
        assertThat(Cli.run("check", folder.resolve("In.mssr")).out()).contains("error[overtaking]");
    }

    @Test
    void keepsSendsBufferedOnRequest() throws IOException {
        assertThat(convert(PLAIN, "--buffer", "16").status()).isZero();
        assertThat(written()).contains("roles A, B; buffer 16;");
        assertThat(convert(PLAIN, "--buffer", "0").status()).isEqualTo(2);
    }
}
