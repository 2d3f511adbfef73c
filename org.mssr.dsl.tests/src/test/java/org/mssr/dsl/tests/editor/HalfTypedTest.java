package org.mssr.dsl.tests.editor;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.mssr.dsl.ide.internal.features.Completion;
import org.mssr.dsl.ide.internal.features.Folding;
import org.mssr.dsl.ide.internal.features.Formatter;
import org.mssr.dsl.ide.internal.features.Highlighting;
import org.mssr.dsl.ide.internal.features.Hover;
import org.mssr.dsl.ide.internal.features.Outline;
import org.mssr.dsl.ide.internal.features.QuickFixes;
import org.mssr.dsl.ide.internal.features.Symbols;
import org.mssr.dsl.internal.analysis.SourceFiles;
import org.mssr.dsl.internal.syntax.Scanner;
import org.mssr.dsl.tests.support.Cli;
import org.mssr.dsl.tests.support.Mutations;

@Timeout(value = 1, unit = TimeUnit.HOURS)
class HalfTypedTest {
    @Test
    void noFeatureThrowsOnMangledText() throws IOException {
        Random random = new Random(1);
        int withErrors = 0;
        for (Path file : SourceFiles.under(Cli.CASES)) {
            for (int round = 0; round < Mutations.ROUNDS; round++) {
                String text = Mutations.of(Files.readString(file), random);
                Editing editing = new Editing(text);
                try {
                    withErrors += editing.problems().isEmpty() ? 0 : 1;
                    List<Scanner.Piece> pieces = Scanner.scan(text);
                    Highlighting.of(text);
                    for (int offset : List.of(
                            0,
                            text.length(),
                            pieces.isEmpty()
                                    ? 0
                                    : pieces.get(random.nextInt(pieces.size())).end(),
                            random.nextInt(text.length() + 1))) {
                        editing.project.read(models -> List.of(
                                Outline.of(models.file(Editing.FILE)),
                                Folding.of(models.file(Editing.FILE).source()),
                                Formatter.format(models.file(Editing.FILE)),
                                Hover.at(models, Editing.FILE, offset),
                                new Symbols(models).referencesAt(Editing.FILE, offset),
                                QuickFixes.in(models, Editing.FILE, offset, text.length()),
                                Completion.at(models, Editing.FILE, offset)));
                    }
                } catch (RuntimeException problem) {
                    throw new AssertionError(text, problem);
                }
            }
        }
        assertThat(withErrors).isGreaterThan(200);
    }
}
