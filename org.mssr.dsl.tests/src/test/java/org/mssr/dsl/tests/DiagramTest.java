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
import javax.xml.parsers.DocumentBuilderFactory;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.dsl.ide.internal.diagram.Diagram;
import org.mssr.dsl.ide.internal.diagram.Diagrams;
import org.mssr.dsl.ide.internal.diagram.Picture;
import org.mssr.dsl.ide.internal.diagram.Svg;
import org.mssr.dsl.internal.analysis.Analyser;
import org.mssr.dsl.internal.analysis.Language;
import org.mssr.dsl.internal.analysis.Settings;
import org.mssr.dsl.internal.analysis.SourceFiles;
import org.mssr.dsl.internal.syntax.MssrResource;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.Programs;
import org.mssr.dsl.tests.support.Snapshots;

class DiagramTest {
    private static final Path SATELLITE = Cli.CASES.resolve("protocols/satellite.mssr");

    @TempDir
    Path folder;

    private static List<Diagram> diagramsOf(String text) {
        MssrResource file = Programs.parse(text);
        return Diagrams.of(
                file, Language.injector().getInstance(Analyser.class).analyse(file, Settings.standard(() -> {})));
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
