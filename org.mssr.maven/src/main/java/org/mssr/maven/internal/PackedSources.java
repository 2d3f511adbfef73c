package org.mssr.maven.internal;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.mssr.dsl.internal.names.Dependencies;
import org.mssr.dsl.internal.output.SafeFiles;
import org.mssr.dsl.internal.syntax.MssrResource;

/**
 * Puts sources beside the classes, from where they get into the jar. Maven's resources would do that too, but never
 * remove one, and a file that was renamed would then be declared twice for whoever imports it.
 *
 * @param list names what the last run has put there
 */
record PackedSources(Path classes, Path list) {
    void update(List<MssrResource> files) throws IOException {
        Map<String, String> texts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (MssrResource file : files) {
            String wanted = Dependencies.entryFor(file);
            String entry = wanted;
            for (int number = 2; texts.containsKey(entry); number++) {
                entry = wanted.replaceFirst("\\.mssr$", "-" + number + ".mssr");
            }
            texts.put(entry, file.source().text());
        }
        for (String old : Files.isRegularFile(list) ? Files.readAllLines(list) : List.<String>of()) {
            Files.deleteIfExists(classes.resolve(old));
        }
        SafeFiles.replace(list, String.join("\n", texts.keySet()).getBytes(StandardCharsets.UTF_8));
        for (Map.Entry<String, String> packed : texts.entrySet()) {
            SafeFiles.replace(
                    classes.resolve(packed.getKey()), packed.getValue().getBytes(StandardCharsets.UTF_8));
        }
    }
}
