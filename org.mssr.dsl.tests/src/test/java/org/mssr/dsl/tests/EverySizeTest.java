package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.JavaCode;
import org.mssr.dsl.tests.support.Programs;

class EverySizeTest {
    private static final Path ANY_SIZE = Cli.CASES.resolve("any-size");

    private static final String PARTS = """
            import std.sync.*;
            const N = *;
            protocol Turns { roles Hub, M[1..N]; Hub -> M[1..N]: go; for (i in 1..N) { M[i] -> Hub: done; } }
            process Member(c) { c[Hub] ? go; c[Hub] ! done; }
            service Slots<Free, Held>(c) {
              exists {
                if (Free > 0) { for (i in (1..N) - Held) { c[M[i]] ? take { Slots<Free - 1, Held + {i}>(c); } } }
                for (i in Held) { c[M[i]] ? give { Slots<Free + 1, Held - {i}>(c); } }
              }
            }
            service Count<Seen>(c) {
              if (Seen < 7) { exists { for (i in 1..N) { c[M[i]] ? m { Count<Seen + 1>(c); } } } }
            }
            service Reply(c) { exists { for (i in 1..N) { c[M[i]] ? ask(r) { r[Asker] ! answer; } } } Reply(c); }
            """;

    /** The verdict, and the sizes that it is for. */
    private static String answer(String text) {
        Verdict verdict = Programs.check(text).systems().get(0).verdict();
        return Words.id(verdict.kind()) + " " + (verdict.forEvery().isEmpty() ? verdict.sizes() : verdict.forEvery());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            new s: Turns; par { { for (i in 1..N) { s[Hub][M[i]] ! go; } for (i in 1..N) { s[Hub][M[i]] ? done; } } for (i in 1..N) { Member(s[M[i]]); } } | deadlock-free [N]
            new s: Turns; par { { s[Hub][M[1..N]] ! go; s[Hub][M[1..N]] ? done; } for (i in 1..N) { Member(s[M[i]]); } } | ill-typed {N=2}
            new s; par { Slots<3, {}>(s[Hub]); for (i in 1..N) { rec X { s[M[i]][Hub] ! take; s[M[i]][Hub] ! give; continue X; } } } | deadlock-free [N]
            new s; par { Slots<5, {}>(s[Hub]); for (i in 1..N) { s[M[i]][Hub] ! take; } }                       | deadlock {N=6}
            new s; par { Count<0>(s[Hub]); for (i in 1..N) { s[M[i]][Hub] ! m; } }                              | deadlock {N=8}
            new s; par { Count<0>(s[Hub]); for (i in 1..N) { s[M[i]][Hub] ! m; } rec X { s[A][B] ! x; continue X; } rec Y { s[B][A] ? x; continue Y; } } | starvation {N=8}
            new s; par { Reply(s[Hub]); for (i in 1..N) { { new r; s[M[i]][Hub] ! ask(r[Replier]); r[Asker][Replier] ? answer; } } } | deadlock-free [N]
            new m: Mutex<N>; par { MutexServer<N>(m[Server], 0); { for (i in 1..N) { Lock(m[User[i]]); Unlock(m[User[i]]); } } } | deadlock-free [N]
            new m: Mutex<N>; par { MutexServer<N>(m[Server], 0); for (i in 1..N) { { Lock(m[User[i]]); if (i != 9) { Unlock(m[User[i]]); } } } } | deadlock {N=9}
            new s; par { for (i in 1..N) { if (i == 900) { s[M[i]][Hub] ! m; } } }                              | undecided {}
            new s; par { for (i in 1..N) { { let k = i; if (k == 900) { s[M[i]][Hub] ! m; } } } }               | undecided {}
            new c: Channel<N, 5>; par { ChannelServer<N, 5>(c[Server]); PrintAll(c[Rx]); for (i in 1..N) { { Send(c[Tx[i]], i); Drop(c[Tx[i]]); } } } | undecided {N=6}
            new c: SyncChannel<N, 2>; par { SyncChannelServer<N, 2>(c[Server]); PrintAll(c[Rx]); for (i in 1..N) { { Send(c[Tx[i]], i); Drop(c[Tx[i]]); } } } | deadlock-free [N]
            """)
    void decides(String system, String expected) {
        assertThat(answer(PARTS + "system Main { " + system + " }")).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            new m: Mutex<17>; par { MutexServer<17>(m[Server], 0); for (i in 1..17) { { Lock(m[User[i]]); Unlock(m[User[i]]); } } } | deadlock-free
            new m: Mutex<17>; par { MutexServer<17>(m[Server], 0); for (i in 1..17) { Lock(m[User[i]]); } }     | deadlock
            new c: Channel<9, 9>; par { ChannelServer<9, 9>(c[Server]); PrintAll(c[Rx]); for (i in 1..9) { { Send(c[Tx[i]], i); Drop(c[Tx[i]]); } } } | deadlock-free
            new l: ReaderFirstRwLock<100>; par { ReaderFirstServer<100>(l[Server], 0); for (i in 1..100) { { either { Read(l[User[i]]); } or { Write(l[User[i]]); } Unlock(l[User[i]]); } } } | deadlock-free
            """)
    void countsLargeFixedSizes(String system, String expected) {
        assertThat(answer("import std.sync.*; system Main { " + system + " }")).isEqualTo(expected + " {}");
    }

