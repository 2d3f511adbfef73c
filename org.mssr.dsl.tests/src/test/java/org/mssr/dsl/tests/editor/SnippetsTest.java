package org.mssr.dsl.tests.editor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mssr.dsl.ide.internal.features.Snippets;

class SnippetsTest {
    private static List<Snippets.Snippet> at(String text) {
        return Snippets.at(text.replace("^", ""), text.indexOf('^'));
    }

    @ParameterizedTest
    @ValueSource(strings = {"^", "protocol P { roles A, B; ^ }", "local L { ^ }", "system S { par { ^ } }"})
    void eachParsesWhereItIsOffered(String text) {
        assertThat(at(text)).isNotEmpty().allSatisfy(snippet -> {
            String filled =
                    snippet.body().replaceAll("\\$\\{\\d:([^}]*)}", "$1").replace("$0", "");
            assertThat(new Editing(text.replace("^", filled)).problems())
                    .noneMatch(problem -> problem.startsWith("syntax"));
        });
    }

    @ParameterizedTest
    @ValueSource(strings = {"// ^", "const N = ^", "protocol P { roles A, ^", "process P(c) { c[A] ! ^ }"})
    void noneIsOfferedInsideAStatement(String text) {
        assertThat(at(text)).isEmpty();
    }
}
