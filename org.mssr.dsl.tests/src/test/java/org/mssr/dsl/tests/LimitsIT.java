package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.mssr.dsl.internal.analysis.SourceFiles;
import org.mssr.dsl.tests.support.Cli;

/** Runs the real command in a small heap. How long it takes is a matter for the benchmarks. */
@DisabledOnOs(OS.WINDOWS)
@Timeout(120)
class LimitsIT {
    @TempDir
    Path folder;

    static Stream<Arguments> inputs() throws IOException {
        List<Arguments> inputs = new ArrayList<>(List.of(
                Arguments.of("nesting", "system Main " + "{".repeat(100_000) + "}".repeat(100_000)),
                Arguments.of("nesting", "const X = " + "(".repeat(100_000) + "1" + ")".repeat(100_000) + ";"),
                Arguments.of("file-size", " ".repeat(20_000_000))));
        for (Path file : SourceFiles.under(Path.of("src/test/resources/limits"))) {
            inputs.add(Arguments.of(Files.readAllLines(file).get(0).replace("// limit: ", ""), Files.readString(file)));
        }
        return inputs.stream();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("inputs")
    void theAnswerNamesTheLimitAndHowToRaiseIt(String limit, String program) throws Exception {
        Process process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx512m",
                        "-XX:+UseSerialGC",
                        "-jar",
                        "../org.mssr.cli/target/mssr.jar",
                        "check",
                        Cli.write(folder, "a.mssr", program).toString())
                .redirectErrorStream(true)
                .start();
        String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
        assertThat(output).contains("[limit]", "`" + limit + "` limit", "-Dmssr.limit." + limit + "=N");
        assertThat(process.waitFor()).isEqualTo(3);
    }
}
