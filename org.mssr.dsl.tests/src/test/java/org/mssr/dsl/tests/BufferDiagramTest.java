package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.mssr.dsl.ide.internal.diagram.Diagram;
import org.mssr.dsl.ide.internal.diagram.Diagrams;
import org.mssr.dsl.internal.analysis.Analyser;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.tests.support.Programs;

class BufferDiagramTest {
    private static Map<String, String> mermaidOf(String program) {
        MssrResource file = Programs.parse(program);
        return Diagrams.of(
                        file,
                        Language.injector().getInstance(Analyser.class).analyse(file, Settings.standard(() -> {})))
                .stream()
                .collect(Collectors.toMap(Diagram::name, Diagram::mermaid));
    }

    @Test
    void aQueuedMessageIsTakenInAStepOfItsOwnOrNotAtAll() {
        Map<String, String> diagrams = mermaidOf("""
                protocol Notes<K, type Item = int> { roles From, To; buffer K + 1; From -> To: one; From -> To: two; }
                system Main {
                  new a: Notes<1>;
                  new t;
                  par {
                    { a[From][To] ! one; a[From][To] ! two; }
                    { a[To][From] ? one; t[A][B] ? never; a[To][From] ? two; }
                  }
                }
                """);
        assertThat(diagrams.get("Notes")).contains("buffer K + 1");
        assertThat(diagrams.get("Main-deadlock"))
                .containsSubsequence("one (queued)", "p0->>p0: takes one from a[From]", "waits for never")
                .contains("two (queued, not taken)");
    }

    @Test
    void aSelectWaitsOnEachOfItsEndpointsAndATimeoutIsANote() {
        assertThat(mermaidOf("""
                        system Main {
                          new s;
                          new t;
                          select { s[A][B] ? early; timeout; }
                          select { s[A][B] ? left; t[C][D] ! right; }
                        }
                        """).get("Main-deadlock"))
                .containsSubsequence("times out", "waits to send right", "waits for left");
    }
}
