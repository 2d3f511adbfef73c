package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.HashMultiset;
import com.google.common.collect.Multiset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.dsl.internal.analysis.SourceFiles;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.Mutations;

@Timeout(value = 1, unit = TimeUnit.HOURS)
class MutationTest {
    @TempDir
    Path folder;

    private static int answer(String input, Object... command) {
        Cli result = Cli.run(command);
        String said = result.out() + result.err();
        assertThat(said).as(command[0] + "\n" + input).doesNotContain("internal error", "Exception", "more memory");
        if (result.status() == 1) {
            assertThat(said).as(command[0] + "\n" + input).containsPattern(":\\d+:\\d+: error\\[");
        }
        return result.status();
    }

    @Test
    void everyCommandAnswersMangledPrograms() throws IOException {
        Random random = new Random(2);
        Multiset<Integer> statuses = HashMultiset.create();
        for (Path original : SourceFiles.under(Cli.CASES)) {
            for (int round = 0; round < Mutations.ROUNDS; round++) {
                String text = Mutations.of(Files.readString(original), random);
                Path file = Cli.write(folder, "in/a.mssr", text);
                statuses.add(answer(text, "check", file, "--max-states", 5000));
                answer(text, "project", file);
                answer(text, "order", file, "--max-states", 5000);
                answer(text, "run", file, "--max-steps", 300);
                answer(text, "generate", file, "--max-states", 5000, "--out", folder.resolve("java"));
                answer(text, "diagram", file, "--max-states", 5000, "--out", folder.resolve("pictures"));
                answer(text, "format", file);
            }
        }
        assertThat(statuses.count(0)).isPositive();
        assertThat(statuses.count(1)).isGreaterThan(200);
    }

    @Test
    void importAnswersMangledScribble() throws IOException {
        Random random = new Random(3);
        Path samples = Path.of("src/test/resources/scribble");
        Cli.write(folder, "lib/Common.scr", Files.readString(samples.resolve("lib/Common.scr")));
        int converted = 0;
        for (int round = 0; round < 100 * Mutations.ROUNDS; round++) {
            String text = Mutations.of(
                    Files.readString(samples.resolve(round % 3 == 0 ? "NuScr.scr" : "Features.scr")), random);
            if (answer(text, "import", Cli.write(folder, "In.scr", text), "--out", folder, "--force") == 0) {
                converted++;
                assertThat(Cli.run("check", "--format", "json", folder.resolve("In.mssr"))
                                .each("code"))
                        .as(text)
                        .doesNotContain("syntax", "unknown-name");
            }
        }
        assertThat(converted).isGreaterThan(10);
    }
}