    @Test
    void aLimitListsTheSizesThatWereTried() {
        FileAnalysis file = Programs.check(
                "const N = 2..*; protocol Ring { roles R[1..N]; for (i in 1..N) { R[i] -> R[i % N + 1]: token; } }");
        assertThat(file.canGenerate()).isFalse();
        assertThat(file.diagnostics()).singleElement().satisfies(limit -> {
            assertThat(limit.code()).isEqualTo(Code.LIMIT);
            assertThat(limit.message()).contains("N = 2 to 42");
            assertThat(limit.related().get(0).span().text()).isEqualTo("i % N");
        });
    }

    @Test
    void generatesForALargeFixedSizeAndSaysWhereItCannot(@TempDir Path folder) throws IOException {
        String gather = Files.readString(Cli.CASES.resolve("families/gather.mssr")) + "protocol Big = Gather<200>;";
        assertThat(new JavaCode(folder.resolve("big"), gather).compile()).isEmpty();
        assertThat(folder.resolve("big/java/big/BigSession.java")).exists();
        Path local = Cli.write(folder, "local.mssr", "const N = *; local Rest { M[1..N] ! bye; }");
        Cli refused = Cli.run("generate", local, "--out", folder.resolve("out"));
        assertThat(refused.status()).isEqualTo(3);
        assertThat(refused.err()).contains("`Rest` gets no Java");
    }

    @Test
    void jsonHasTheSizes() {
        JsonObject wrong = Cli.run("check", "--format", "json", ANY_SIZE.resolve("connections-large.mssr"))
                .json();
        JsonObject error = wrong.getAsJsonArray("diagnostics").get(0).getAsJsonObject();
        assertThat(error.get("sizes")).hasToString("{\"N\":25}");
        assertThat(error.getAsJsonArray("trace")).hasSize(25);
        assertThat(wrong.getAsJsonArray("systems").get(0).getAsJsonObject().get("sizes"))
                .hasToString("{\"N\":25}");
        JsonObject right = Cli.run("check", "--format", "json", ANY_SIZE.resolve("lock.mssr"))
                .json();
        assertThat(right.getAsJsonArray("systems").get(0).getAsJsonObject().get("forEvery"))
                .hasToString("[\"N\"]");
    }

    @Test
    void runTakesASizeOrSaysWhichItUses(@TempDir Path folder) throws IOException {
        String gather =
                Files.readString(Cli.CASES.resolve("families/gather.mssr")).replace("N = 4", "N = *");
        Path file = Cli.write(folder, "gather.mssr", gather);
        assertThat(Cli.run("run", file, "--size", "N=200")).isEqualTo(new Cli(0, "20100\n", ""));
        assertThat(Cli.run("run", file)).isEqualTo(new Cli(0, "6\n", "mssr: using N = 3; choose with --size N=...\n"));
    }

    @Test
    void aReceiveFromASetGivesAQueueInTheOrderOfTheIndices() {
        String program =
                "system M { new s; par { { s[H][W[{2, 5, 7}]] ? m(x); print(x); } for (i in {2, 5, 7}) { s[W[i]][H] ! m(10 * i); } } }";
        IntStream.range(0, 10)
                .forEach(seed -> assertThat(Programs.run(program, seed)).containsExactly("[20, 50, 70]"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            M=3   | no open size is named `M`
            N     | takes a name and a number
            N=two | takes a name and a number
            N=1   | N is at least 2
            """)
    void aWrongSizeIsWrongUsage(String size, String message) {
        Cli result = Cli.run("project", ANY_SIZE.resolve("at-least-two.mssr"), "--size", size);
        assertThat(result.status()).isEqualTo(2);
        assertThat(result.err()).contains(message);
    }

    @Test
    void projectShowsOneTypicalMemberUnlessItIsGivenASize() {
        Path file = ANY_SIZE.resolve("server.mssr");
        assertThat(Cli.run("project", file).out())
                .contains("Shown for N = 2", "The role Client[1]")
                .doesNotContain("The role Client[2]");
        assertThat(Cli.run("project", file, "--size", "N=3").out())
                .contains("The role Client[3]")
                .doesNotContain("Shown for");
    }
}
