package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.analysis.Workspace;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.reduction.Verdict;
import org.mssr.dsl.tests.support.Cli;

/** Each stage asks whether it is cancelled, which lets a test break it from inside. */
class InternalErrorTest {
    @TempDir
    private Path folder;

    private boolean hasThrown;

    private List<FileAnalysis> checkWithFaultIn(String stage, RuntimeException fault) throws IOException {
        Cli.write(folder, "a.mssr", "\nsystem First { new s; par { s[A][B] ! m; s[B][A] ? m; } }");
        Cli.write(folder, "b.mssr", "system Second { new s; s[A][B] ! m; }");
        Workspace workspace = Language.workspace();
        workspace.add(folder.toString());
        return workspace.check(Settings.standard(() -> {
            if (!hasThrown && isIn(stage)) {
                hasThrown = true;
                throw fault;
            }
        }));
    }

    private static boolean isIn(String stage) {
        return StackWalker.getInstance()
                .walk(frames -> frames.anyMatch(frame -> frame.getClassName().contains("." + stage + ".")));
    }

    @ParameterizedTest
    @CsvSource({"names, 1", "typing, 2", "exploration, 2"})
    void isLocatedAndLeavesTheOtherFilesAlone(String stage, int line) throws IOException {
        List<FileAnalysis> files = checkWithFaultIn(stage, new IllegalStateException("broken"));
        assertThat(files.get(0).diagnostics()).singleElement().satisfies(error -> {
            assertThat(error.code()).isEqualTo(Code.INTERNAL);
            assertThat(error.span().line()).isEqualTo(line);
        });
        assertThat(files.get(0).canGenerate()).isFalse();
        assertThat(files)
                .map(file -> file.systems().get(0).verdict().kind())
                .containsExactly(Verdict.Kind.UNDECIDED, Verdict.Kind.DEADLOCK);
    }

    @Test
    void cancellingIsNoInternalError() {
        assertThatThrownBy(() -> checkWithFaultIn("exploration", new CancellationException()))
                .isInstanceOf(CancellationException.class);
    }
}
