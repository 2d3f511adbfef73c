package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.analysis.Workspace;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Diagnostic;
import org.mssr.dsl.internal.output.Endpoints;
import org.mssr.dsl.tests.support.Cli;

/** Runs of the generator that leave some protocols as they were. */
class PartialGenerationTest {
    private static final String PROGRAM = """
            package p;
            const N = 3;
            protocol Ring { roles W[1..N]; for (i in 1..N - 1) { W[i] -> W[i + 1]: token; } }
            protocol Near { roles A, B; A -> B: take(Ring[W[1]]); }
            protocol Fine { roles A, B; A -> B: hello; }
            """;

    private final List<Diagnostic> problems = new ArrayList<>();

    @TempDir
    private Path folder;

    private Cli generate(String program) throws IOException {
        return Cli.run("generate", Cli.write(folder, "in.mssr", program), "--out", folder);
    }

    @Test
    void aLimitHoldsBackOnlyItsProtocolWhichKeepsItsJava() throws IOException {
        assertThat(generate(PROGRAM).status()).isZero();
        String ring = Files.readString(folder.resolve("p/ring/RingSession.java"));
        String near = Files.readString(folder.resolve("p/near/NearSession.java"));
        for (String size : List.of("100000", "*")) {
            Cli run = generate(PROGRAM.replace("= 3", "= " + size)
                    .replace("A, B; A -> B: hello", "A, C; A -> C: hello")
                    .replace("take", "give"));
            assertThat(run.status()).as(run.err()).isEqualTo(3);
            assertThat(folder.resolve("p/fine/C.java")).exists();
            assertThat(folder.resolve("p/fine/B.java")).doesNotExist();
            assertThat(folder.resolve("p/ring/RingSession.java")).hasContent(ring);
            assertThat(folder.resolve("p/near/NearSession.java")).hasContent(near);
        }
        assertThat(generate("package p;").status()).isZero();
        assertThat(folder.resolve("p")).doesNotExist();
    }

    @Test
    void aRememberedFileStillClashesWithAChangedOne() {
        Workspace workspace = Language.workspace();
        Endpoints endpoints = new Endpoints();
        assertThat(generate(workspace, endpoints, "Other")).isPresent();
        assertThat(generate(workspace, endpoints, "FINE")).isEmpty();
        assertThat(problems).map(Diagnostic::code).containsExactly(Code.DUPLICATE_NAME);
    }

    private Optional<Map<Path, Map<String, String>>> generate(Workspace workspace, Endpoints endpoints, String name) {
        workspace.restart();
        workspace.add(folder.resolve("a.mssr"), "package p; protocol Fine { roles A, B; A -> B: x; }");
        workspace.add(folder.resolve("b.mssr"), "package p; protocol " + name + " { roles A, B; A -> B: y; }");
        return endpoints.ofWhatIsChecked(workspace.check(Settings.typesOnly(() -> {})), problems::add);
    }
}
