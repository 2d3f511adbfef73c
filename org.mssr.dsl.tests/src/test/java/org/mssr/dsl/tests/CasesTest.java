package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.eclipse.xtext.util.CancelIndicator;
import org.eclipse.xtext.validation.CheckMode;
import org.eclipse.xtext.validation.IResourceValidator;
import org.eclipse.xtext.validation.Issue;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.analysis.SourceFiles;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.Programs;
import org.mssr.dsl.tests.support.Snapshots;

class CasesTest {
    /** These make their mistake in two places. */
    private static final Set<String> TWICE =
            Set.of("sorts-in-receive.mssr", "swapped-args.mssr", "spin-through-par.mssr");

    static List<Path> cases() throws IOException {
        List<Path> all = new ArrayList<>(SourceFiles.under(Cli.CASES));
        all.addAll(SourceFiles.under(Path.of("../examples/rust")));
        all.addAll(SourceFiles.under(Path.of("../benchmarks/workloads")));
        return all;
    }

    @ParameterizedTest
    @MethodSource("cases")
    void getsItsVerdictWithOneError(Path file) throws IOException {
        String expected = Files.readAllLines(file).get(0).replace("// expect: ", "");
        Cli result = Cli.run("check", "--format", "json", file);
        List<String> errors = IntStream.range(0, result.each("code").size())
                .filter(i -> result.each("severity").get(i).equals("error"))
                .mapToObj(result.each("code")::get)
                .toList();
        int count =
                expected.equals("ok") ? 0 : TWICE.contains(file.getFileName().toString()) ? 2 : 1;
        assertThat(errors).hasSize(count).isSubsetOf(expected.split(" or "));
        assertThat(result.status()).isEqualTo(Math.min(count, 1));
    }

    @ParameterizedTest
    @MethodSource("cases")
    void xtextValidationSaysTheSame(Path file) throws IOException {
        String text = Files.readString(file);
        List<Issue> issues = Language.injector()
                .getInstance(IResourceValidator.class)
                .validate(Programs.parse(text), CheckMode.ALL, CancelIndicator.NullImpl);
        assertThat(issues.stream()
                        .map(issue -> issue.getCode() + "@"
                                + text.substring(issue.getOffset(), issue.getOffset() + issue.getLength())))
                .containsExactlyElementsOf(Programs.problems(text));
    }

    @Test
    void messagesReadAsReviewed() throws IOException {
        Snapshots.verify("cases.txt", Cli.run("check", Cli.CASES).out().replace(Cli.CASES + "/", ""));
    }
}
