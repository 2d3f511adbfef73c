package org.mssr.dsl.tests.editor;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.ide.internal.features.Formatter;
import org.mssr.dsl.ide.internal.features.Highlighting;
import org.mssr.dsl.ide.internal.features.Rename;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.Programs;

class UnreliableRolesTest {
    private static final String WATCH = """
            protocol P { roles A, unreliable U, unreliable V; exists { U -> A: m; V -> A: gone; } }
            process Watch(c: P[A]) { exists { c[U] ? m; c[V] ? gone; } }
            """;

    private static Editing at(String marked) {
        return new Editing(WATCH.replace(marked.replace("^", ""), marked));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            protocol P { roles A, ^ }                                             | unreliable
            protocol P { roles unr^ }                                             | unreliable
            protocol P { roles unreliable ^ }                                     |
            protocol P { roles A, unreliable U; unr^ }                            |
            protocol P { roles A, unreliable U[1..2]; choice { U[1] -> A: ^ } }   | gone
            protocol P { roles A, unreliable U; A -> U: ^ }                       |
            protocol P { roles A, unreliable U; U -> A: m(x: g^ }                 |
            protocol P { roles A, unreliable U; choice { U -> A: m; U -> A: gone; } } process W(c: P[A]) { c[U] ? ^ } | m gone
            protocol P { roles A, unreliable U; choice { U -> A: m; U -> A: gone; } } process W(c: P[U]) { c[A] ! ^ } | m
            """)
    void proposes(String text, String expected) {
        assertThat(new Editing(text).proposals())
                .isEqualTo(expected == null ? List.of() : List.of(expected.split(" ")));
    }

    @Test
    void hoversSayWhatTheWordsMean() {
        assertThat(at("c[^U]").hover()).contains("local P_U", "may vanish");
        assertThat(at("? ^gone").hover()).contains("V -> A: gone", "Nobody sends this");
    }

    @Test
    void aRoleIsRenamedEvenToUnreliable() {
        Editing editing = at("c[^U]");
        editing.rename("unreliable");
        assertThat(editing.problems()).isEmpty();
        assertThat(editing.project.text(Editing.FILE)).isEqualTo(WATCH.replace("U", "unreliable"));
    }

    @ParameterizedTest
    @CsvSource({"? ^gone, left", "? ^m, gone"})
    void noRenameTurnsGoneIntoAMessageOrBack(String marked, String newName) {
        assertThatThrownBy(() -> at(marked).rename(newName))
                .isInstanceOf(Rename.Refusal.class)
                .hasMessageContaining("unreliable");
    }

    @Test
    void unreliableIsAKeywordOnlyBeforeARole() {
        String text = "protocol P { roles unreliable U, unreliable; U -> unreliable: unreliable(unreliable: int); }";
        assertThat(Highlighting.of(text).stream().map(run -> run.style().name().substring(0, 1)))
                .containsExactly("K K K R R R R L K".split(" "));
    }

    @Test
    void theFormatterKeepsTheWordsApart() {
        assertThat(Formatter.format(Programs.parse("protocol P{roles unreliable   U [1..2],unreliable [1..2];}")))
                .contains("protocol P { roles unreliable U[1..2], unreliable[1..2]; }\n");
    }

    @Test
    void aDiagramMarksTheRoleAndItsGone(@TempDir Path folder) throws IOException {
        assertThat(Cli.run("diagram", "--out", folder, Cli.CASES.resolve("failures/commit.mssr"))
                        .status())
                .isZero();
        assertThat(folder.resolve("Commit.mmd")).content().contains("as unreliable Store[i]", "p1--xp0: gone");
        assertThat(folder.resolve("Commit-Coordinator.mmd")).content().contains("gone");
        assertThat(folder.resolve("Commit-Store.mmd")).content().doesNotContain("gone");
    }

    @Test
    void theEditorOffersTheGoneBranch() {
        Editing editing = new Editing("protocol P { roles A, unreliable U; U -> A: ^m; }");
        editing.applyFix("Add a 'gone' branch");
        assertThat(editing.problems()).isEmpty();
    }
}
