package org.mssr.dsl.tests.editor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.SourceFiles;
import org.mssr.dsl.internal.protocol.RoleId;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.internal.typing.ProcessText;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.Programs;

class QuickFixTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            process P(c: Shop[Seller]) { ^c[Distributor] ? deliver { c[Distributor] ! restock(""); } }            | Add the missing
            process P(c: Shop[Seller]) { ^exists { c[Distributor] ? deliver { c[Distributor] ! restock(""); } } } | Add the missing
            protocol J { roles A, B; choice { A -> B: x; A -> B: y; } B -> A: z; } process P(c: J[B]) { ^c[A] ? x; c[A] ! z; } | Add the missing
            process P(c: Shop[^Byuer]) { }                                                                        | Change to 'Buyer'
            process P(c: Decide) { c[Seller] ! ^qiut; }                                                           | Change to 'quit'
            protocol P { roles A, B, S; choice { A -> S: x; ^B -> S: y; } }                                       | Change to 'exists'
            const N = 1^ const M = 2;                                                                             | Insert ';'
            """)
    void leavesNoProblem(String text, String title) {
        Editing editing = Editing.withShop(text);
        assertThat(editing.problems()).hasSize(1);
        editing.applyFix(title);
        assertThat(editing.problems()).as(editing.project.text(Editing.FILE)).isEmpty();
    }

    @Test
    void offersAProcessForARoleThatNobodyPlays() {
        Editing editing = Editing.withShop("system M { ^new s: Shop; }");
        editing.applyFix("Write a process for Seller");
        assertThat(editing.project.text(Editing.FILE))
                .contains("process PlaySeller(c: Shop[Seller])", "c[Buyer] ! price(0);");
    }

    static Stream<String> protocols() throws IOException {
        List<String> texts = new ArrayList<>(List.of("""
                type Order = "java.util.Date";
                protocol Job { roles Boss, Worker; rec X { Boss -> Worker: task(Order, bool, real); continue X; } }
                protocol Feed { roles A, B; rec X { A -> B: job(end: Job[Boss], c: Job[Worker], <Job>); B -> A: thanks; continue X; } }
                """));
        for (Path file : SourceFiles.under(Cli.CASES)) {
            // These skeletons name each member. OpenSizesTest has those for an open size.
            texts.add(Files.readString(file).replaceAll("= (2\\.\\.)?\\*;", "= 2;"));
        }
        return texts.stream().filter(text -> !text.startsWith("// expect") || text.startsWith("// expect: ok"));
    }

    @ParameterizedTest
    @MethodSource("protocols")
    void everySkeletonTypeChecks(String text) {
        FileAnalysis file = Programs.typeCheck(text);
        for (TypeName protocol : file.protocols()) {
            for (RoleId role : protocol.projection().orElseThrow().views().keySet()) {
                String skeleton = ProcessText.skeleton(protocol, role, Set.of());
                assertThat(Programs.typeCheck(text + skeleton).diagnostics())
                        .as(skeleton)
                        .hasSameSizeAs(file.diagnostics());
            }
        }
    }
}
