package org.mssr.dsl.tests.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Compares text with a file that a person has read. Run with {@code -Dmssr.updateSnapshots=true} to write it anew. */
public final class Snapshots {
    private Snapshots() {}

    public static void verify(String name, String actual) throws IOException {
        Path file = Path.of("src/test/resources/snapshots", name);
        if (Boolean.getBoolean("mssr.updateSnapshots")) {
            Cli.write(file.getParent(), name, actual);
        }
        assertThat(actual).isEqualTo(Files.readString(file));
    }
}
