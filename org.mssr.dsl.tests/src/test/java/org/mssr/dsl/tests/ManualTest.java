package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mssr.dsl.internal.diagnostics.Code;
import org.mssr.dsl.internal.diagnostics.Limit;
import org.mssr.dsl.internal.diagnostics.Words;
import org.mssr.dsl.tests.support.Programs;

class ManualTest {
    private static List<Path> pages() throws IOException {
        try (Stream<Path> docs = Files.list(Path.of("../docs"))) {
            return Stream.concat(
                            Stream.of(Path.of("../README.md")),
                            docs.filter(file -> file.toString().endsWith(".md")))
                    .toList();
        }
    }

    private static List<String> found(String pattern, Path page) throws IOException {
        return Pattern.compile(pattern)
                .matcher(Files.readString(page))
                .results()
                .map(match -> match.group(1))
                .toList();
    }

    @Test
    void eachProgramChecks() throws IOException {
        int programs = 0;
        for (Path page : pages()) {
            for (String program : found("(?s)```mssr\n(.*?)```", page)) {
                assertThat(Programs.problems(program)).as(program).isEmpty();
                programs++;
            }
        }
        assertThat(programs).isGreaterThan(3);
    }

    @Test
    void eachLinkLeadsToAFile() throws IOException {
        for (Path page : pages()) {
            assertThat(found("]\\(([\\w./-]+)[#)]", page))
                    .allSatisfy(link -> assertThat(page.resolveSibling(link)).exists());
        }
    }

    @Test
    void eachCodeAndLimitIsListed() throws IOException {
        String page = Files.readString(Path.of("../docs/command-line.md"));
        assertThat(Code.values()).allSatisfy(code -> assertThat(page).contains("`" + code.id() + "`"));
        assertThat(Limit.values())
                .allSatisfy(limit -> assertThat(page)
                        .contains("`" + Words.id(limit) + "` | " + Words.number(limit.configured()) + " |"));
    }
}
