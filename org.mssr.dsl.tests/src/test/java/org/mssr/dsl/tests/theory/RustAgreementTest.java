package org.mssr.dsl.tests.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.dsl.tests.support.Programs;

/** The library against the real thing. {@code -Dmssr.rustPrograms=N} tries more. */
class RustAgreementTest {
    private static final int PROGRAMS = Integer.getInteger("mssr.rustPrograms", 50);

    @Test
    @Timeout(value = 15, unit = TimeUnit.MINUTES)
    void noProgramThatIsCalledFreeHangsInRust(@TempDir Path folder) throws IOException, InterruptedException {
        assumeTrue(hasRustc(folder), "rustc is not installed");
        Random random = new Random(Long.parseLong(Seeds.FIXED));
        List<RandomRust.Code> free = new ArrayList<>();
        List<RandomRust.Code> stuck = new ArrayList<>();
        for (int count = 0; count < PROGRAMS; count++) {
            RandomRust.Code program = RandomRust.any(random);
            String verdict = Programs.verdict(program.mssr());
            assertThat(verdict).as(program.mssr()).doesNotStartWith("ill-typed");
            if (!verdict.startsWith("undecided")) {
                (verdict.startsWith("deadlock-free") ? free : stuck).add(program);
            }
        }
        Files.writeString(
                folder.resolve("main.rs"),
                Files.readString(Path.of("src/test/resources/rust/harness.rs"))
                        + table("FREE", free)
                        + table("STUCK", stuck));
        run(folder, "rustc", "--edition", "2021", "main.rs", "-o", "main.exe");
        List<String> hung = run(folder, folder.resolve("main.exe").toString());
        assertThat(hung.stream()
                        .filter(line -> line.startsWith("free "))
                        .map(line -> free.get(Integer.parseInt(line.substring(5)))))
                .isEmpty();
        assertThat(free).hasSizeGreaterThan(PROGRAMS / 4);
        // This shows that a hang would be seen, and that the model is not just a pessimist.
        assertThat(hung).isNotEmpty().hasSizeGreaterThan(stuck.size() / 2);
        System.out.printf(
                "%d are called free, and none hangs. Of %d that are called stuck, %d hang.%n",
                free.size(), stuck.size(), hung.size());
    }

    private static String table(String name, List<RandomRust.Code> programs) {
        return programs.stream()
                .map(program -> "|| { " + program.rust() + " },\n")
                .collect(Collectors.joining("", "static " + name + ": &[fn()] = &[\n", "];\n"));
    }

    private static boolean hasRustc(Path folder) throws InterruptedException {
        try {
            return new ProcessBuilder("rustc", "--version")
                            .directory(folder.toFile())
                            .start()
                            .waitFor()
                    == 0;
        } catch (IOException missing) {
            return false;
        }
    }

    private static List<String> run(Path folder, String... command) throws IOException, InterruptedException {
        Path output = folder.resolve("output.txt");
        Process process = new ProcessBuilder(command)
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(output.toFile())
                .start();
        try {
            assertThat(process.waitFor(5, TimeUnit.MINUTES))
                    .as("%s ends", command[0])
                    .isTrue();
            assertThat(process.exitValue()).as(Files.readString(output)).isZero();
            return Files.readAllLines(output);
        } finally {
            process.destroyForcibly();
        }
    }
}
