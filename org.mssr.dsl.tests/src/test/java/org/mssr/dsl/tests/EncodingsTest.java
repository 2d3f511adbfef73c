package org.mssr.dsl.tests;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mssr.dsl.tests.support.Cli;

class EncodingsTest {
    private static final String TEXT =
            "// größe\nprotocol Maß {\n  roles Käufer, B;\n  Käufer -> B: é; Kaufer -> B: x;\n}\n";

    @TempDir
    Path folder;

    static Stream<byte[]> variants() {
        return Stream.of(
                ("\uFEFF" + TEXT).getBytes(StandardCharsets.UTF_8),
                ("\uFEFF" + TEXT).getBytes(StandardCharsets.UTF_16LE),
                ("\uFEFF" + TEXT).getBytes(StandardCharsets.UTF_16BE),
                TEXT.getBytes(StandardCharsets.UTF_16LE),
                TEXT.getBytes(StandardCharsets.UTF_16BE),
                TEXT.getBytes(Charset.forName("windows-1252")),
                TEXT.replace("\n", "\r\n").getBytes(StandardCharsets.UTF_8),
                TEXT.replace("\n", "\r").getBytes(StandardCharsets.UTF_8),
                TEXT.replace(' ', '\u00A0').getBytes(StandardCharsets.UTF_8),
                TEXT.replace("roles Käufer", "roles Ka\u0308ufer").getBytes(StandardCharsets.UTF_8));
    }

    @ParameterizedTest
    @MethodSource("variants")
    void givesWhatTheCleanFileGives(byte[] saved) throws IOException {
        Path file = Cli.write(folder, "my files/100% #1.mssr", TEXT);
        Cli clean = Cli.run("check", file);
        assertThat(clean.out()).contains(":4:19: error[unknown-name]", "did you mean `Käufer`?");
        Files.write(file, saved);
        assertThat(Cli.run("check", file)).isEqualTo(clean);
    }

    @Test
    void doesNotDependOnTheLocale() throws IOException {
        Path file = Cli.write(folder, "a.mssr", "protocol INFO { roles I, item; I -> item: id(int); }");
        Cli.run("generate", file, "--out", folder.resolve("out"));
        Locale before = Locale.getDefault();
        Locale.setDefault(Locale.forLanguageTag("tr-TR"));
        try {
            assertThat(Cli.run("generate", file, "--out", folder.resolve("out")).out())
                    .contains("3 files", "0 written, 0 removed");
        } finally {
            Locale.setDefault(before);
        }
    }
}
