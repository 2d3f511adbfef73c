package org.mssr.javac.tests;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mssr.javac.tests.Compilation.Message;

/** A line of the corpus that ends in a word for a finding gets that error, and no other line gets anything. */
class CorpusTest {
    private static final List<String> FILES =
            List.of("Twice", "Dropped", "Endpoints", "Slips", "Correct", "Idioms", "Oddities");
    private static final Map<String, String> WORDS = Map.of(
            "twice", "is used twice",
            "closed", "is used after it was closed",
            "dropped", "is dropped",
            "unclosed", "is never closed",
            "claimed", "is claimed twice",
            "misnamed", "is named after");

    @TempDir
    Path folder;

    private final List<Message> expected = new ArrayList<>();

    private Compilation corpus(List<String> names) throws IOException {
        Compilation compilation = new Compilation(folder);
        for (String name : names) {
            compilation.add(name, Compilation.corpus(name));
            List<String> lines = Compilation.corpus(name).lines().toList();
            for (int number = 1; number <= lines.size(); number++) {
                for (String word : WORDS.keySet()) {
                    if (lines.get(number - 1).endsWith("// " + word)) {
                        expected.add(new Message(name, number, word));
                    }
                }
            }
        }
        return compilation;
    }

    private void verify(List<Message> found) {
        assertThat(found.stream().map(message -> new Message(message.file(), message.line(), wordFor(message.text()))))
                .isNotEmpty()
                .containsExactlyInAnyOrderElementsOf(expected);
    }

    private static String wordFor(String text) {
        return WORDS.keySet().stream()
                .filter(word -> text.startsWith("error: [mssr] ") && text.contains(WORDS.get(word)))
                .findFirst()
                .orElse(text);
    }

    @Test
    void againstClassFiles() throws IOException {
        verify(corpus(FILES).run());
    }

    @Test
    void togetherWithTheGeneratedSources() throws IOException {
        Compilation compilation = corpus(FILES);
        try (Stream<Path> files = Files.walk(Path.of("target/generated-sources/mssr"))) {
            files.map(Path::toString).filter(name -> name.endsWith(".java")).forEach(compilation::with);
        }
        verify(compilation.run());
    }

    @Test
    void withNewerSyntax() throws IOException, InterruptedException {
        Path javac = Path.of(System.getProperty("mssr.newerJdk", ""), "bin", "javac");
        assumeTrue(Files.isExecutable(javac), "-Dmssr.newerJdk does not name a JDK 22 or later");
        verify(corpus(Stream.concat(FILES.stream(), Stream.of("Java22")).toList())
                .runWith(javac));
    }
}
