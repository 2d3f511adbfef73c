package org.mssr.dsl.tests.editor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.dsl.ide.internal.features.Formatter;
import org.mssr.dsl.internal.analysis.SourceFiles;
import org.mssr.dsl.internal.syntax.Scanner;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.Programs;

class FormatterTest {
    private static String format(String text) {
        return Formatter.format(Programs.parse(text)).orElseThrow();
    }

    private static List<String> tokens(String text) {
        return Scanner.scan(text).stream()
                .map(piece -> piece.text().replaceAll("\\s+", " ").strip())
                .toList();
    }

    @Test
    void setsSpacesAndIndentation() {
        String messy = """
                package a . b;import std.sync.*;


                /**
                      * Documented.
                 */
                protocol P < N >
                {roles A,B [1 .. N] ; // why
                choice{A->B[1]:m( x:int,<P<1>> ) ;   A->B[1]:n{continue S< {1,2}-{N} > ;}

                }
                state S<K>{}}
                process Q(c:P<2>[A],d){if(!(1<-2)&&head([1])>=(3)){c[B[1]]!m(1,
                2);}else{
                Q(c,d);/* last */}}
                """;
        assertThat(format(messy)).isEqualTo("""
                package a.b;
                import std.sync.*;

                /**
                 * Documented.
                 */
                protocol P<N> {
                  roles A, B[1..N]; // why
                  choice {
                    A -> B[1]: m(x: int, <P<1>>);
                    A -> B[1]: n { continue S<{1, 2} - {N}>; }
                  }
                  state S<K> {}
                }
                process Q(c: P<2>[A], d) {
                  if (!(1 < -2) && head([1]) >= (3)) {
                    c[B[1]] ! m(1,
                        2);
                  } else {
                    Q(c, d); /* last */
                  }
                }
                """);
    }

    @Test
    void keepsEveryTokenAndCommentAndIsIdempotent() throws IOException {
        Random random = new Random(1);
        List<String> gaps =
                List.of(" ", " ", " ", " ", " ", "\n", "\n\n\n\t", " /* c */ ", " // c\n", "\n/* a\n * b */\n");
        for (Path file : SourceFiles.under(Cli.CASES)) {
            if (Files.readString(file).startsWith("// expect: syntax")) {
                continue;
            }
            for (int round = 0; round < 5; round++) {
                String text = Scanner.code(Files.readString(file)).stream()
                        .map(piece -> piece.text() + gaps.get(random.nextInt(gaps.size())))
                        .collect(Collectors.joining());
                String formatted = format(text);
                assertThat(tokens(formatted)).isEqualTo(tokens(text));
                assertThat(format(formatted)).isEqualTo(formatted);
            }
        }
    }

    @Test
    void theProjectsOwnFilesAreFormatted() {
        assertThat(Cli.run("format", "--check", "../examples", "../org.mssr.dsl/src/std")
                        .out())
                .isEmpty();
    }

    @Test
    void theCommandKeepsEncodingAndLineEndsAndLeavesBrokenFilesAlone(@TempDir Path folder) throws IOException {
        Path good =
                Files.write(folder.resolve("good.mssr"), "\uFEFFconst  é=1;\r\n".getBytes(StandardCharsets.UTF_16LE));
        Path broken = Cli.write(folder, "broken.mssr", "const  N=;");
        assertThat(Cli.run("format", "--check", good).status()).isEqualTo(1);
        assertThat(Cli.run("format", folder).status()).isEqualTo(1);
        assertThat(good).hasBinaryContent("\uFEFFconst é = 1;\r\n".getBytes(StandardCharsets.UTF_16LE));
        assertThat(broken).hasContent("const  N=;");
        assertThat(Cli.run("format", "--check", good).status()).isZero();
    }
}
