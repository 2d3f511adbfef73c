package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Iterables;
import com.google.common.collect.Lists;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mssr.dsl.ide.internal.diagram.Diagram;
import org.mssr.dsl.ide.internal.diagram.Diagrams;
import org.mssr.dsl.ide.internal.diagram.Picture;
import org.mssr.dsl.ide.internal.diagram.Svg;
import org.mssr.dsl.internal.analysis.Analyser;
import org.mssr.dsl.internal.analysis.FileAnalysis;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.analysis.SourceFiles;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.Programs;
import org.mssr.dsl.tests.support.Snapshots;

class DiagramTest {
    private static final Path SATELLITE = Cli.CASES.resolve("protocols/satellite.mssr");
    private static final String POLL = """
            const N = 2..*;
            protocol Poll {
              roles Chair, Voter[1..N];
              Voter[1..N] -> Chair: present;
              continue Open<1..N, {}>;
              state Open<Left, Ayes> {
                if (Left == {}) { Chair -> Voter[Ayes]: thanks; end; }
                exists {
                  for (i in Left) {
                    Voter[i] -> Chair: aye { continue Open<Left - {i}, Ayes + {i}>; }
                    Voter[i] -> Chair: no { continue Open<Left - {i}, Ayes>; }
                  }
                }
              }
            }
            """;

    @TempDir
    Path folder;

    private static List<Diagram> diagramsOf(String text) {
        MssrResource file = Programs.parse(text);
        return Diagrams.of(file, analysisOf(file));
    }

    private static FileAnalysis analysisOf(MssrResource file) {
        return Language.injector().getInstance(Analyser.class).analyse(file, Settings.standard(() -> {}));
    }

    private static boolean overlap(Picture.Text one, Picture.Text other) {
        return one.x() < other.x() + other.width()
                && other.x() < one.x() + one.width()
                && Math.abs(one.y() - other.y()) < Picture.FONT_SIZE;
    }

    @Test
    void noLabelOverlapsAnotherOrLeavesItsPicture() throws IOException {
        int pictures = 0;
        for (Path file : SourceFiles.under(Cli.CASES)) {
            for (Diagram diagram : diagramsOf(Files.readString(file))) {
                Picture picture = diagram.picture();
                List<Picture.Text> texts = Lists.newArrayList(Iterables.filter(picture.shapes(), Picture.Text.class));
                for (int i = 0; i < texts.size(); i++) {
                    Picture.Text text = texts.get(i);
                    assertThat(texts.subList(0, i))
                            .as(file + " " + diagram.name() + " " + text)
                            .noneMatch(other -> overlap(text, other));
                    assertThat(text.x()).as(file + " " + text).isBetween(0.0, picture.width() - text.width());
                    assertThat(text.y()).as(file + " " + text).isBetween(0.0, picture.height() - Picture.FONT_SIZE);
                }
                pictures++;
            }
        }
        assertThat(pictures).isGreaterThan(100);
    }

    @Test
    void writesThreeFormatsForTheProtocolAndEachView() throws IOException {
        assertThat(Cli.run("diagram", SATELLITE, "--out", folder).status()).isZero();
        assertThat(folder.toFile().list((parent, name) -> !name.startsWith(".")))
                .hasSize(12);
        for (String name : List.of("Satellite.mmd", "Satellite-Ctrl.mmd", "Satellite-Ctrl.dot")) {
            Snapshots.verify(name, Files.readString(folder.resolve(name)));
        }
    }

    private static String mermaidOf(List<Diagram> diagrams) {
        return diagrams.stream()
                .map(diagram -> "%% " + diagram.name() + "\n" + diagram.mermaid())
                .collect(Collectors.joining());
    }

