package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.protocol.TypeName;
import org.mssr.dsl.tests.support.Programs;

class BuffersTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        protocol P { roles A, B; buffer 0; A -> B: m; }                                      | evaluation@0
        protocol P { roles A, B; buffer -1; A -> B: m; }                                     | evaluation@-1
        protocol P { roles A, B; buffer 1000 * 1000 + 1; A -> B: m; }                        | evaluation@1000 * 1000 + 1
        protocol P { roles A, B; buffer 1.5; A -> B: m; }                                    | payload-type@1.5
        const N = *; protocol P { roles A, B[1..N]; buffer 2 * N; A -> B[1..N]: m; }         | evaluation@N
        const N = *; protocol P<K> { roles A, B; buffer K; A -> B: m; } protocol Q = P<N>;   | evaluation@N
        """)
    void aCapacityIsAFixedPositiveNumber(String text, String problem) {
        assertThat(Programs.problems(text)).containsExactly(problem);
    }

    @Test
    void anInstanceHasTheCapacityOfItsTemplate() {
        FileAnalysis file = Programs.check("""
        protocol P<K> { roles buffer[1..2], B; buffer K + 1; buffer[1] -> B: m; }
        protocol Q = P<3>;
        protocol R { roles buffer[1..2], B; buffer[1] -> B: m; }
        """);
        assertThat(file.types()).map(TypeName::buffer).containsExactly(4, 0);
        assertThat(file.types().get(0).bufferSpan().orElseThrow().text()).isEqualTo("buffer K + 1;");
    }
}