    @Test
    void anOpenSizeIsDrawnWithATypicalMemberAndTheSameAtAnyLeastSize() throws IOException {
        List<Diagram> diagrams = diagramsOf(POLL);
        Snapshots.verify("Poll.mmd", mermaidOf(diagrams));
        Snapshots.verify("Poll.dot", diagrams.get(0).dot());
        assertThat(mermaidOf(diagramsOf(POLL.replace("2..*", "4..*"))))
                .isEqualTo(mermaidOf(diagrams).replace("from 2", "from 4"));
        String caption = "for every N from 2, with Voter[i] as a typical member";
        assertThat(diagrams)
                .allSatisfy(diagram -> assertThat(List.of(Svg.of(diagram.picture()), diagram.mermaid(), diagram.dot()))
                        .allMatch(text -> text.contains(caption)));
    }

    @Test
    void withoutTypicalMembersAnOpenSizeIsDrawnLikeItsValue() {
        MssrResource file = Programs.parse(POLL);
        assertThat(mermaidOf(Diagrams.of(file, analysisOf(file), false)))
                .isEqualTo(mermaidOf(diagramsOf(POLL.replace("2..*", "2"))));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            H -> M[1..3]: a; M[1..3] -> H: b;                          | M[{1, 2, 3}] ! a/M[{1, 2, 3}] ? b
            rec X { M[{1, 3}] -> H: a; continue X; }                   | M[{1, 3}] ? a
            exists { M[1..2] -> H: a; M[3] -> H: b; }                  | M[{1, 2}] ? a/M[3] ? b
            for (i in 1..2) { H -> M[i]: a; }                          | M[1] ! a/M[2] ! a
            exists { M[3] -> H: x { H -> M[1..2]: a; } M[3] -> H: y { H -> M[1]: b; H -> M[2]: a; } } \
                | M[3] ? x/M[3] ? y/M[{1, 2}] ! a/M[1] ! b/M[2] ! a
            """)
    void aMessageWithASetIsOneArrow(String body, String arrows) {
        String dot = diagramsOf("protocol P { roles H, M[1..3]; " + body + " }")
                .get(1)
                .dot();
        assertThat(Pattern.compile("-> s\\d+ \\[label=\"(.*)\"")
                        .matcher(dot)
                        .results()
                        .flatMap(found -> Stream.of(found.group(1).split("\\\\n"))))
                .containsExactlyInAnyOrder(arrows.split("/"));
    }

    @Test
    void aDeadlocksPictureEndsInWhoWaitsForWhom() throws IOException {
        Path file = Cli.write(
                folder,
                "a.mssr",
                "system Main { new s; par { { s[A][B] ! hello; s[A][B] ! x; } { s[B][A] ? hello; s[B][A] ! y; } } }");
        assertThat(Cli.run("diagram", file, "--out", folder).status()).isEqualTo(1);
        assertThat(folder.resolve("Main-deadlock.svg"))
                .content()
                .containsSubsequence(">hello<", "who waits for whom", "waits to send x", "waits to send y");
    }

    @Test
    void usersTextStaysText() throws Exception {
        Diagram diagram = diagramsOf(
                        "protocol P { roles A, B; if (\"<b>&;#\\\"\" == \"</text>\") { A -> B: x; } else { A -> B: end; } }")
                .get(0);
        byte[] svg = Svg.of(diagram.picture()).getBytes(StandardCharsets.UTF_8);
        String shown = DocumentBuilderFactory.newInstance()
                .newDocumentBuilder()
                .parse(new ByteArrayInputStream(svg))
                .getDocumentElement()
                .getTextContent();
        assertThat(shown).contains("<b>&;#", "</text>");
        assertThat(diagram.mermaid()).doesNotContain("<", "\"");
    }

    @Test
    void aFileOfTheUsersIsNotOverwritten() throws IOException {
        Path mine = Cli.write(folder, "Satellite.svg", "mine");
        assertThat(Cli.run("diagram", SATELLITE, "--out", folder).status()).isEqualTo(2);
        assertThat(mine).hasContent("mine");
    }
}
